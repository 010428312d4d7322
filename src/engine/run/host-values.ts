import { UserError } from "../../common/errors.ts";
import type { Execution } from "../execution.ts";
import type { Parts } from "../notebook.ts";
import { checkSection } from "./check-section.ts";

/** A value is written down for `%export` at once, since cells may change it. A large one would take too long. */
const MAX_WRITTEN_ITEMS = 20_000;

/** Declares a constant for a value that comes from the host. */
export async function setValue(
  execution: Execution<"state" | "compiler" | "runtime" | "debugger" | "stale">,
  name: string,
  value: unknown,
  type: string,
): Promise<void> {
  if (!/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)) throw new UserError(`"${name}" is not a variable's name`);
  const { state, compiler, runtime } = execution.notebook;
  const source = { label: `set("${name}")`, text: `const ${name}: ${type}\n  = undefined as never` };
  const { section } = await checkSection({ ...execution, source }, { text: source.text, role: "memorized" });
  if (section.cell.tree.statements.length !== 1 || section.cell.declares.size !== 1) {
    throw new UserError(`"${type}" is not a type`);
  }
  await runtime.call("set", { name, value });
  execution.recorder.noteCompiled();
  execution.recorder.noteDeclared(state.memorize({ ...execution.record, label: source.label }, section));
  const values = isSmall(value)
    ? await runtime.call("valuesAsSource", [{ name, kind: "variable" }]).catch(() => undefined)
    : undefined;
  state.journal.addGiven(section, values && `const { ${name} }: { ${name}: ${type}\n} = ${values};`);
  compiler.checker.keep(section.cell, false);
  await state.recheck(compiler.checker);
}

function isSmall(value: unknown): boolean {
  const parts = new Set([value]);
  let size = 0;
  for (const part of parts) {
    if (typeof part === "string") size += part.length / 10;
    else if (ArrayBuffer.isView(part) || part instanceof ArrayBuffer) size += part.byteLength;
    else if (typeof part === "object" && part !== null) {
      const members = Symbol.iterator in part ? (part as Iterable<unknown>) : Object.values(part);
      for (const member of members) if (++size <= MAX_WRITTEN_ITEMS) parts.add(member);
    }
    if (size > MAX_WRITTEN_ITEMS) return false;
  }
  return true;
}

export async function getValue({ state, runtime }: Parts<"state" | "runtime">, name: string): Promise<unknown> {
  if (!state.names.get(name, "value")?.declared.hasValue) throw new UserError(`No variable is named "${name}"`);
  return runtime.call("get", name);
}
