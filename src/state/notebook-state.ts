import { importOf, isMutable, type Space } from "../cell/declarations.ts";
import { type Binding, type BoundCell, isKnown } from "../checker/bind.ts";
import type { Checker } from "../checker/checker.ts";
import { createHistory } from "../stale/history.ts";
import type { Key } from "../stale/keys.ts";
import { Captures } from "./captures.ts";
import { Journal } from "./journal.ts";
import { type CellRun, isLive, type Section, type Slot, type Version } from "./model.ts";
import { NameTable } from "./name-table.ts";
import { reachByCalls } from "./reach.ts";
import { adopt, recheck } from "./recheck.ts";
import { isSameImport } from "./unchanged.ts";

/** What has run: each name by its version, the edges between them, and what each run saw and left. */
export class NotebookState {
  readonly names = new NameTable();
  readonly history = createHistory();
  /** What `%stale` goes by where the front end sends no document. */
  readonly unrecorded = { deletedCells: new Map<string, number>(), assignments: new Map<Key, number>(), resetAt: 0 };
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
  /** Names whose users have yet to be checked again. */
  readonly #unchecked = { slots: new Set<Slot>(), edited: new Set<Slot>() };
  readonly #rechecked = new Set<Version>();

  constructor(directory: string) {
    this.directory = directory;
  }

  /**
   * Puts a section's declarations in force. Where it threw, `defined` has the values that it got as far as. Gives those
   * that were declared anew, and those that were declared again just as they were.
   */
  memorize(run: CellRun, section: Section, defined?: string[]): { fresh: Version[]; restated: Version[] } {
    const reached = [...section.cell.bindings.values()].filter(
      ({ name, hasValue }) => !hasValue || (defined?.includes(name) ?? true),
    );
    for (const { name } of reached) this.failedDeclarations.delete(name);
    const repeated = reached.flatMap((binding) => this.#repeatedImport(binding) ?? []);
    const others = reached.filter(({ name }) => !repeated.some((version) => version.name === name));
    const fresh = this.names.declare(section, others, run);
    for (const slot of fresh.flatMap((version) => this.names.slotsOf(version))) {
      slot.isOutdated = false;
      this.#unchecked.slots.add(slot);
    }
    // The cell's functions were checked against its own variable, and will find the earlier one that stays.
    for (const { name } of section.cell.bindings.values()) {
      const stays = defined && !defined.includes(name) && this.names.get(name, "value");
      if (stays) this.#unchecked.slots.add(this.names.slot(name, "value"));
    }
    const restated = [...section.unchanged, ...repeated];
    for (const version of restated) version.run = run;
    return { fresh, restated };
  }

  noteFailure({ label }: CellRun, names: Iterable<string>): void {
    for (const name of names) if (!isKnown(this.names, name)) this.failedDeclarations.set(name, label);
  }

  /** Notes variables that the runtime found with new values. The functions that they started with are gone. */
  noteAssignments(names: string[]): void {
    for (const version of names.flatMap((name) => this.names.get(name, "value") ?? [])) {
      if (!isMutable(version.declared)) continue;
      version.uses = version.uses.filter((use) => !isLive(use));
      version.problems = [];
      this.names.broken.delete(version);
    }
  }

  /** For assignments that no cell is known to have made, such as a timer's. */
  noteStrayAssignments(names: string[]): void {
    this.noteAssignments(names);
    for (const name of names) this.unrecorded.assignments.set(`variable ${name}`, ++this.history.clock);
  }

  remove(names: string[], spaces: Space[] = ["value", "type"]): void {
    for (const name of names) {
      this.inits.delete(name);
      for (const slot of spaces.map((space) => this.names.slot(name, space)).filter(({ version }) => version)) {
        this.names.fill(slot, undefined);
        this.#unchecked.slots.add(slot);
      }
    }
  }

  /** Their declarations stay in force, as in any Jupyter kernel. */
  deleteCells(ids: string[]): void {
    const { deletedCells } = this.unrecorded;
    for (const id of ids) if (!deletedCells.has(id)) deletedCells.set(id, ++this.history.clock);
  }

  /** Notes that local modules have changed, and with them the names that cells imported from them. */
  noteEdits(modules: ReadonlySet<string>): void {
    for (const version of this.names.versions()) {
      if (!modules.has(moduleOf(version) ?? "")) continue;
      for (const slot of this.names.slotsOf(version)) {
        slot.isOutdated = true;
        this.#unchecked.slots.add(slot);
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
    for (const [version, { problems }] of findings) {
      this.#rechecked.add(version);
      const [run] = this.history.runs.get(version.run.id ?? "") ?? [];
      if (run && problems.length > 0) run.wasBroken = true;
    }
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

  reset(): void {
    const { slots, edited } = this.#unchecked;
    for (const part of [this.names, this.journal, this.inits, slots, edited]) part.clear();
    this.unrecorded.resetAt = this.history.clock;
    this.failedDeclarations.clear();
    this.lastResult = undefined;
  }

  #repeatedImport(binding: Binding): Version | undefined {
    const old = this.names.get(binding.name, binding.spaces[0] ?? "value");
    const isWhole =
      old && old.declared.hasValue === binding.hasValue && this.names.slotsOf(old).length === binding.spaces.length;
    return isWhole && isSameImport(this.names, old, binding) ? old : undefined;
  }
}

/** The local module that a version was imported from. */
export function moduleOf({ declared, section }: Version): string | undefined {
  const source = declared.kind === "import" ? importOf(declared) : undefined;
  return source && section.modules.get(source.specifier);
}
