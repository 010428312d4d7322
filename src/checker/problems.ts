import ts from "typescript";
import type { Edited } from "../cell/edits.ts";
import { isDeferred } from "../cell/scopes.ts";
import { syntaxErrors, walk } from "../cell/syntax.ts";
import { SUFFIX } from "../common/compiled-code.ts";
import { programOf } from "./language-service.ts";

/** A compile error, by offsets into the code that was checked. */
export interface Problem {
  code: number;
  message: string;
  start: number;
  end: number;
  /** The way out, where the message does not name it. */
  advice?: string | undefined;
}

const USED_BEFORE_ASSIGNED = 2454;

export function syntaxProblems(file: ts.SourceFile): Problem[] {
  return syntaxErrors(file).map(toProblem);
}

export function typeProblems(service: ts.LanguageService, file: ts.SourceFile): Problem[] {
  const checker = programOf(service).getTypeChecker();
  return service
    .getSemanticDiagnostics(file.fileName)
    .filter(({ category }) => category === ts.DiagnosticCategory.Error)
    .map(toProblem)
    .filter(({ code, start }) => code !== USED_BEFORE_ASSIGNED || !mayBeAssignedElsewhere(checker, file, start));
}

/** Such as `TS2322: Type 'string' is not…`. A problem that is not the compiler's has the code 0. */
export function withCode({ code, message }: Pick<Problem, "code" | "message">): string {
  return code === 0 ? message : `TS${code}: ${message}`;
}

/** Problems by offsets into the text that was edited to give the code. */
export function inOriginal({ toOriginal }: Edited, problems: Problem[]): Problem[] {
  return problems.map((problem) => ({ ...problem, start: toOriginal(problem.start), end: toOriginal(problem.end) }));
}

export function isMissing({ message }: Problem): boolean {
  return /^(?:Cannot find name|No value exists in scope|'_' refers to a UMD global)/.test(message);
}

/** Whether more declarations might mend it. Fewer never would. */
export function isOfAbsence(problem: Problem): boolean {
  return isMissing(problem) || /^Property '[^']*' does not exist/.test(problem.message);
}

/** The names that problems say cannot be found. */
export function missingNames(file: ts.SourceFile, problems: Problem[]): string[] {
  return problems.filter(isMissing).map(({ start, end }) => file.text.slice(start, end));
}

export function toProblem({ code, messageText, start = 0, length = 0 }: ts.Diagnostic): Problem {
  const message = withoutCellFiles(ts.flattenDiagnosticMessageText(messageText, "\n"));
  return { code, message, start, end: start + length };
}

/** The files that cells are checked in have names that would mean nothing to their author. */
export function withoutCellFiles(text: string): string {
  return text.replace(/import\("[^"]*(tsnb-cell-\d+|\/\.tsnb\/[^"]*)"\)\./g, "").replaceAll(SUFFIX, "");
}

/** The compiler looks for assignments in the variable's own cell alone. */
function mayBeAssignedElsewhere(checker: ts.TypeChecker, file: ts.SourceFile, offset: number): boolean {
  const use = nodeAt(file, offset);
  const declaration = checker.getSymbolAtLocation(use)?.valueDeclaration;
  if (!declaration || isDeferred(declaration)) return false;
  return declaration.getSourceFile() !== file || isDeferred(use);
}

export function nodeAt(file: ts.SourceFile, offset: number): ts.Node {
  let innermost: ts.Node = file;
  walk(file, (node) => {
    const holds = node.pos <= offset && offset < node.end;
    if (holds) innermost = node;
    return holds;
  });
  return innermost;
}
