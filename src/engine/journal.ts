import { dirname } from "pathe";
import type ts from "typescript";
import { findReferences } from "../cell/references.ts";
import { UserError } from "../common/errors.ts";
import { type Binding, bindingsOf, createUnit } from "../checker/bind.ts";
import type { Part } from "./memory.ts";

/** What a cell did: code that ran, and lines of TypeScript that stand for its commands. */
export interface Entry<Code = Part> {
  label: string;
  steps: (Code | string)[];
}

/** A part without its syntax tree, which would take many times the room of its text. */
interface Trace extends Pick<Part, "cell" | "code" | "isLocal"> {
  id: number;
  directory: string;
  options: ts.CompilerOptions;
  /** The id of the unit that each name came from, or the import that stood in for it. */
  used: [name: string, source: number | Binding][];
  types: string[];
}

/** The cells that succeeded, for `%export`. */
export class Journal {
  #entries: Entry<Trace>[] = [];

  add({ label, steps }: Entry): void {
    if (steps.length > 0) {
      this.#entries.push({ label, steps: steps.map((step) => (typeof step === "string" ? step : toTrace(step))) });
    }
  }

  clear(): void {
    this.#entries = [];
  }

  /** Binds the cells again, to one another as they were. */
  replay(): Entry[] {
    const declaredBy = new Map<number, Binding[]>();
    const toPart = ({ id, directory, used, types, ...rest }: Trace): Part => {
      const bindings = used.map(([name, source]): [string, Binding] => {
        const binding = typeof source === "number" ? declaredBy.get(source)?.find((own) => own.name === name) : source;
        if (binding) return [name, binding];
        const advice = "Mend that cell, then %reset and run the cells again.";
        throw new UserError(
          `Cannot export: ${rest.cell.label} uses '${name}', from a cell that failed. ${advice}`,
          "ExportError",
        );
      });
      const scope = new Map(bindings);
      const unit = createUnit(rest.code.text, directory, rest.options, { lookup: (name) => scope.get(name) });
      for (const declared of unit.declared.values()) declared.hasValue &&= !types.includes(declared.name);
      declaredBy.set(id, bindingsOf(unit));
      return { ...rest, unit, inPage: false };
    };
    return this.#entries.map(({ label, steps }) => ({
      label,
      steps: steps.map((step) => (typeof step === "string" ? step : toPart(step))),
    }));
  }
}

function toTrace({ cell, code, isLocal, options, unit }: Part): Trace {
  const referenced = new Set(unit.used.size > 0 ? findReferences(unit.file).map(({ text }) => text) : []);
  const used = [...unit.used].filter(([name]) => unit.hasJsx || referenced.has(name));
  return {
    ...{ cell, code, isLocal, options, id: unit.id, directory: dirname(unit.file.fileName) },
    used: used.map(([name, binding]) => [name, binding.implies ? binding : binding.unit.id]),
    types: [...unit.declared.values()].filter(({ hasValue }) => !hasValue).map(({ name }) => name),
  };
}
