import type { ShownCell } from "../common/editor-help.ts";
import { type Difference, findDifference } from "./difference.ts";
import { byKey, findRepeat, findRestatement, type History, lastDone, type Run } from "./history.ts";
import { isName, isObjects, isOutside, type Key, kindOf, objectsKey, RESULT } from "./keys.ts";
import {
  before,
  enter,
  inputsOf,
  lastOfEach,
  type Ledger,
  type Lookup,
  objectsOf,
  type Reader,
  type Write,
} from "./ledger.ts";

/** What a cell's text says that a run of it will do. */
export interface Forecast extends Reader {
  /** In their keys, the objects that it makes are those of the cell `""`. */
  writes: Write[];
  /** For each of its variables, the names whose objects it may hold. */
  shares: Map<string, string[]>;
  /** The names whose objects it may change in place, and the variables that it may assign. */
  changes: string[];
  assigns: string[];
  /** Whether it forgets all names, as `%reset` does. */
  resets: boolean;
}

export interface DocumentCell extends ShownCell {
  forecast: Forecast;
}

export type Cause =
  | { kind: "edited" | "stopped" | "replaced" | "pasted" | "outdated" }
  | { kind: "broken"; key: Key }
  | ({ kind: "input" } & Difference);

export interface TracedCell {
  cell: DocumentCell;
  /** Its last, if it has run in this kernel. */
  run: Run | undefined;
  reader: Reader;
  /** All that it reads, however indirectly, and what it mentions. */
  needs: Key[];
  writes: Write[];
  /** Why that run is not what a run from the top would give. */
  cause: Cause | undefined;
}

/** A run from the top, on paper. In its ledger, an entry's time is its cell's position. */
export interface Trace {
  cells: TracedCell[];
  ledger: Ledger;
  /** The positions of the cells that forget all names. */
  resets: number[];
}

/** It has a version if an earlier run wrote just this. */
type Foreseen = Write & { version?: number };

/** Goes down the document. A cell that saw what it should have writes what it did, and any other what is forecast. */
export function trace(document: DocumentCell[], history: History): Trace {
  const ledger: Ledger = new Map();
  const above = before(ledger);
  const cells = document.map((cell, position): TracedCell => {
    const forgotten = cell.forecast.resets ? [...ledger.keys()].filter((key) => isName(key) || key === RESULT) : [];
    // `%reset` acts before the cell's own code, so its removals are half a position earlier.
    for (const key of forgotten) {
      enter(ledger, { key, how: "removed", reaches: [], version: NaN, cell: cell.id, time: position - 0.5 });
    }
    const run = history.runs.get(cell.id)?.[0];
    const reader = run?.text === cell.text && run.ending !== "refused" ? run : withUnseenReads(cell.forecast, run);
    const inputs = inputsOf(reader, above);
    const cause = run && causeOf(cell, run, reader === run ? inputs : inputsOf(run, above), history, above);
    const writes: Foreseen[] = run && !cause ? run.writes : foresee(cell, inputs, history, above);
    for (const { key, how, reaches, version = NaN } of writes) {
      enter(ledger, { key, how, reaches, version, cell: cell.id, time: position });
    }
    return { cell, run, reader, needs: [...inputs.keys(), ...reader.mentions], writes, cause };
  });
  return { cells, ledger, resets: document.flatMap(({ forecast }, position) => (forecast.resets ? [position] : [])) };
}

function causeOf(
  { text, label }: DocumentCell,
  run: Run,
  inputs: Map<Key, Key>,
  { ledger }: History,
  above: Lookup,
): Cause | undefined {
  if (run.text !== text) return { kind: "edited" };
  if (run.ending === "stopped") return { kind: "stopped" };
  if (label !== undefined && label !== run.label) return { kind: "replaced" };
  const difference = findDifference(ledger, run, inputs, above);
  if (difference) return { kind: "input", ...difference };

  const then = before(ledger, run.time);
  for (const key of run.mentions) {
    const [saw, expected] = [then(key), above(key)];
    if (saw?.version === expected?.version) continue;
    if (!saw || !expected || run.ending === "refused") return { kind: "input", key, named: key, saw, expected };
    if (run.wasBroken) return { kind: "broken", key };
  }
  return undefined;
}

/** The text does not tell which files, widgets and settings a cell reads, but its last run may. */
function withUnseenReads(forecast: Forecast, run: Run | undefined): Reader {
  const unseen = run?.reads.filter((key) => isOutside(key) || kindOf(key) === "setting") ?? [];
  return unseen.length > 0 ? { ...forecast, reads: [...forecast.reads, ...unseen] } : forecast;
}

function foresee(cell: DocumentCell, inputs: Map<Key, Key>, history: History, above: Lookup): Foreseen[] {
  const runs = history.runs.get(cell.id) ?? [];
  const repeat = runs.length > 1 ? findRepeat(history, { cell: cell.id, text: cell.text }, above) : undefined;
  if (repeat) return repeat.writes;
  const last = lastDone(history, cell.id);
  // What only a run can tell, such as a change by a package's function, is likely to happen again.
  const again = (last?.writes ?? []).filter(({ key, how }) => how !== "changed" || !isObjects(key) || inputs.has(key));
  const writes =
    last?.text === cell.text
      ? again
      : lastOfEach([
          ...again.filter(({ key, how }) => how === "changed" && isObjects(key)),
          ...forecastWrites(cell, above),
        ]);
  const earlier = writes.some(({ basis }) => basis) ? byKey(runs) : undefined;
  return writes.map(({ key, how, reaches, basis }) => {
    const write = { key, how, reaches, basis };
    return findRestatement(history, write, earlier?.get(key) ?? [], above) ?? write;
  });
}

function forecastWrites({ id, forecast }: DocumentCell, above: Lookup): Write[] {
  const own = (key: Key): Key => (key.startsWith(objectsKey("", "")) ? objectsKey(id, key.split(" ")[2] ?? "") : key);
  const objectsBehind = (names: string[] = []): Key[] => names.flatMap((name) => objectsOf(name, above) ?? []);
  const declared = forecast.writes.map((write): Write => {
    const held = isObjects(write.key) ? objectsBehind(forecast.shares.get(write.key.split(" ")[2] ?? "")) : [];
    return { ...write, key: own(write.key), reaches: [...write.reaches.map(own), ...held] };
  });
  const altered = (keys: Key[], how: Write["how"]): Write[] =>
    keys.flatMap((key) => (above(key) ? [{ key, how, reaches: above(key)?.reaches ?? [] }] : []));
  return [
    ...altered(objectsBehind(forecast.changes), "changed"),
    ...altered(
      forecast.assigns.map((name): Key => `variable ${name}`),
      "assigned",
    ),
    ...declared,
  ];
}
