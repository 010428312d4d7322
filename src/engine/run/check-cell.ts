import { applyLeniency } from "../../cell/leniency.ts";
import { abortable } from "../../common/deferred.ts";
import { missingNames, type Problem, syntaxProblems, typeProblems } from "../../checker/problems.ts";
import { createUnit, type Scope } from "../../checker/bind.ts";
import { compileError, describeProblems } from "../errors/failure.ts";
import { markTypeImports, prepareImports, warnOfModules } from "../compiler/prepare-imports.ts";
import type { Part } from "../memory.ts";
import { type Execution, pageScope, scopeOf } from "../notebook.ts";

export interface CheckRequest {
  /** The cell's text, with all else blanked. */
  text: string;
  isLocal: boolean;
  scope?: Scope;
  inPage?: boolean;
}

/** Fetches what code imports, adds the imports that it left out, and type-checks it. Throws if it may not run. */
export async function check(execution: Execution, request: CheckRequest): Promise<Part> {
  const { notebook, cell } = execution;
  const { text, isLocal, inPage = false, scope: outer = scopeOf(notebook) } = request;
  const [scope, checker] = inPage ? [pageScope(outer), notebook.pageChecker] : [outer, notebook.checker];
  const { options, typecheck } = notebook.settings;
  const code = applyLeniency(text, options);
  const bind = (): Part => ({
    cell,
    code,
    options,
    isLocal,
    inPage,
    unit: createUnit(code.text, notebook.directory, options, scope),
  });
  const inCell = (problems: Problem[]): Problem[] =>
    problems.map((problem) => ({
      ...problem,
      start: code.toOriginal(problem.start),
      end: code.toOriginal(problem.end),
    }));

  let part = bind();
  const syntax = syntaxProblems(part.unit.file);
  if (syntax.length > 0) throw compileError(cell, inCell(syntax));
  const { packages, localModules } = await abortable(prepareImports(execution, part), execution.signal);

  let problems = await checker.examine(part.unit, typeProblems);
  if (problems.length > 0 && checker.widen()) problems = await checker.examine(part.unit, typeProblems);
  const missing = missingNames(part.unit.file, problems).filter((name) => !outer.lookup(name));
  if (missing.length > 0 && (await notebook.implicit.supply(missing, notebook.directory, packages))) {
    part = bind();
    problems = await checker.examine(part.unit, typeProblems);
  }
  if (problems.length > 0 && typecheck === "error") throw compileError(cell, inCell(problems));
  if (problems.length > 0 && typecheck === "warn") {
    execution.warn(describeProblems(cell, inCell(problems), "warning").join("\n"));
  }

  if (typecheck !== "off") await warnOfModules(execution, checker, part.unit, localModules);
  if (part.unit.isRoot) await checker.examine(part.unit, (service) => markTypeImports(service, part.unit));
  for (const specifier of packages) notebook.implicit.packages.add(specifier);
  return part;
}
