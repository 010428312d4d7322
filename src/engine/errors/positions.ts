import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Edited } from "../../cell/edits.ts";
import type { Locate, Position } from "../../cell/source.ts";
import { positionAt } from "./excerpt.ts";

/** Back through edits that were made to `original`. */
export function throughEdits(edited: Edited & { headLength?: number }, original: string): Locate {
  const { text, toOriginal, headLength = 0 } = edited;
  return (position) => {
    const offset = offsetAt(text, position);
    return offset < headLength ? undefined : positionAt(original, toOriginal(offset));
  };
}

/** Back through a source map, which is only made once a trace needs it. */
export function throughSourceMap(makeMap: () => string): Locate {
  let map: TraceMap | undefined;
  return ({ line, column }) => {
    const found = originalPositionFor((map ??= new TraceMap(makeMap())), { line, column: column - 1 });
    return found.line === null ? undefined : { line: found.line, column: found.column + 1 };
  };
}

export function chain(...steps: Locate[]): Locate {
  return (start) => steps.reduce<Position | undefined>((position, step) => position && step(position), start);
}

function offsetAt(text: string, { line, column }: Position): number {
  const breaks = /\r\n|[\r\n\u2028\u2029]/g;
  for (let passed = 1; passed < line && breaks.test(text); passed++);
  return breaks.lastIndex + column - 1;
}
