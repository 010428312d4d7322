import { dirname } from "pathe";
import { analyse } from "../../cell/analyse.ts";
import { UserError } from "../../common/errors.ts";
import { ifTooSlow } from "../../checker/budget.ts";
import { TOO_SLOW } from "../../checker/unchecked.ts";
import { typeProblems } from "../../checker/problems.ts";
import { bind, type BoundCell, EMPTY_SCOPE } from "../../checker/bind.ts";
import { describeProblems } from "../errors/failure.ts";
import type { Execution } from "../execution.ts";
import { progressLine } from "../output/progress-line.ts";
import { annotateImplicitAny } from "./annotations.ts";
import { bundleProgram } from "./bundle-program.ts";
import { copyModules } from "./module-copies.ts";
import { writeModule } from "./write-module.ts";
import { planNames } from "./plan-names.ts";

/** The notebook as one TypeScript module, or as the JavaScript bundle of that. `copies` are the other files that it wrote. */
export async function exportNotebook(
  execution: Execution<"platform" | "state" | "compiler">,
  path: string,
  isBundle: boolean,
): Promise<{ text: string; copies: string[] }> {
  const { notebook, warn } = execution;
  const { checker, settings, modules } = notebook.compiler;
  if (isBundle && path.endsWith(".cjs")) throw new UserError("A bundle is an ES module. Name it .mjs", "ExportError");
  const journal = notebook.state.journal.replay();
  if (journal.length === 0) {
    throw new UserError("No cell has succeeded yet, so there is nothing to export", "ExportError");
  }
  const names = planNames(journal);
  const imported = journal
    .flatMap(({ steps }) => steps)
    .flatMap((step) => (typeof step === "string" ? [] : [...step.modules.values()]));
  const copies = await copyModules(notebook, isBundle ? [] : imported, progressLine(execution));
  const written = await writeModule(
    checker,
    journal,
    names,
    dirname(path),
    isBundle ? undefined : modules.data,
    copies,
  );
  // A cell may have turned JSX on for itself.
  const withJsx = journal.flatMap(({ steps }) => steps).find((step) => typeof step !== "string" && step.cell.hasJsx);
  const { options } = typeof withJsx === "object" && !settings.options.jsx ? withJsx.cell : settings;
  if (isBundle) return { text: await bundleProgram(notebook, written, path, options), copies: [] };

  const asCell = (text: string): BoundCell => bind(analyse(text, { directory: dirname(path), options }), EMPTY_SCOPE);
  const text = await checker.examine(asCell(written), annotateImplicitAny).catch(ifTooSlow(written));
  const problems = await checker.examine(asCell(text), typeProblems).catch(ifTooSlow([TOO_SLOW]));
  for (const { start, message } of problems) {
    const line = text.slice(text.lastIndexOf("\n", start) + 1).split("\n", 1)[0] ?? "";
    const clash = names.handovers.get(line.trim());
    if (!clash) continue;
    throw new UserError(
      `Cannot export '${clash.name}': ${clash.label} declares it again as another type, while earlier code still uses it. ` +
        `${message}\nGive one of the two another name, then %reset and run the cells again. Or use --bundle.`,
      "ExportError",
    );
  }
  if (problems.length > 0) warn(describeProblems({ label: path, text }, problems, "warning").join("\n"));
  return { text, copies: [...copies.values()].map((copy) => modules.labelOf(copy)) };
}
