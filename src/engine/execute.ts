import type { Shown } from "../common/outputs.ts";
import { bindingOf, type Unit } from "../types/unit.ts";
import { compile } from "./compile.ts";
import { CellError } from "./failure.ts";
import type { Execution } from "./notebook.ts";

export async function executeCell(execution: Execution): Promise<Shown | undefined> {
  const { runtime, tracebacks } = execution.notebook;
  const { unit, script } = await compile(execution);
  const { defined, result, thrown } = await runtime.run(execution.run, script);
  memorize(execution, unit, thrown && new Set(defined));
  if (thrown) throw new CellError(tracebacks.failure(thrown));
  return result;
}

/** Where the code threw, `defined` holds the values that it got as far as. */
function memorize({ notebook: { memory, checker }, cell }: Execution, unit: Unit, defined?: Set<string>): void {
  const sizeBefore = memory.size;
  for (const [name, declared] of unit.declared) {
    const binding = bindingOf(unit, name);
    if (!binding || (declared.hasValue && defined?.has(name) === false)) continue;
    memory.delete(name);
    memory.set(name, { ...declared, ...binding, cell });
  }
  checker.keep(unit, memory.size > sizeBefore);
}
