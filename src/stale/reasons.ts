import { basename } from "pathe";
import type { Difference } from "./difference.ts";
import { type Key, kindOf, nameOf } from "./keys.ts";
import type { Entry } from "./ledger.ts";
import type { Cause, Trace } from "./trace.ts";

/** What happened, and to which key. */
export interface Happening {
  key: Key;
  text: string;
}

const OWN_CAUSES = {
  edited: "its code has changed since it ran",
  stopped: "it was stopped before it had finished",
  replaced: "its output is not that of its last run",
  pasted: "it was pasted or split off, and has not run by itself",
  outdated: "it was stale before the kernel restarted",
};

const SETTINGS: Record<string, string> = {
  typecheck: "the %typecheck mode",
  options: "the %tsconfig setting",
  directory: "the working folder",
  autoget: "the %autoget setting",
};

/** Why a cell with a cause is stale, as the end of a sentence for people. */
export function explainStale(traced: Trace, position: number): string {
  const cause = traced.cells[position]?.cause as Cause;
  if (cause.kind === "broken") return `its code no longer fits ${subjectOf(cause.key)}`;
  return cause.kind === "input" ? explain(rootOf(traced, position, cause), cause.named) : OWN_CAUSES[cause.kind];
}

/** Why a cell must run whose own output is right. With no `reader`, it is for what the kernel is left with. */
export function explainNeed({ cells }: Trace, { key }: Entry, reader: number | undefined): string {
  const subject = subjectOf(key);
  if (reader === undefined) return `the kernel should be left with ${subject} as this cell leaves it`;
  return `${cells[reader]?.run?.label ?? "a cell below"} needs ${subject} as this cell leaves it`;
}

/** `named` is what the stale cell itself uses. */
export function explain({ key, text }: Happening, named: Key): string {
  const [subject, used] = [subjectOf(key), subjectOf(named)];
  return `${subject} ${text}${subject === used || kindOf(key) === "file" ? "" : `, and ${used} depends on it`}`;
}

/** What a newer entry has done to its key. */
export function describeEntry({ key, how }: Entry): string {
  if (how === "removed") return "was removed";
  if (how === "assigned") return "was assigned";
  if (/^(?:file|widget|setting|global|result)$/.test(kindOf(key))) return "has changed";
  return how === "changed" ? "was changed in place" : "was declared again";
}

/** Follows stale cells upwards, to where it began. */
function rootOf(traced: Trace, start: number, first: Difference): Happening {
  for (let [position, difference] = [start, first]; ;) {
    const { key, expected } = difference;
    const source = expected && Number.isNaN(expected.version) ? traced.cells[expected.time] : undefined;
    if (!source || !expected) return { key: difference.discarded ?? key, text: describe(traced, position, difference) };
    const verb = expected.how === "declared" ? "comes from" : `is ${expected.how} by`;
    if (!source.run) return { key, text: `${verb} a cell above that has not run` };
    if (source.cause?.kind !== "input") {
      return { key, text: `${verb} a cell that ${source.cause?.kind === "edited" ? "was edited" : "is stale"}` };
    }
    [position, difference] = [expected.time, source.cause];
  }
}

function describe({ cells }: Trace, position: number, { key, saw, expected, discarded }: Difference): string {
  if (discarded) return "was made again";
  if (expected && (expected.cell === undefined || kindOf(key) === "file")) return describeEntry(expected);
  const from = cells.findIndex(({ cell }) => cell.id === saw?.cell);
  if (saw && (from < 0 || from >= position)) {
    const verb = saw.how === "declared" ? "came from" : `had been ${saw.how} by`;
    if (from === position) return `${verb} an earlier run of this cell`;
    if (from >= 0) return `${verb} a cell below`;
    return `${saw.how === "declared" ? "comes from" : `was ${saw.how} by`} a cell that was deleted`;
  }
  if (saw && (!expected || expected.time < from)) {
    return cells[from]?.writes.some((write) => write.key === key)
      ? "was removed"
      : `is no longer ${saw.how} by its cell`;
  }
  if (!saw) return `${expected?.how === "declared" ? "comes from" : "is set by"} a cell above that had not run`;
  return describeEntry(expected ?? saw);
}

function subjectOf(key: Key): string {
  const name = nameOf(key);
  if (kindOf(key) === "file") return basename(name);
  if (kindOf(key) === "widget") return name ? `${name}.value` : "a widget's value";
  return kindOf(key) === "setting" ? (SETTINGS[name] ?? name) : name;
}
