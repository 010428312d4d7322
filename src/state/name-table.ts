import { referencesIn } from "../cell/analyse.ts";
import { isVariable, type Space } from "../cell/declarations.ts";
import type { Reference } from "../cell/references.ts";
import { type Binding, bindingFor, type BoundCell, type Meanings, type Scope } from "../checker/bind.ts";
import type { CellRun, Section, Slot, Use, Version } from "./model.ts";

const SPACES: Space[] = ["value", "type"];

/** Which version each name has now, and which declarations use it. */
export class NameTable implements Scope {
  readonly #slots = { value: new Map<string, Slot>(), type: new Map<string, Slot>() };
  readonly #versions = new WeakMap<Binding, Version>();
  /** Oldest first. */
  readonly #inForce = new Set<Version>();
  /** Those in force that have problems. */
  readonly broken = new Set<Version>();

  lookup(name: string): Meanings {
    return { value: this.get(name, "value")?.binding, type: this.get(name, "type")?.binding };
  }

  get(name: string, space: Space): Version | undefined {
    return this.#slots[space].get(name)?.version;
  }

  slot(name: string, space: Space): Slot {
    let slot = this.#slots[space].get(name);
    if (!slot) this.#slots[space].set(name, (slot = { name, space, users: new Set() }));
    return slot;
  }

  slots(): Slot[] {
    return SPACES.flatMap((space) => [...this.#slots[space].values()]);
  }

  /** The slots that a version still holds. A class keeps its type when a variable takes its name. */
  slotsOf(version: Version): Slot[] {
    return SPACES.filter((space) => this.get(version.name, space) === version).map((space) =>
      this.slot(version.name, space),
    );
  }

  versions(): Version[] {
    return [...this.#inForce];
  }

  names(): string[] {
    return [...new Set(this.versions().map(({ name }) => name))];
  }

  versionOf(binding: Binding | undefined): Version | undefined {
    return binding && this.#versions.get(binding.revises ?? binding);
  }

  /** Puts some of a section's declarations in force. */
  declare(section: Section, bindings: Binding[], run: CellRun): Version[] {
    const versions = bindings.map((binding) => {
      const { name, kind } = binding;
      const holdsCode = isVariable(binding)
        ? section.codeHolders.has(name)
        : /^(?:function|class|namespace)$/.test(kind);
      const version: Version = { name, section, run, declared: binding, binding, uses: [], holdsCode, problems: [] };
      this.#versions.set(binding, version);
      this.#inForce.add(version);
      for (const space of binding.spaces) this.fill(this.slot(name, space), version);
      return version;
    });
    // The uses are found once all versions are in force, since these declarations may use one another.
    for (const version of versions) {
      version.uses = this.#edges(section.cell, referencesIn(section.cell, version.declared));
      if (version.holdsCode || !version.declared.hasValue) {
        for (const { slot } of version.uses) slot?.users.add(version);
      }
    }
    return versions;
  }

  fill(slot: Slot, version: Version | undefined): void {
    const old = slot.version;
    slot.version = version;
    if (!old || this.slotsOf(old).length > 0) return;
    this.#inForce.delete(old);
    this.broken.delete(old);
    for (const use of old.uses) use.slot?.users.delete(old);
  }

  /** What a cell that is about to run uses of other cells. */
  usesOf(cell: BoundCell, references: Reference[] = cell.references): Use[] {
    return this.#edges(cell, references).filter(({ binding }) => binding?.cell !== cell);
  }

  #edges(cell: BoundCell, references: Reference[]): Use[] {
    return references.map((reference) => {
      const { name, space, timing } = reference;
      const binding = bindingFor(cell, reference);
      // Where type errors are let through, a function may use a name that a later cell declares.
      const isAhead = !binding && timing !== "now" && !(name in globalThis);
      const isOurs = isAhead || (binding && !binding.implies && !binding.resultOf);
      const isValue = isAhead || (space !== "type" && binding?.spaces.includes("value"));
      const slot = isOurs ? this.slot(name, isValue ? "value" : "type") : undefined;
      return { reference, binding, slot, version: this.versionOf(binding) };
    });
  }

  clear(): void {
    for (const collection of [this.#slots.value, this.#slots.type, this.#inForce, this.broken]) collection.clear();
  }
}
