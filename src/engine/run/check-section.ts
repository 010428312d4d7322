import { analyse } from "../../cell/analyse.ts";
import type { BoundCell, Scope } from "../../checker/bind.ts";
import { findOwnMethods } from "../../checker/own-methods.ts";
import { isMissing, type Problem } from "../../checker/problems.ts";
import { abortable } from "../../common/deferred.ts";
import { findDoubtfulMethods } from "../../emit/slow-steps.ts";
import { explainOutdatedType } from "../../state/outdated-types.ts";
import { type Imports, prepareImports, warnOfModules } from "../compiler/prepare-imports.ts";
import { takeDeclarations } from "../compiler/take-declarations.ts";
import { compileError, describeProblems, placedError } from "../errors/failure.ts";
import type { Execution } from "../execution.ts";
import { progressLine } from "../output/progress-line.ts";
import { always, bindSection, type BoundSection, prepareForRechecks } from "../pipeline/bind-section.ts";
import { judgeCharts } from "../pipeline/judge-charts.ts";
import { judgeSyntax, judgeTypes } from "../pipeline/judge-section.ts";
import type { Pipeline, SectionText } from "../pipeline/pipeline.ts";

type Checking = Execution<"state" | "compiler" | "runtime" | "debugger" | "stale">;

const WAY_OUT = ["", "To run cells in spite of type errors, use %typecheck warn."];

/** Fetches what code imports, and takes it through the pipeline against what has run. Throws if it may not run. */
export async function checkSection(
  execution: Checking,
  text: SectionText,
  outer: Scope = execution.notebook.state.names,
): Promise<BoundSection> {
  const { notebook, source, recorder, warn } = execution;
  const { state, compiler, runtime } = notebook;
  const { settings, implicit } = compiler;
  let imports: Imports | undefined;
  const pipeline: Pipeline = {
    names: state.names,
    implicit,
    charts: compiler.charts,
    directory: state.directory,
    options: settings.options,
    typecheck: settings.typecheck,
    analyse: (code) => analyse(code, pipeline),
    checkerFor: (role) => (role === "page" ? compiler.pageChecker : compiler.checker),
    async prepare(cell, checker) {
      recorder.noteCode(cell, text.role);
      imports = await fetchImports(execution, cell);
      // Looking for them lists folders, so it waits for a cell that imports or fails.
      await takeDeclarations(execution, checker, { search: cell.isRoot });
      return imports;
    },
    mayLack: async () => true,
    lastResult: async () => state.lastResult,
    hasGlobal: (name) => runtime.call("hasGlobal", name),
    async findToRedeclare(versions) {
      const altered = await runtime.call(
        "findAltered",
        versions.map(({ name }) => name),
      );
      return versions.filter(
        (version) => altered.includes(version.name) || notebook.debugger.mustRedeclare(version, source.text),
      );
    },
    explain: (cell, problem) => explain(execution, cell, problem),
  };

  if (settings.typecheck !== "error" || /\b(?:import|declare)\b/.test(text.text)) implicit.reconsider();
  // Files and packages may have changed since a check was given up, so each run tries anew.
  const checker = pipeline.checkerFor(text.role);
  checker.unchecked.forget();
  const bound = await bindSection(pipeline, source, text, outer);
  const { section } = bound;
  if ((await checker.problems(section.cell)).length > 0) {
    recorder.noteProblems();
    if (!section.written.isRoot) await takeDeclarations(execution, checker, { search: true });
    await notebook.stale.files.refresh();
  }
  const { problems, severity } = await judgeTypes(pipeline, section);
  execution.signal.throwIfAborted();
  if (severity === "warning") warn(describeProblems(source, problems, severity).join("\n"));
  if (severity === "error") {
    const closing = settings.hasRefused ? [] : WAY_OUT;
    settings.hasRefused = true;
    throw compileError(source, problems, ...closing);
  }

  const misfits = await judgeCharts(pipeline, section);
  if (misfits.length > 0) warn(describeProblems(source, misfits, "warning").join("\n"));
  if (settings.typecheck !== "off") await warnOfModules(execution, checker, section.cell, imports?.localModules);
  for (const specifier of imports?.packages ?? []) implicit.packages.add(specifier);
  await prepareForRechecks(pipeline, section, always(problems.length === 0));
  section.ownMethods = await findOwnMethods(checker, section.cell, findDoubtfulMethods(section.cell.tree));
  return bound;
}

async function fetchImports(execution: Checking, cell: BoundCell): Promise<Imports> {
  const { notebook, source, signal, recorder, warn } = execution;
  const syntax = judgeSyntax(cell);
  if (syntax.severity === "error") throw compileError(source, syntax.problems);
  const imports = await abortable(prepareImports(notebook.compiler.modules, cell, progressLine(execution)), signal);
  await recorder.noteImports(imports.files);
  for (const warning of imports.warnings) warn(warning);
  const [fault] = imports.faults;
  if (fault) throw placedError(fault.error, source, fault.start, fault.end);
  return imports;
}

function explain({ notebook: { state, stale }, record }: Checking, cell: BoundCell, given: Problem): Problem {
  const problem = explainOutdatedType(state.names, cell, given);
  if (!isMissing(problem)) return { ...problem, advice: stale.adviseOnEdits(cell, problem) ?? problem.advice };
  const name = cell.tree.text.slice(problem.start, problem.end);
  const failed = state.failedDeclarations.get(name);
  const advice = failed && `'${name}' is declared in ${failed}, which failed. Mend that cell, and run it again.`;
  return { ...problem, advice: advice ?? stale.adviseOnUnknown(name, record.id) ?? problem.advice };
}
