import type { StaleCell, StaleQuestion } from "../common/editor-help.ts";
import type { History } from "./history.ts";
import { isName, isObjects, type Key, kindOf } from "./keys.ts";
import { before, discardedIn, type Entry, inputsOf, type Lookup } from "./ledger.ts";
import { explainNeed, explainStale } from "./reasons.ts";
import { compareWithSaved } from "./saved.ts";
import { type DocumentCell, type Trace, trace, type TracedCell } from "./trace.ts";

export interface PlanRequest extends Pick<StaleQuestion, "only" | "isAutomatic" | "editedSince"> {
  cells: DocumentCell[];
  saved?: DocumentCell[] | undefined;
}

export interface Step extends StaleCell {
  /** What the kernel must forget first, since no cell above this one makes it. */
  forgets: Key[];
}

/**
 * The cells to run, in order, so that the screen and the kernel are as after a run from the top: those that are stale,
 * and those that must bring back what a stale one should see, or what the kernel should be left with.
 */
export function plan({ cells, saved, only, isAutomatic, editedSince }: PlanRequest, history: History): Step[] {
  const traced = trace(cells, history);
  const ofSaved = compareWithSaved(traced, saved);
  const leftOut = findLeftOut(traced, ({ cell, run, cause }, position) => {
    if (editedSince?.includes(cell.id) && run?.text !== cell.text) return true;
    if (!isAutomatic) return false;
    const { kind } = cause ?? ofSaved.get(position)?.cause ?? {};
    // The restart may have been to get rid of this very cell.
    if (!run && (!cell.hasRun || cell.wasStale)) return true;
    return kind === "edited" || kind === "stopped" || kind === "pasted";
  });
  const chosen = new Map<number, Pick<Step, "reason" | "isNeeded">>();
  for (const [position, { cell, run, cause }] of traced.cells.entries()) {
    const reason = cause ? explainStale(traced, position) : ofSaved.get(position)?.reason;
    const isWanted = only === undefined ? reason !== undefined : cell.id === only && (reason !== undefined || !run);
    if (!isWanted || leftOut.has(position)) continue;
    chosen.set(position, { reason: reason ?? "it was asked for", isNeeded: false });
  }

  const kernel = before(history.ledger);
  const bringBack = (keys: Key[], lookup: Lookup, reader?: number): void => {
    for (const key of keys) {
      const source = lookup(key);
      if (
        !source ||
        chosen.has(source.time) ||
        leftOut.has(source.time) ||
        willBeThere(source, traced, chosen, kernel)
      ) {
        continue;
      }
      chosen.set(source.time, { reason: explainNeed(traced, source, reader), isNeeded: true });
    }
  };
  for (let count = -1; count < chosen.size;) {
    count = chosen.size;
    for (let position = cells.length - 1; position >= 0; position--) {
      const { needs } = traced.cells[position] as TracedCell;
      if (chosen.has(position)) bringBack(needs, before(traced.ledger, position), position);
    }
    if (only === undefined) bringBack(...endOfNotebook(traced, chosen, kernel));
  }

  return traced.cells.flatMap(({ cell, run, needs }, position): Step[] => {
    const choice = chosen.get(position);
    if (!choice) return [];
    const above = before(traced.ledger, position);
    const forgets = needs.filter((key) => !above(key) && kernel(key) && canBeForgotten(key));
    const lacked = run?.ending === "refused" ? before(history.ledger, run.time) : undefined;
    const lacksNames = lacked !== undefined && needs.some((key) => isName(key) && above(key) && !lacked(key));
    return [{ id: cell.id, ...choice, lacksNames, forgets }];
  });
}

/** Whether the kernel will have an entry of the document's once the chosen cells above it have run. */
function willBeThere(source: Entry, { ledger, resets }: Trace, chosen: Map<number, unknown>, kernel: Lookup): boolean {
  if (isName(source.key) && resets.some((position) => position < source.time && chosen.has(position))) return false;
  const overwriting = ledger.get(source.key)?.findLast(({ time }) => time < source.time && chosen.has(time));
  const present = overwriting ?? kernel(source.key);
  if (present?.version !== source.version || present.how === "removed") return false;
  const isMadeAgain = (key: Key): boolean => isObjects(key) && chosen.has(ledger.get(key)?.[0]?.time ?? -1);
  return !source.reaches.some(isMadeAgain) && (overwriting !== undefined || !discardedIn(present, kernel));
}

/** What a cell added at the bottom could read. Cells that have not run stay so, and a file that was edited stays too. */
function endOfNotebook({ cells, ledger }: Trace, chosen: Map<number, unknown>, kernel: Lookup): [Key[], Lookup] {
  const counts = (position: number): boolean => chosen.has(position) || cells[position]?.run !== undefined;
  const lookup: Lookup = (key) => {
    const entry = ledger.get(key)?.findLast(({ time }) => counts(Math.ceil(time)));
    return entry?.how === "removed" ? undefined : entry;
  };
  const reads = [...ledger.keys()].filter((key) => isName(key) || kindOf(key) === "setting");
  const isEdited = (key: Key): boolean => kindOf(key) === "file" && kernel(key)?.cell === undefined;
  return [[...inputsOf({ reads }, lookup).keys()].filter((key) => !isEdited(key)), lookup];
}

/** The cells that nobody has asked to run, and those that rest on them. */
function findLeftOut(traced: Trace, isUnasked: (cell: TracedCell, position: number) => boolean): Set<number> {
  const leftOut = new Set<number>();
  const writers = new Map<Key, number>();
  for (const [position, each] of traced.cells.entries()) {
    const above = before(traced.ledger, position);
    const isFromLeftOut = (key: Key): boolean => (writers.get(key) ?? -Infinity) >= (above(key)?.time ?? -1);
    if (!isUnasked(each, position) && !(writers.size > 0 && each.needs.some(isFromLeftOut))) continue;
    leftOut.add(position);
    // Its last run counts too: `const total = 1` that is being typed over may declare nothing for the moment.
    for (const { key } of [...each.writes, ...(each.run?.writes ?? [])]) writers.set(key, position);
  }
  return leftOut;
}

function canBeForgotten(key: Key): boolean {
  return isName(key) || kindOf(key) === "setting" || kindOf(key) === "result";
}
