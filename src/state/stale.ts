import type { StaleCell } from "../common/editor-help.ts";
import { type CellRun, type Change, isLive, type Slot, type Version } from "./model.ts";
import type { NameTable } from "./name-table.ts";

interface Cause {
  change: Change;
  /** The name that the cell itself used, which may only lead to the one that changed. */
  through: string;
}

const HAPPENINGS: Record<Change["kind"], string> = {
  declared: "was declared again",
  assigned: "was assigned",
  removed: "was removed",
  deleted: "comes from a cell that was deleted",
  dropped: "is no longer declared by its cell",
  edited: "comes from a module that was edited",
};

/**
 * The cells that would not give the same again, oldest first. A run only notes the names that it used itself, so that
 * running costs the same in a notebook of any size. What those lead to is worked out here.
 */
export function findStale(
  names: NameTable,
  identified: Iterable<CellRun>,
  deleted: ReadonlySet<string | undefined>,
): StaleCell[] {
  const slots = names.slots();
  const orphaningOf = ({ name, version, orphaning }: Slot): Change | undefined =>
    orphaning ??
    (version && deleted.has(version.run.id) ? { name, kind: "deleted", time: Number.MAX_SAFE_INTEGER } : undefined);
  const made = new Map<CellRun, Slot[]>([...identified].map((run) => [run, []]));
  const current = new Set([
    ...made.keys(),
    ...names.versions().flatMap(({ run }) => (run.id === undefined ? [run] : [])),
  ]);
  for (const slot of slots) {
    for (const run of new Set([slot.version?.run, slot.assignment?.by])) if (run) append(made, run, slot);
  }
  const readers = new Map<Slot, CellRun[]>();
  for (const run of made.keys()) for (const slot of run.uses.keys()) append(readers, slot, run);

  const causes = new Map<CellRun, Cause[]>();
  const waiting: [CellRun, Change][] = [];
  const mark = (run: CellRun, cause: Cause): void => {
    const known = causes.get(run) ?? [];
    // Two causes from different cells are enough: whoever reads on did not bring about both.
    if (isOwn(cause.change, run) || known.length > 1 || known.some(({ change }) => change.by === cause.change.by)) {
      return;
    }
    append(causes, run, cause);
    waiting.push([run, cause.change]);
  };

  const latest = latestChanges(names, slots, orphaningOf);
  for (const [run, own] of made) {
    for (const [slot, { reads }] of run.uses) {
      const change = reads ? latest.get(slot) : newestOf(slot.change, orphaningOf(slot));
      if (change && change.time > run.time) mark(run, { change, through: slot.name });
    }
    for (const { change, name } of own) {
      if (change?.kind === "edited" && change.time > run.time) mark(run, { change, through: name });
    }
  }
  for (const [run, change] of waiting) {
    // A cell that is gone cannot be run again, so those that ran after the change are as good as they will get.
    for (const source of made.get(run) ?? []) {
      for (const slot of withCallers(names, source)) {
        for (const reader of readers.get(slot) ?? []) {
          if (!source.orphaning || reader.time < change.time) mark(reader, { change, through: slot.name });
        }
      }
    }
  }

  return [...current]
    .sort((a, b) => a.time - b.time)
    .flatMap((run) => {
      const [cause] = causes.get(run) ?? [];
      const declared = (made.get(run) ?? []).filter(({ version }) => version?.run === run).map(({ name }) => name);
      return cause && !deleted.has(run.id)
        ? [{ id: run.id, label: run.label, names: [...new Set(declared)], cause: describe(cause) }]
        : [];
    });
}

function isOwn({ by }: Change, run: CellRun): boolean {
  return by === run || (run.id !== undefined && by?.id === run.id);
}

function newestOf(...changes: (Change | undefined)[]): Change | undefined {
  return changes.reduce((newest, change) => (change && change.time > (newest?.time ?? -1) ? change : newest));
}

/** For each name, the newest change to it or to anything that calling it would read. */
function latestChanges(
  names: NameTable,
  slots: Slot[],
  orphaningOf: (slot: Slot) => Change | undefined,
): Map<Slot, Change> {
  const changes = slots.flatMap((slot) => {
    const change = newestOf(slot.change, orphaningOf(slot), slot.assignment);
    return change ? [{ slot, change }] : [];
  });
  const latest = new Map<Slot, Change>();
  for (const { slot, change } of changes.sort((a, b) => b.change.time - a.change.time)) {
    for (const reached of withCallers(names, slot, latest)) latest.set(reached, change);
  }
  return latest;
}

/** A name, and those of the functions that read it, however indirectly. */
function withCallers(names: NameTable, start: Slot, skipped?: ReadonlyMap<Slot, unknown>): Set<Slot> {
  const found = new Set(skipped?.has(start) ? [] : [start]);
  for (const slot of found) {
    for (const user of slot.users) {
      const own = names.slot(user.name, "value");
      if (own.version === user && !skipped?.has(own) && evaluates(user, slot)) found.add(own);
    }
  }
  return found;
}

function evaluates({ uses }: Version, slot: Slot): boolean {
  const isHeld = (version: Version | undefined): boolean => version === slot.version && Boolean(version?.holdsCode);
  return uses.some((use) => use.slot === slot && use.reference.reads && (isLive(use) || isHeld(use.version)));
}

function describe({ change: { name, kind }, through }: Cause): string {
  return `${name} ${HAPPENINGS[kind]}${through === name ? "" : `, and ${through} depends on it`}`;
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
