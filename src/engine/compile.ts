import type { Edited } from "../cell/edits.ts";
import { applyLeniency } from "../cell/leniency.ts";
import { rewrite } from "../cell/rewrite.ts";
import { transpile } from "../cell/transpile.ts";
import type { Script } from "../common/contract.ts";
import { type Problem, syntaxProblems, typeProblems } from "../types/problems.ts";
import { createUnit, type Unit } from "../types/unit.ts";
import { compileError } from "./failure.ts";
import type { Execution } from "./notebook.ts";
import { chain, throughEdits, throughSourceMap } from "./positions.ts";

export interface Compiled {
  unit: Unit;
  script: Script;
}

export async function compile({ notebook, cell }: Execution): Promise<Compiled> {
  const { memory, options, checker, awaited } = notebook;
  const code = applyLeniency(cell.text, options);
  const unit = createUnit(code.text, notebook.directory, options, { lookup: (name) => memory.get(name) });

  const syntax = syntaxProblems(unit.file);
  const problems = syntax.length > 0 ? syntax : await checker.examine(unit, typeProblems);
  if (problems.length > 0) throw compileError(cell, inCellTerms(problems, code));

  const javascript = transpile(code.text, options).outputText;
  const isMemorized = (name: string): boolean => memory.get(name)?.hasValue ?? false;
  const rewritten = rewrite(javascript, { declared: unit.declared, isMemorized, awaited });
  for (const name of rewritten.unbound) awaited.add(name);
  const locate = chain(
    throughEdits(rewritten, javascript),
    throughSourceMap(() => transpile(code.text, options, true).sourceMapText ?? ""),
    throughEdits(code, cell.text),
  );
  return { unit, script: notebook.tracebacks.register(rewritten.text, cell, locate) };
}

function inCellTerms(problems: Problem[], code: Edited): Problem[] {
  return problems.map((problem) => ({
    ...problem,
    start: code.toOriginal(problem.start),
    end: code.toOriginal(problem.end),
  }));
}
