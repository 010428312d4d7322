import { isCodeOnly } from "../../cell/declarations.ts";
import type { Binding } from "../../checker/bind.ts";
import type { Shown } from "../../common/outputs.ts";
import type { Section } from "../../state/model.ts";
import type { Execution } from "../execution.ts";
import { runSection } from "../run/run-code.ts";
import { findInputs, hasHiddenState, Incomparable, isPlainCode } from "./cell-inputs.ts";
import { describeCode } from "./code-digest.ts";

/** Restores a section's variables if it has run before on the same code, values and files. Else runs and stores it. */
export async function runCached(execution: Execution, section: Section): Promise<Shown | undefined> {
  if (section.role !== "memorized") return runSection(execution, section);
  const { notebook, run, print, warn } = execution;
  const values = [...section.cell.bindings.values()].filter(({ hasValue }) => hasValue);
  const isRestored = (binding: Binding): boolean => !isCodeOnly(binding) && binding.kind !== "namespace";
  const variables = values.filter(isRestored).map(({ name, kind }) => ({ name, writable: kind !== "const" }));
  const code = values.filter((binding) => !isRestored(binding));

  let lookup;
  try {
    const hidden = code.find(hasHiddenState);
    if (hidden) {
      throw new Incomparable(`${hidden.name} keeps values that cannot be restored. Declare it in another cell`);
    }
    const inputs = findInputs(notebook, section.written);
    const request = {
      run,
      variables,
      inputs: inputs.sources,
      code: code.filter((binding) => !isPlainCode(binding)).map(({ name }) => name),
    };
    lookup = await notebook.runtime.call("lookUpCell", {
      ...request,
      ...(await describeCode(execution, section.written, inputs)),
    });
  } catch (error) {
    if (!(error instanceof Incomparable)) throw error;
    lookup = { obstacle: error.message };
  }

  if ("obstacle" in lookup) {
    warn(`This cell runs, and is not cached: ${lookup.obstacle}.`);
    return runSection(execution, section);
  }
  if (lookup.restored) {
    await runSection(execution, section, code);
    print(
      lookup.restored.length > 0
        ? `Restored from the cache: ${lookup.restored.join(", ")}`
        : "Not run again: it is in the cache",
    );
    return undefined;
  }
  const result = await runSection(execution, section).catch(async (error: unknown) => {
    await notebook.runtime.call("abandonCell", undefined).catch(() => {});
    throw error;
  });
  await notebook.runtime.call("storeCell", run);
  return result;
}
