import type { Reading } from "../../cell/analyse.ts";
import type { ShownCell } from "../../common/editor-help.ts";
import { findChanges, findReached } from "../../stale/changes/find-changes.ts";
import { type Key, objectsKey, RESULT } from "../../stale/keys.ts";
import type { Write } from "../../stale/ledger.ts";
import { outline } from "../../stale/outline.ts";
import type { DocumentCell, Forecast } from "../../stale/trace.ts";
import type { LaidCell, Layout, Sketch } from "../document/lay-out.ts";
import { declarationWrites, globalWrites, isCode, mayHaveObjects, trailOf } from "./cell-trail.ts";

/** A forecast holds for as long as the cell's text, its commands' effects and the code that it reaches are the same. */
const made = new WeakMap<Sketch, { forecast: Forecast; reached: Reading[]; effects: string }>();

/** Adds to each cell what its text says that a run from the top would have it do. */
export function withForecasts(cells: ShownCell[], layout: Layout): DocumentCell[] {
  const declarers = new Map<string, Reading>();
  return layout.layOut(cells, false).map((laid, index) => {
    const readings = laid.sketch.readings();
    const reached = findReached(readings, (name) => declarers.get(name));
    const effects = laid.effects.length > 0 ? JSON.stringify(laid.effects.map(({ effect }) => effect)) : "";
    let known = made.get(laid.sketch);
    if (
      known?.effects !== effects ||
      known.reached.length !== reached.length ||
      known.reached.some((each, at) => each !== reached[at])
    ) {
      made.set(laid.sketch, (known = { forecast: forecastFor(laid, declarers), reached, effects }));
    }
    for (const name of readings[0]?.declares.keys() ?? []) declarers.set(name, readings[0] as Reading);
    return { ...(cells[index] as ShownCell), forecast: known.forecast };
  });
}

function forecastFor({ sketch, effects }: LaidCell, declarers: Map<string, Reading>): Forecast {
  const readings = sketch.readings();
  const outlined = outline(readings, true);
  const hasCode = /[^\s;]/.test(sketch.parts.code);
  const trail = trailOf(
    effects.map(({ effect }) => effect),
    outlined,
    { hasCode, specifiers: sketch.specifiers },
  );
  const { changes, assigns, sharedBy } = findChanges(readings, (name) => declarers.get(name));
  const shares = new Map<string, string[]>();
  const declarations = outlined.names.flatMap((each): Write[] => {
    const { declared, uses, basis } = each;
    const isPrimitive = basis !== undefined && declared.kind === "const" && !isCode(each);
    const key: Key | undefined = mayHaveObjects(each) && !isPrimitive ? objectsKey("", declared.name) : undefined;
    if (key && !isCode(each)) shares.set(declared.name, sharedBy(declared.name));
    const objects: Write[] = key ? [{ key, how: "declared", reaches: uses, basis }] : [];
    return [...declarationWrites(each, declared, key), ...objects];
  });
  const result: Write[] = outlined.hasResult ? [{ key: RESULT, how: "declared", reaches: [] }] : [];
  return {
    ...trail,
    writes: [...trail.writes, ...globalWrites(outlined, (name) => declarers.has(name)), ...declarations, ...result],
    shares,
    changes,
    assigns,
    resets: effects.some(({ effect }) => effect.kind === "reset"),
  };
}
