import { importOf, isMutable, type Space } from "../cell/declarations.ts";
import { type Binding, type BoundCell, isKnown } from "../checker/bind.ts";
import type { Checker } from "../checker/checker.ts";
import type { StaleCell } from "../common/editor-help.ts";
import { Captures } from "./captures.ts";
import { Journal } from "./journal.ts";
import { type CellRun, type Change, isLive, type Section, type Slot, type Version } from "./model.ts";
import { NameTable } from "./name-table.ts";
import { reachByCalls, referencesAtRun } from "./reach.ts";
import { adopt, recheck } from "./recheck.ts";
import { findStale } from "./stale.ts";
import { isSameImport } from "./unchanged.ts";

/** What has run: each cell by its id, each name by its version, and the edges between them. */
export class NotebookState {
  readonly names = new NameTable();
  readonly journal = new Journal();
  readonly captures = new Captures();
  /** The functions that `%init` calls before each cell. */
  readonly inits = new Set<string>();
  /** The names that cells would have declared had they not failed, with those cells' labels. */
  readonly failedDeclarations = new Map<string, string>();
  /** The working directory. */
  directory: string;
  /** The cell whose result `_` is. */
  lastResult: BoundCell | undefined;
  /** The last run of each cell that has an id. */
  readonly #cells = new Map<string, CellRun>();
  /** The versions that each cell with an id has declared. */
  readonly #declaredBy = new Map<string, Set<Version>>();
  /** Names whose users have yet to be checked again. */
  readonly #unchecked = { slots: new Set<Slot>(), edited: new Set<Slot>() };
  readonly #rechecked = new Set<Version>();
  #time = 0;

  constructor(directory: string) {
    this.directory = directory;
  }

