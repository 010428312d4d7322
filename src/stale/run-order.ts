import type { History, PastEntry, Run } from "./history.ts";
import { isName, isObjects, isOutside, type Key, kindOf, nameOf } from "./keys.ts";
import { before, inputsOf, lastEntry } from "./ledger.ts";
import { describeEntry, explain, type Happening } from "./reasons.ts";

/** Changes that are in no run's record, each with the time at which it was noticed. */
export interface UnrecordedChanges {
  deletedCells: ReadonlyMap<string, number>;
  /** Variables that were assigned between cells, as by a timer. */
  assignments: ReadonlyMap<Key, number>;
  /** The runs up to the last `%reset` are forgotten. */
  resetAt: number;
}

interface Change extends Happening {
  time: number;
  by: string | undefined;
}

type Staleness = { change: Change; named: Key };

/**
 * With no document, there is no run from the top to compare with. So a cell is stale if something that it read has
 * changed since, other than by its own doing. Oldest first.
 */
export function staleByRunOrder(history: History, unrecorded: UnrecordedChanges): { id: string; reason: string }[] {
  const now = before(history.ledger);
  const compiled = [...history.runs.values()].flatMap(
    (runs) => runs.find(({ ending, time }) => ending !== "refused" && time > unrecorded.resetAt) ?? [],
  );
  const isInForce = (entry: PastEntry): boolean => now(entry.key) === entry;
  const current = compiled.filter((run) => run.hasId || run.writes.some((each) => isName(each.key) && isInForce(each)));
  // An earlier run counts for as long as something of it is left.
  const runs = new Set([...current, ...[...history.runs.values()].flat().filter((run) => run.writes.some(isInForce))]);
  const byTime = new Map([...runs].map((run) => [run.time, run]));
  const inputs = new Map([...runs].map((run) => [run, [...inputsOf(run, now)].filter(([key]) => isCompared(key))]));

  const stale = new Map<Run, Staleness[]>();
  const add = (run: Run, found: Staleness): boolean => {
    const known = stale.get(run) ?? [];
    // Keeps at most two causes, from different cells: a later reader may have made one of them, but not both.
    const isKnown = known.length > 1 || known.some(({ change }) => change.by === found.change.by);
    if (isKnown || found.change.by === run.cell) return false;
    stale.set(run, [...known, found]);
    return true;
  };
  for (const [run, keys] of inputs) for (const found of changesSince(run, keys, history, unrecorded)) add(run, found);
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const [run, keys] of inputs) {
      for (const [key, named] of keys) {
        const entry = now(key);
        for (const { change } of stale.get(byTime.get(entry?.time ?? 0) as Run) ?? []) {
          // A cell that is gone cannot be run again, so those that ran after the change are as good as they will get.
          const isPermanent = entry && orphaningOf(entry, history, unrecorded) && run.time > change.time;
          if (!isPermanent && add(run, { change, named })) hasGrown = true;
        }
      }
    }
  }

  return current
    .filter(({ cell }) => !unrecorded.deletedCells.has(cell))
    .sort((a, b) => a.time - b.time)
    .flatMap((run) => {
      const [first] = stale.get(run) ?? [];
      return first ? [{ id: run.cell, reason: explain(first.change, first.named) }] : [];
    });
}

function isCompared(key: Key): boolean {
  return isName(key) || isObjects(key) || kindOf(key) === "variable" || isOutside(key);
}

function changeSince(run: Run, key: Key, history: History, unrecorded: UnrecordedChanges): Change | undefined {
  const assignedAt = unrecorded.assignments.get(key) ?? 0;
  if (assignedAt > run.time) return { key, text: "was assigned", time: assignedAt, by: undefined };
  const [last, saw] = [lastEntry(history.ledger, key), lastEntry(history.ledger, key, run.time)];
  const orphaning = last && orphaningOf(last, history, unrecorded);
  if (orphaning && orphaning.time > run.time) return orphaning;

  // New objects come with a new declaration or an assignment, which says it better.
  const isNews = ({ isRestated, how }: PastEntry): boolean => !isRestated && !(isObjects(key) && how === "declared");
  const entry = history.ledger.get(key)?.findLast((each) => each.time > run.time && isNews(each));
  if (!entry || last?.version === saw?.version) return undefined;
  return { key, text: describeEntry(entry), time: entry.time, by: entry.cell };
}

/** The changes to a run's inputs. A function that was declared again word for word tells least, and comes last. */
function changesSince(run: Run, inputs: [Key, Key][], history: History, unrecorded: UnrecordedChanges): Staleness[] {
  const now = before(history.ledger);
  const found = inputs.flatMap(([key, named]): Staleness[] => {
    const change = changeSince(run, key, history, unrecorded);
    const [imported] =
      (change && kindOf(key) === "file" && inputs.find(([other]) => now(other)?.reaches.includes(key))) || [];
    const ofImport = imported && { key: imported, text: "comes from a module that was edited" };
    return change ? [{ change: { ...change, ...ofImport }, named }] : [];
  });
  const isSameCode = ({ change: { key } }: Staleness): boolean => {
    const { basis, reaches = [] } = now(key) ?? {};
    return (
      basis !== undefined &&
      reaches.some(isObjects) &&
      basis.text === lastEntry(history.ledger, key, run.time)?.basis?.text
    );
  };
  return [...found.filter((each) => !isSameCode(each)), ...found.filter(isSameCode)];
}

/** A declaration stays in force when its cell is deleted or edited, as in any Jupyter kernel. */
function orphaningOf(
  { key, cell, how }: PastEntry,
  { runs }: History,
  { deletedCells }: UnrecordedChanges,
): Change | undefined {
  if (cell === undefined || how !== "declared" || !isName(key)) return undefined;
  const deletedAt = deletedCells.get(cell);
  if (deletedAt !== undefined) {
    return { key, text: "comes from a cell that was deleted", time: deletedAt, by: undefined };
  }
  const last = runs.get(cell)?.find(({ ending }) => ending !== "refused");
  const isDropped = last && !last.declares.includes(nameOf(key));
  return isDropped ? { key, text: "is no longer declared by its cell", time: last.time, by: cell } : undefined;
}
