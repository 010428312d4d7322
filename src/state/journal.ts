import { analyse, type CellSetting } from "../cell/analyse.ts";
import type { Space } from "../cell/declarations.ts";
import { bind, type Binding, bindingFor, type BoundCell, jsxFactoriesOf, type Meanings } from "../checker/bind.ts";
import { UserError } from "../common/errors.ts";
import { resultBinding } from "./last-result.ts";
import type { Section } from "./model.ts";
import { withoutDeclarations } from "./unchanged.ts";

export type RunCode = Pick<Section, "source" | "role" | "cell" | "modules">;

/** What a cell did: code that ran, and lines of TypeScript that stand for its commands. */
export interface JournalEntry<Code = RunCode> {
  label: string;
  steps: (Code | string)[];
}

/** A section without its syntax tree, which would take many times the room of its text. */
interface CompactSection extends CellSetting, Pick<Section, "source" | "role" | "modules"> {
  id: number;
  text: string;
  /** Where each name came from: the id of a cell, or an implicit import. */
  sees: { name: string; space: Space; from: number | Binding; isResult: boolean }[];
  /** The id of the cell that first declared each unchanged name. */
  unchanged: [name: string, id: number][];
  /** What each import turned out to be. */
  imports: Pick<Binding, "name" | "hasValue" | "spaces">[];
}

/** The cells that succeeded, for `%export`. */
export class Journal {
  #entries: JournalEntry<CompactSection>[] = [];
  /** The ids of declarations whose values came from the host, and could not be written down. */
  readonly #unwritten = new Set<number>();

  add({ label, steps }: JournalEntry<Section>): void {
    if (steps.length > 0) {
      this.#entries.push({ label, steps: steps.map((step) => (typeof step === "string" ? step : toCompact(step))) });
    }
  }

  /** A constant whose value came from the host. `text` declares it with that value. */
  addGiven(section: Section, text: string | undefined): void {
    if (text === undefined) this.#unwritten.add(section.cell.id);
    else this.#entries.push({ label: section.source.label, steps: [{ ...toCompact(section), text }] });
  }

  clear(): void {
    this.#entries = [];
  }

  /** Binds the cells again, to one another as they were. */
  replay(): JournalEntry[] {
    const cells = new Map<number, BoundCell>();
    const declarations = new Map<string, Binding>();

    const restore = (compact: CompactSection): RunCode => {
      const scope = new Map<string, Meanings>();
      const isPresent = ([name, id]: [string, number]): boolean => declarations.has(`${name} ${id}`);
      // A declaration whose first cell failed stays in, and takes that one's place.
      const restated = new Map(compact.unchanged.filter((entry) => !isPresent(entry)));
      for (const { name, space, from, isResult } of compact.sees.filter(({ name }) => !restated.has(name))) {
        const producer = typeof from === "number" && isResult ? cells.get(from) : undefined;
        const binding = typeof from === "number" ? declarations.get(`${name} ${from}`) : from;
        if (!producer && !binding) {
          throw (this.#unwritten.has(from as number) ? fromHost : fromFailedCell)(compact.source.label, name);
        }
        scope.set(name, { ...scope.get(name), [space]: producer ? resultBinding(producer) : binding });
      }
      const written = analyse(compact.text, compact);
      const left = compact.unchanged.filter(isPresent).map(([name]) => name);
      const analysed = left.length > 0 ? analyse(withoutDeclarations(written, left), compact) : written;
      const cell = bind(analysed, { lookup: (name) => scope.get(name) ?? {} });
      for (const settled of compact.imports) Object.assign(cell.bindings.get(settled.name) ?? {}, settled);
      cells.set(compact.id, cell);
      for (const [name, binding] of cell.bindings) {
        declarations.set(`${name} ${restated.get(name) ?? compact.id}`, binding);
      }
      return { source: compact.source, role: compact.role, modules: compact.modules, cell };
    };
    return this.#entries.map(({ label, steps }) => ({
      label,
      steps: steps.map((step) => (typeof step === "string" ? step : restore(step))),
    }));
  }
}

function toCompact({ source, role, modules, cell, written, unchanged }: Section): CompactSection {
  const { id, directory, options } = cell;
  const sees = new Map<string, CompactSection["sees"][number]>();
  const factories = jsxFactoriesOf(cell).map((name) => ({ name, space: "value" as const }));
  for (const reference of [...written.references, ...factories]) {
    const { name } = reference;
    const binding = bindingFor(cell, reference) ?? bindingFor(written, reference);
    if (!binding || binding.cell === cell || binding.cell === written) continue;
    const space = reference.space !== "type" && binding.spaces.includes("value") ? "value" : "type";
    const from = binding.implies ? binding : (binding.resultOf ?? (binding.revises ?? binding).cell).id;
    sees.set(`${name} ${space}`, { name, space, from, isResult: binding.resultOf !== undefined });
  }
  const imports = [...cell.bindings.values()].filter(({ kind }) => kind === "import");
  return {
    id,
    directory,
    options,
    source,
    role,
    modules,
    text: written.text,
    sees: [...sees.values()],
    unchanged: unchanged.map(({ name, declared }) => [name, declared.cell.id]),
    imports: imports.map(({ name, hasValue, spaces }) => ({ name, hasValue, spaces })),
  };
}

function fromHost(label: string, name: string): UserError {
  const cause = "whose value came from set() and is too large, or has no form as source";
  return new UserError(
    `Cannot export: ${label} uses '${name}', ${cause}. Have a cell read it from a file.`,
    "ExportError",
  );
}

function fromFailedCell(label: string, name: string): UserError {
  const advice = "Mend that cell, then %reset and run the cells again.";
  return new UserError(`Cannot export: ${label} uses '${name}', from a cell that failed. ${advice}`, "ExportError");
}