  /** A cell that turns out not to compile changes nothing but its label. */
  startRun(id: string | undefined, label: string): CellRun {
    const earlier = id === undefined ? undefined : this.#cells.get(id);
    if (earlier) earlier.label = label;
    return { id, label, time: ++this.#time, uses: new Map() };
  }

  /** Makes a run its cell's current one, once all of its code has compiled. */
  admit(run: CellRun, sections: Section[]): void {
    if (run.id === undefined) return;
    this.#cells.set(run.id, run);
    const written = sections.find(({ role }) => role === "memorized")?.written.declares;
    this.#orphan(run.id, "dropped", run, ({ name }) => !written?.has(name));
  }

  /** Notes what a section is about to use. */
  noteUses(run: CellRun, { written }: Section): void {
    for (const { slot, reference } of this.names.usesOf(written, referencesAtRun(written))) {
      const isOwn = slot?.version?.run === run;
      if (slot && !isOwn) run.uses.set(slot, { reads: reference.reads || (run.uses.get(slot)?.reads ?? false) });
    }
  }

  /** Puts a section's declarations in force. Where it threw, `defined` has the values that it got as far as. */
  memorize(run: CellRun, section: Section, defined?: string[]): void {
    const reached = [...section.cell.bindings.values()].filter(
      ({ name, hasValue }) => !hasValue || (defined?.includes(name) ?? true),
    );
    for (const { name } of reached) this.failedDeclarations.delete(name);
    const repeated = reached.flatMap((binding) => this.#repeatedImport(binding) ?? []);
    const fresh = reached.filter(({ name }) => !repeated.some((version) => version.name === name));
    const versions = this.names.declare(section, fresh, run);
    for (const slot of versions.flatMap((version) => this.names.slotsOf(version))) {
      this.#change(slot, "declared", run);
      slot.assignment = slot.orphaning = undefined;
    }
    for (const version of [...section.unchanged, ...repeated]) {
      if (version.run.id !== undefined) this.#declaredBy.get(version.run.id)?.delete(version);
      version.run = run;
      for (const slot of this.names.slotsOf(version)) slot.orphaning = undefined;
    }
    if (run.id === undefined) return;
    const kept = [...(this.#declaredBy.get(run.id) ?? [])].filter((version) => this.names.slotsOf(version).length > 0);
    this.#declaredBy.set(run.id, new Set([...kept, ...versions, ...section.unchanged, ...repeated]));
  }

  noteFailure({ label }: CellRun, names: Iterable<string>): void {
    for (const name of names) if (!isKnown(this.names, name)) this.failedDeclarations.set(name, label);
  }

  /** Notes variables that the runtime found with new values. A timer may have assigned them, and not the section. */
  noteAssignments(run: CellRun, names: string[], section?: Section): void {
    const slots = names
      .map((name) => this.names.slot(name, "value"))
      .filter(({ version }) => version && version.run !== run && isMutable(version.declared));
    if (slots.length === 0) return;
    const uses = section ? reachByCalls(this.names.usesOf(section.cell, referencesAtRun(section.cell))) : [];
    for (const slot of slots) {
      const by = uses.some((use) => use.slot === slot && use.reference.assigns) ? run : undefined;
      slot.assignment = { name: slot.name, kind: "assigned", time: run.time, by };
      // The functions that it started with are gone.
      const version = slot.version as Version;
      version.uses = version.uses.filter((use) => !isLive(use));
      version.problems = [];
      this.names.broken.delete(version);
    }
  }

  remove(names: string[], run: CellRun | undefined, spaces: Space[] = ["value", "type"]): void {
    for (const name of names) {
      this.inits.delete(name);
      for (const slot of spaces.map((space) => this.names.slot(name, space)).filter(({ version }) => version)) {
        this.names.fill(slot, undefined);
        this.#change(slot, "removed", run);
      }
    }
  }

  /** Their declarations stay in force, as in any Jupyter kernel. */
  deleteCells(ids: string[]): void {
    this.#time++;
    for (const id of ids) {
      this.#orphan(id, "deleted", undefined, () => true);
      this.#cells.delete(id);
    }
  }

  /** Notes that local modules have changed, and with them the names that cells imported from them. */
  noteEdits(modules: ReadonlySet<string>): void {
    for (const version of this.names.versions()) {
      if (!modules.has(moduleOf(version) ?? "")) continue;
      for (const slot of this.names.slotsOf(version)) {
        this.#change(slot, "edited", undefined);
        this.#unchecked.edited.add(slot);
      }
    }
  }

  /** Checks again the code that uses what has changed since the last call. */
  async recheck(checker: Checker): Promise<void> {
    const [slots, edited] = [[...this.#unchecked.slots], [...this.#unchecked.edited]];
    for (const waiting of Object.values(this.#unchecked)) waiting.clear();
    const findings = await recheck(checker, this.names, { slots, edited });
    adopt(this.names, findings);
    for (const version of findings.keys()) this.#rechecked.add(version);
  }

  /** The declarations that were checked again since the last call, and are broken now. */
  takeBroken(): Version[] {
    const broken = [...this.#rechecked].filter((version) => this.names.broken.has(version));
    this.#rechecked.clear();
    return broken;
  }

  /** The broken declarations that some code may call, directly or through others. */
  brokenReachedBy({ written }: Section): Version[] {
    if (this.names.broken.size === 0) return [];
    const reached = new Set(reachByCalls(this.names.usesOf(written)).map(({ slot }) => slot?.version));
    return [...this.names.broken].filter((version) => reached.has(version));
  }

  /** With some cells taken as `deleted`, though that may yet be undone. */
  stale(deleted: string[] = []): StaleCell[] {
    return findStale(this.names, this.#cells.values(), new Set(deleted));
  }

  reset(): void {
    const { slots, edited } = this.#unchecked;
    for (const part of [this.names, this.journal, this.inits, this.#cells, this.#declaredBy, slots, edited]) {
      part.clear();
    }
    this.failedDeclarations.clear();
    this.lastResult = undefined;
  }

  #repeatedImport(binding: Binding): Version | undefined {
    const old = this.names.get(binding.name, binding.spaces[0] ?? "value");
    const isWhole =
      old && old.declared.hasValue === binding.hasValue && this.names.slotsOf(old).length === binding.spaces.length;
    return isWhole && isSameImport(this.names, old, binding) ? old : undefined;
  }

  #change(slot: Slot, kind: Change["kind"], by: CellRun | undefined): void {
    slot.change = { name: slot.name, kind, time: this.#time, by };
    this.#unchecked.slots.add(slot);
  }

  #orphan(
    id: string,
    kind: "deleted" | "dropped",
    by: CellRun | undefined,
    isLeft: (version: Version) => boolean,
  ): void {
    const versions = this.#declaredBy.get(id) ?? new Set();
    for (const version of [...versions].filter(isLeft)) {
      versions.delete(version);
      for (const slot of this.names.slotsOf(version)) slot.orphaning = { name: slot.name, kind, time: this.#time, by };
    }
  }
}

/** The local module that a version was imported from. */
export function moduleOf({ declared, section }: Version): string | undefined {
  const source = declared.kind === "import" ? importOf(declared) : undefined;
  return source && section.modules.get(source.specifier);
}
