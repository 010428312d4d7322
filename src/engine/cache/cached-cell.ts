import ts from "typescript";
import { isCodeOnly } from "../../cell/declarations.ts";
import { resultStatement } from "../../cell/syntax.ts";
import type { Binding } from "../../checker/bind.ts";
import type { CellLookup } from "../../common/contract.ts";
import type { Shown } from "../../common/outputs.ts";
import type { Section } from "../../state/model.ts";
import type { Execution } from "../execution.ts";
import { compileScript } from "../run/compile-script.ts";
import { runSection } from "../run/run-code.ts";
import { canDeclareAgain, findInputs } from "./cell-inputs.ts";
import { describeCode } from "./code-digest.ts";
import { Incomparable } from "./outside.ts";
import { whoSetUp } from "./package-calls.ts";

/** Restores a section's variables if all that it reads is known, and as it was. Else runs it, and stores it if it can. */
export async function runCached(execution: Execution, section: Section): Promise<Shown | undefined> {
  if (section.role !== "memorized") return runSection(execution, section);
  const { notebook, run, keepsResult, print, warn } = execution;
  const values = [...section.cell.bindings.values()].filter(({ hasValue }) => hasValue);
  const code = values.filter((binding) => isCodeOnly(binding) || binding.kind === "namespace");
  const variables = values.filter((binding) => !code.includes(binding));
  const declared = code.filter(({ kind }) => kind !== "import");
  try {
    const lookup = await lookUp(execution, section, variables, declared);
    if ("obstacle" in lookup) {
      warn(`This cell runs, and is not cached: ${lookup.obstacle}. To keep a value all the same, use cache(key, fn).`);
      return await runSection(execution, section);
    }
    const result = await runSection(execution, section, lookup.restored && declared);
    // A last statement such as `chart.register(plugin)` is only known to be there for its effect once it gives no
    // result.
    if (!lookup.restored && [...lookup.packages].some((name) => whoSetUp(notebook.state, name))) {
      await notebook.runtime.call("abandonCell", undefined);
      warn("This cell ran, but is not cached: it calls a package for its effect. Do that in another cell.");
      return result;
    }
    if (!lookup.restored) {
      await notebook.runtime.call("storeCell", { run, hasResult: keepsResult && result !== undefined });
    } else if (lookup.restored.length > 0) print(`Restored from the cache: ${lookup.restored.join(", ")}`);
    else print("Not run again: it is in the cache");
    return result;
  } catch (error) {
    await notebook.runtime.call("abandonCell", undefined).catch(() => {});
    throw error;
  }
}

async function lookUp(
  execution: Execution,
  section: Section,
  variables: Binding[],
  code: Binding[],
): Promise<CellLookup & { packages: Set<string> }> {
  const { notebook, run, keepsResult } = execution;
  const { cell, written } = section;
  try {
    const unsettled = code.find((binding) => !canDeclareAgain(binding));
    if (unsettled) {
      throw new Incomparable(`${unsettled.name} keeps values that cannot be restored. Declare it in another cell`);
    }
    const inputs = await findInputs(execution, written);
    const { modules, packages, globals } = inputs.outside;
    const imports = [...cell.bindings.values()].filter(({ kind }) => kind === "import");
    const hasImports = cell.tree.statements.some(ts.isImportDeclaration);
    const last = resultStatement(cell.tree)?.expression;
    const lookup = await notebook.runtime.call("lookUpCell", {
      run,
      variables: variables.map(({ name, kind }) => ({ name, writable: kind !== "const" })),
      code: code.filter(({ kind }) => kind !== "enum").map(({ name }) => name),
      importScript: hasImports ? compileScript(notebook, section, imports) : undefined,
      inputs: inputs.sources,
      imports: inputs.imports,
      modules: [...modules.values()].sort((a, b) => (a.instance < b.instance ? -1 : 1)),
      packages: Object.fromEntries(packages),
      globals: [...globals].sort(),
      folders: inputs.folders,
      keepsResult,
      mayHaveResult: last !== undefined && !/^console\.\w+\(/.test(last.getText()),
      ...(await describeCode(execution, written, inputs)),
    });
    return { ...lookup, packages: inputs.outside.named };
  } catch (error) {
    if (!(error instanceof Incomparable)) throw error;
    return { obstacle: error.message, packages: new Set() };
  }
}
