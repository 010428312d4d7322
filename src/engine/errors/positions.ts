import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Edited } from "../../cell/edits.ts";
import type { Locate, Position } from "../../cell/source.ts";

/** Back through edits that were made to `original`. */
export function throughEdits(edited: Edited & { headLength?: number }, original: string): Locate {
  const { text, toOriginal, headLength = 0 } = edited;
  // Found once, since the debugger asks for the place of each statement.
  let starts: [edited: number[], original: number[]] | undefined;
  return ({ line, column }) => {
    const [from, to] = (starts ??= [lineStarts(text), lineStarts(original)]);
    const offset = (from[line - 1] ?? 0) + column - 1;
    if (offset < headLength) return undefined;
    const place = Math.min(toOriginal(offset), original.length);
    const index = to.findLastIndex((start) => start <= place);
    return { line: index + 1, column: place - (to[index] ?? 0) + 1 };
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

function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n|[\r\n\u2028\u2029]/g), (found) => found.index + found[0].length)];
}
