import { isCodeOnly } from "../../cell/declarations.ts";
import { recordOutside } from "../../stale/history.ts";
import { type Key, RESULT } from "../../stale/keys.ts";
import type { Version } from "../../state/model.ts";
import type { Execution } from "../execution.ts";
import { compileScript } from "../run/compile-script.ts";

/**
 * If the runtime was lost, declares again in a new one all that is only code, and forgets the rest. Returns the
 * message for the user.
 */
export async function recover({
  notebook,
  run,
  emit,
}: Execution<"state" | "compiler" | "runtime" | "tracebacks" | "debugger">): Promise<string | undefined> {
  const { runtime, state, compiler } = notebook;
  const loss = runtime.takeLoss();
  if (loss === undefined) return undefined;
  await notebook.debugger.adapter?.configure();
  for (const [id, target] of runtime.comms) {
    emit({ kind: "comm", action: "close", id, target, data: {}, metadata: {}, buffers: [] });
  }

  const values = state.names
    .versions()
    .filter((version) => version.declared.hasValue && state.names.get(version.name, "value") === version);
  const missing = new Set(values);
  // An empty origin drops the output, which was shown when these declarations first ran.
  const quiet = { ...run, origin: "" };
  try {
    // A class may extend one that was declared again after it, so what fails is tried once more after the others.
    for (let before = Infinity; missing.size < before;) {
      before = missing.size;
      for (const version of [...missing].filter(canBeMadeAgain)) {
        const script = compileScript(notebook, version.section, [version.declared]);
        if (!(await runtime.run({ run: quiet, script })).thrown) missing.delete(version);
      }
    }
  } catch {
    runtime.takeLoss();
    for (const version of values) missing.add(version);
  }

  state.lastResult = undefined;
  const lost = [...missing].map(({ name }) => name);
  state.remove(lost, ["value"]);
  for (const key of [RESULT, ...lost.map((name): Key => `value ${name}`)]) recordOutside(state.history, key, "removed");
  // The message names what is gone. A function that needs one of those is warned of when a cell reaches it.
  await state.recheck(compiler.checker);
  state.takeBroken();
  return `${loss} ${describe([...missing])}`;
}

function canBeMadeAgain({ declared, uses }: Version): boolean {
  return isCodeOnly(declared) && !uses.some(({ binding }) => binding?.resultOf);
}

function describe(lost: Version[]): string {
  if (lost.length === 0) return "All declarations are back.";
  const names = lost.map(({ name, run }) => `${name} (${run.label})`).join(", ");
  return `Imports, types, functions and classes are back. These were lost: ${names}.`;
}
