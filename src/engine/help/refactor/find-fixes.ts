import ts from "typescript";
import type { BoundCell } from "../../../checker/bind.ts";
import { programOf } from "../../../checker/language-service.ts";
import { isMissing, nodeAt, type Problem, withoutCellFiles } from "../../../checker/problems.ts";
import type { QuestionOn } from "../../../common/editor-help.ts";
import type { CellEdit, Fix } from "../../../common/refactoring.ts";
import { awaitFixes } from "./await-fixes.ts";
import { compilerFixes } from "./compiler-tools.ts";
import { findImports, importFix } from "./import-fixes.ts";
import type { Inquiry } from "./inquiry.ts";
import type { TreeFix } from "./tree-fix.ts";

/** Those of TypeScript's that are offered. scripts/build/compiler-edits.js lists the files that they come from. */
const OFFERED = new Set([
  "spelling",
  "fixMissingMember",
  "fixMissingProperties",
  "fixMissingFunctionDeclaration",
  "fixClassIncorrectlyImplementsInterface",
  "fixClassDoesntImplementInheritedAbstractMember",
  "forgottenThisPropertyAccess",
  "fixAwaitInSyncFunction",
]);
const CANNOT_FIND_NAME = 2304;
const DID_YOU_MEAN_NAME = 2552;
const CANNOT_FIND_NAMESPACE = 2503;
/** A misspelt key, import from a `declare module`, or string, for which TypeScript has a suggestion but no fix. */
const SUGGESTS = new Set([2561, 2724, 2820]);

/** For the errors at the cursor, or else for the first on its line. The likeliest comes first. */
export async function findFixes(inquiry: Inquiry, question: QuestionOn<"fixes">): Promise<Fix[]> {
  const { cells } = await inquiry.document.walk(question.cells, inquiry.pause, { at: question.cell });
  // With all of the notebook's names, since a misspelt one is not among those that the cell mentions.
  const { cell, checker } = (await inquiry.draft(question)).bind(() => true);
  const owners = new Map<string, [id: string, code: BoundCell]>([[cell.tree.fileName, [question.cell, cell]]]);
  for (const { id, sections } of cells) {
    for (const { cell: code } of sections) owners.set(code.tree.fileName, [id, code]);
  }

  const found: TreeFix[] = [];
  for (const problem of problemsAt(await checker.problems(cell), cell.tree, cell.code.toEdited(question.offset))) {
    const own = await checker.examine(cell, (service, tree) => [
      ...awaitFixes(programOf(service).getTypeChecker(), tree, problem),
      ...suggestedFixes(tree, problem),
      ...fromCompiler(programOf(service), tree, problem, question.indent),
    ]);
    const name = cell.tree.text.slice(problem.start, problem.end);
    const lacksName = isMissing(problem) || problem.code === CANNOT_FIND_NAMESPACE;
    const imports = lacksName ? await findImports(inquiry, cells, name) : [];
    found.push(...imports.map((source) => importFix(cell, name, source)), ...own);
  }

  const fixes = new Map<string, Fix>();
  for (const { title, changes } of found) {
    const edits = changes.flatMap(({ file, start, end, text }): CellEdit[] => {
      const [id, owner] = owners.get(file) ?? [];
      if (id === undefined || !owner) return [];
      return [{ cell: id, start: owner.code.toOriginal(start), end: owner.code.toOriginal(end), text }];
    });
    // A fix for a file or a package is left out.
    if (edits.length === changes.length && edits.length > 0) fixes.set(title, { title, edits });
  }
  return [...fixes.values()];
}

function problemsAt(problems: Problem[], tree: ts.SourceFile, offset: number): Problem[] {
  const here = problems.filter(({ start, end }) => start <= offset && offset <= end);
  const lineOf = (at: number): number => tree.getLineAndCharacterOfPosition(at).line;
  return here.length > 0 ? here : problems.filter(({ start }) => lineOf(start) === lineOf(offset)).slice(0, 1);
}

function suggestedFixes(tree: ts.SourceFile, problem: Problem): TreeFix[] {
  const file = tree.fileName;
  const { start, end, message } = problem;
  const meant = SUGGESTS.has(problem.code) ? /Did you mean (?:to write )?'(.*)'\?$/.exec(message)?.[1] : undefined;
  if (!meant) return [];
  const title = `Change spelling to '${meant.replace(/^"|"$/g, "")}'`;
  if (!meant.startsWith('"')) {
    const key = /^[\p{ID_Continue}$]+$/u.test(meant) ? meant : JSON.stringify(meant);
    const isShorthand = ts.isShorthandPropertyAssignment(nodeAt(tree, start).parent);
    return [
      { title, changes: [{ file, start, end: isShorthand ? start : end, text: isShorthand ? `${key}: ` : key }] },
    ];
  }
  // The error may underline the name that the string is given to.
  const blamed = nodeAt(tree, start);
  const value = ts.isStringLiteralLike(blamed) ? blamed : (blamed.parent as ts.VariableDeclaration).initializer;
  if (!value || !ts.isStringLiteralLike(value)) return [];
  return [{ title, changes: [{ file, start: value.getStart(), end: value.end, text: meant }] }];
}

function fromCompiler(program: ts.Program, tree: ts.SourceFile, problem: Problem, indent?: string): TreeFix[] {
  // A checker only says "Did you mean" for the first ten unknown names.
  const codes = problem.code === CANNOT_FIND_NAME ? [DID_YOU_MEAN_NAME, problem.code] : [problem.code];
  return codes
    .flatMap((code) => compilerFixes(program, tree, { ...problem, code }, indent))
    .filter(({ fixName }) => OFFERED.has(fixName))
    .sort((a, b) => Number(b.fixName === "spelling") - Number(a.fixName === "spelling"))
    .map(({ description, changes }) => ({
      title: withoutCellFiles(description),
      changes: changes.flatMap(({ fileName: file, textChanges }) =>
        textChanges
          // A cell needs no import for what another one exports.
          .filter(({ newText }) => !/^\s*import .*tsnb-cell-\d+/.test(newText))
          .map(({ span: { start, length }, newText }) => ({
            file,
            start,
            end: start + length,
            text: withoutCellFiles(newText),
          })),
      ),
    }));
}
