import type { Edited } from "../cell/edits.ts";
import type ts from "typescript";
import { type Binding, bindingsOf, type Unit } from "../checker/bind.ts";
import type { Source } from "./errors/failure.ts";
import type { Notebook } from "./notebook.ts";

/** Checked code: a cell's, or that on one side of its `%%`. */
export interface Part {
  cell: Source;
  code: Edited;
  unit: Unit;
  options: ts.CompilerOptions;
  /** Whether its declarations end with it. */
  isLocal: boolean;
  inPage: boolean;
}

/** A memorized declaration. Its `nodes` give its source and lines. */
export interface Declaration extends Binding {
  part: Part;
}

/** What the notebook has declared, by name, oldest first. */
export type Memory = Map<string, Declaration>;

/** Where the code threw, `defined` holds the values that it got as far as. */
export function memorize({ memory, checker }: Notebook, part: Part, defined?: string[]): void {
  const sizeBefore = memory.size;
  for (const binding of bindingsOf(part.unit)) {
    if (binding.hasValue && defined?.includes(binding.name) === false) continue;
    memory.delete(binding.name);
    memory.set(binding.name, { ...binding, part });
  }
  checker.keep(part.unit, memory.size > sizeBefore);
}

export async function forget({ memory, inits, runtime }: Notebook, names: string[]): Promise<void> {
  for (const name of names) {
    memory.delete(name);
    inits.delete(name);
  }
  await runtime.call("forget", names);
}
