import type { Reading } from "../../cell/analyse.ts";
import type { ShownCell } from "../../common/editor-help.ts";
import { findChanges, findReached } from "../../stale/changes/find-changes.ts";
import { type Key, objectsKey, RESULT } from "../../stale/keys.ts";
import type { Write } from "../../stale/ledger.ts";
import { type Outline, outline } from "../../stale/outline.ts";
import type { DocumentCell, Forecast } from "../../stale/trace.ts";
import type { LaidCell, Layout, Sketch } from "../document/lay-out.ts";
import { declarationWrites, globalWrites, isCode, mayHaveObjects, trailOf } from "./cell-trail.ts";

/** What is known of a text, for as long as its commands have the same effects. */
interface Known {
  effects: string;
  outline: Outline;
  /** With nothing that depends on the cells above. */
  alone: Forecast;
  /** With that, for as long as the code that it reaches is the same. */
  whole?: { forecast: Forecast; reached: Reading[] };
}

const known = new WeakMap<Sketch, Known>();

/**
 * Adds to each cell what its text says that a run from the top would have it do. Where it `hasRunAsItIs`, that run tells
 * what it changes, so the code that it calls need not be followed.
 */
export function withForecasts(
  cells: ShownCell[],
  layout: Layout,
  hasRunAsItIs: (cell: ShownCell) => boolean,
): DocumentCell[] {
  const declarers = new Map<string, Reading>();
  return layout.layOut(cells, false).map((laid, index) => {
    const { id, text, label, hasRun, wasStale } = cells[index] as ShownCell;
    const effects = laid.effects.length > 0 ? JSON.stringify(laid.effects.map(({ effect }) => effect)) : "";
    let entry = known.get(laid.sketch);
    if (entry?.effects !== effects) known.set(laid.sketch, (entry = { effects, ...forecastAlone(laid) }));
    const readings = laid.sketch.readings();
    const forecast = hasRunAsItIs({ id, text }) ? entry.alone : forecastWhole(entry, readings, declarers);
    for (const name of readings[0]?.declares.keys() ?? []) declarers.set(name, readings[0] as Reading);
    return { id, text, label, hasRun, wasStale, forecast };
  });
}

function forecastAlone({ sketch, effects: lines }: LaidCell): Pick<Known, "outline" | "alone"> {
  const outlined = outline(sketch.readings(), true);
  const effects = lines.map(({ effect }) => effect);
  const trail = trailOf(effects, outlined, {
    hasCode: /[^\s;]/.test(sketch.parts.code),
    specifiers: sketch.specifiers,
  });
  const declarations = outlined.names.flatMap((each): Write[] => {
    const { declared, uses, basis } = each;
    const isPrimitive = basis !== undefined && declared.kind === "const" && !isCode(each);
    const key: Key | undefined = mayHaveObjects(each) && !isPrimitive ? objectsKey("", declared.name) : undefined;
    const objects: Write[] = key ? [{ key, how: "declared", reaches: uses, basis }] : [];
    return [...declarationWrites(each, declared, key), ...objects];
  });
  const result: Write[] = outlined.hasResult ? [{ key: RESULT, how: "declared", reaches: [] }] : [];
  const writes = [...trail.writes, ...declarations, ...result];
  const resets = effects.some(({ kind }) => kind === "reset");
  return { outline: outlined, alone: { ...trail, writes, shares: new Map(), changes: [], assigns: [], resets } };
}

function forecastWhole(entry: Known, readings: Reading[], declarers: Map<string, Reading>): Forecast {
  const { outline, alone, whole } = entry;
  const reached = findReached(readings, (name) => declarers.get(name));
  if (whole?.reached.length === reached.length && whole.reached.every((each, at) => each === reached[at])) {
    return whole.forecast;
  }
  const { changes, assigns, sharedBy } = findChanges(readings, (name) => declarers.get(name));
  const variables = outline.names.filter((each) => mayHaveObjects(each) && !isCode(each));
  const shares = new Map(variables.map(({ declared: { name } }) => [name, sharedBy(name)]));
  const writes = [...alone.writes, ...globalWrites(outline, (name) => declarers.has(name))];
  return (entry.whole = { reached, forecast: { ...alone, writes, shares, changes, assigns } }).forecast;
}
