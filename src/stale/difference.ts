import { isOutside, type Key, kindOf } from "./keys.ts";
import { before, discardedIn, type Entry, lastEntry, type Ledger, type Lookup } from "./ledger.ts";

export interface Difference {
  key: Key;
  /** The key that the cell itself named, which may only lead to this one. */
  named: Key;
  saw: Entry | undefined;
  expected: Entry | undefined;
  /** Where both have one version, what it saw held objects that had been made again. */
  discarded?: Key | undefined;
}

/** The first of a run's inputs of which it saw something other than what `lookup` gives. */
export function findDifference(
  past: Ledger,
  { time }: { time: number },
  inputs: Map<Key, Key>,
  lookup: Lookup,
): Difference | undefined {
  const then = before(past, time);
  for (const [key, named] of inputs) {
    const [saw, expected] = [then(key), lookup(key)];
    if (!expected && kindOf(key) === "global") continue;
    if (!expected && isOutside(key)) {
      const edit = lastEdit(past, key);
      if (edit && edit.time > time && edit.version !== saw?.version) return { key, named, saw, expected: edit };
    } else if (saw?.version !== expected?.version) return { key, named, saw, expected };
    const discarded = (saw && discardedIn(saw, then)) ?? (expected && discardedIn(expected, lookup));
    if (discarded) return { key, named, saw, expected, discarded };
  }
  return undefined;
}

/**
 * A file outlasts a restart, so with no cell above that writes it, a run from the top reads it as it is now. But a
 * change by code does not count: a cell that reads a log, above one that adds to it, would be stale for ever.
 */
function lastEdit(past: Ledger, key: Key): Entry | undefined {
  const last = lastEntry(past, key);
  return last?.how === "changed" && last.cell !== undefined ? past.get(key)?.findLast(isEdit) : last;
}

function isEdit({ cell, how }: Entry): boolean {
  return cell === undefined || how !== "changed";
}
