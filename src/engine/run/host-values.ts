import { UserError } from "../../common/errors.ts";
import { check } from "./check-cell.ts";
import { memorize } from "../memory.ts";
import type { Execution } from "../notebook.ts";

/** Declares a constant for a value that comes from the host. */
export async function setValue(execution: Execution, name: string, value: unknown, type: string): Promise<void> {
  if (!/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)) throw new UserError(`"${name}" is not a variable's name`);
  const cell = { label: `set("${name}")`, text: `const ${name}: ${type}\n  = undefined as never` };
  const part = await check({ ...execution, cell }, { text: cell.text, isLocal: false });
  if (part.unit.file.statements.length !== 1 || part.unit.declared.size !== 1) {
    throw new UserError(`"${type}" is not a type`);
  }
  await execution.notebook.runtime.call("set", { name, value });
  memorize(execution.notebook, part);
}

export async function getValue({ notebook }: Execution, name: string): Promise<unknown> {
  if (!notebook.memory.get(name)?.hasValue) throw new UserError(`No variable is named "${name}"`);
  return notebook.runtime.call("get", name);
}
