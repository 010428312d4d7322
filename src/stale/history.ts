import { findDifference } from "./difference.ts";
import { isObjects, type Key } from "./keys.ts";
import { before, enter, type Entry, inputsOf, type Ledger, type Lookup, type Reader, type Write } from "./ledger.ts";

/** A write, with what the runtime saw of its value. */
export interface Observed extends Write {
  /** Tells two runs apart that had the same inputs, as where the value is random or was fetched. */
  fingerprint?: number | undefined;
  /** It is the very thing that was there before, as a class that is declared again unchanged. */
  isRestated?: boolean | undefined;
  /** For objects: `code` is a function or class. A change to `hidden` ones may not show, as in a closure or a huge array. */
  nature?: "plain" | "hidden" | "code" | undefined;
}

export type PastEntry = Entry & Observed;

export interface Run<W extends Write = PastEntry> extends Reader {
  /** The front end's id of the cell, or one that is made up for this run. */
  cell: string;
  hasId: boolean;
  /** Such as `In[3]`. */
  label: string;
  text: string;
  time: number;
  /** `refused` is for code that did not compile. */
  ending: "done" | "refused" | "threw" | "stopped";
  /** The names in its text, also those that it did not get as far as. */
  declares: string[];
  writes: W[];
  /** The paths of those files among its reads whose contents it did not see. */
  probed: string[];
  /** Whether a declaration made since has given one of its functions a type error. */
  wasBroken?: boolean;
}

/** What has run, and what it saw. Plain data, which only the functions below change. */
export interface History {
  ledger: Ledger<PastEntry>;
  /** The last few of each cell, newest first. */
  runs: Map<string, Run[]>;
  clock: number;
  versions: number;
}

/** Enough to see that a cell is back where it was, after an undo or after a run too many. */
const RUNS_KEPT = 4;

export function createHistory(): History {
  return { ledger: new Map(), runs: new Map(), clock: 0, versions: 0 };
}

/** Adds a run. What it wrote just as an earlier run did keeps that one's version, so its readers stay up to date. */
export function recordRun(history: History, facts: Omit<Run<Observed>, "time">): void {
  const time = ++history.clock;
  const now = before(history.ledger);
  const earlier = history.runs.get(facts.cell) ?? [];
  const repeated = facts.ending === "stopped" ? undefined : findRepeat(history, facts, now);
  const alike = new Map(repeated?.writes.map((entry) => [entry.key, entry]));
  const candidates = byKey(earlier);

  const writes = facts.writes.map((write): PastEntry => {
    const current = now(write.key);
    // Two cells may import one thing, or make one setting.
    const others = write.isRestated && current ? [current] : [];
    const equivalent = [
      alike.get(write.key),
      findRestatement(history, write, [...(candidates.get(write.key) ?? []), ...others], now),
    ].find((entry) => entry && entry.fingerprint === write.fingerprint && isSameList(entry.reaches, write.reaches));
    const isMade = write.how === "declared" && !(write.isRestated && current);
    const madeAt = isObjects(write.key) && isMade ? time : current?.madeAt;
    return { ...write, cell: facts.cell, time, version: equivalent?.version ?? ++history.versions, madeAt };
  });
  for (const entry of writes) enter(history.ledger, entry);
  const kept = earlier.filter((run) => run !== repeated).slice(0, RUNS_KEPT - 1);
  history.runs.set(facts.cell, [{ ...facts, time, writes }, ...kept]);
}

/** Adds a change that no cell made. */
export function recordOutside(history: History, key: Key, how: Write["how"], version = ++history.versions): void {
  enter(history.ledger, { key, how, reaches: [], cell: undefined, time: ++history.clock, version });
}

/** Makes a key as it was before its last entry. */
export function rewind(history: History, key: Key): void {
  const earlier = history.ledger.get(key)?.at(-2);
  if (earlier) enter(history.ledger, { ...earlier, time: ++history.clock });
  else recordOutside(history, key, "removed");
}

/** The last run of a cell that succeeded. */
export function lastDone({ runs }: History, cell: string): Run | undefined {
  return runs.get(cell)?.find(({ ending }) => ending === "done");
}

/** A run of this very text that saw what `lookup` gives. */
export function findRepeat(
  history: History,
  { cell, text }: { cell: string; text: string },
  lookup: Lookup,
): Run | undefined {
  return history.runs
    .get(cell)
    ?.find((run) => run.text === text && run.ending === "done" && sawTheSame(history, run, lookup));
}

/** One of some entries that came of the same basis as `write` would, given what `lookup` gives. */
export function findRestatement(
  history: History,
  { basis }: Write,
  entries: PastEntry[],
  lookup: Lookup,
): PastEntry | undefined {
  return entries.find(
    ({ basis: old, time }) =>
      old && old.text === basis?.text && sawTheSame(history, { reads: old.reads, time }, lookup),
  );
}

/** The writes of some runs. */
export function byKey(runs: Run[]): Ledger<PastEntry> {
  const found: Ledger<PastEntry> = new Map();
  for (const { writes } of runs) for (const entry of writes) enter(found, entry);
  return found;
}

function sawTheSame(history: History, run: Pick<Run, "reads" | "time"> & Partial<Run>, lookup: Lookup): boolean {
  return !findDifference(history.ledger, run, inputsOf(run, lookup), lookup);
}

function isSameList(a: Key[], b: Key[]): boolean {
  return a.length === b.length && a.every((key, index) => key === b[index]);
}
