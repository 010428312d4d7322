import type { BoundCell } from "../../checker/bind.ts";
import { inOriginal, isMissing, type Problem, syntaxProblems } from "../../checker/problems.ts";
import { dependencies } from "../../checker/settle.ts";
import { TOO_SLOW } from "../../checker/unchecked.ts";
import type { Section } from "../../state/model.ts";
import { advise, adviseOnSyntax } from "../errors/advice.ts";
import type { Pipeline } from "./pipeline.ts";

/** Advice takes time, and nobody reads more. */
const MAX_ADVISED = 100;

export interface Verdict {
  /** By offsets into the cell's text. */
  problems: Problem[];
  /** Only with `error` does the code not run. */
  severity: "error" | "warning" | "none";
}

export function judgeSyntax({ tree, code }: BoundCell): Verdict {
  const problems = inOriginal(code, adviseOnSyntax(tree, syntaxProblems(tree)));
  return { problems, severity: problems.length > 0 ? "error" : "none" };
}

/** What is wrong with the types in some code, and whether it may run. */
export async function judgeTypes(pipeline: Pipeline, { cell, role }: Section): Promise<Verdict> {
  const checker = pipeline.checkerFor(role);
  const found = await checker.problems(cell);
  if (found.length === 0 || pipeline.typecheck === "off") {
    return { problems: inOriginal(cell.code, found), severity: "none" };
  }
  if (cell.isUnchecked) {
    const start = cell.tree.getStart();
    const line = { ...TOO_SLOW, start, end: cell.tree.getLineEndOfPosition(start) };
    return { problems: inOriginal(cell.code, [line]), severity: "warning" };
  }
  const advised = advise(cell.tree, found.slice(0, MAX_ADVISED)).map((problem) => pipeline.explain(cell, problem));
  // An error may come of a lost type, as with `override` in a class whose base is unchecked.
  const isInDoubt = !found.some(isMissing) && dependencies(cell).some(({ isUnchecked }) => isUnchecked);
  const mayRun = pipeline.typecheck === "warn" || isInDoubt || (await checker.passesWithFewerDeclarations(cell, found));
  return {
    problems: inOriginal(cell.code, [...advised, ...found.slice(MAX_ADVISED)]),
    severity: mayRun ? "warning" : "error",
  };
}
