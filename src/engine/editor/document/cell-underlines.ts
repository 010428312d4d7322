import { nameNodeOf } from "../../../cell/declarations.ts";
import { bindingFor } from "../../../checker/bind.ts";
import { inOriginal, type Problem, syntaxProblems } from "../../../checker/problems.ts";
import type { Underline } from "../../../common/editor-help.ts";
import { messageOf } from "../../../common/errors.ts";
import type { Section } from "../../../state/model.ts";
import type { NameTable } from "../../../state/name-table.ts";
import { prepare } from "../../commands/perform.ts";
import { advise, adviseOnSyntax } from "../../errors/advice.ts";
import type { ReadCell } from "./typed-notebook.ts";
import type { Workspace } from "./workspace.ts";

const MAX_UNDERLINES = 100;

/** What a run from the top would say of a cell. `kernel` has the names that have really run. */
export async function underlinesFor(read: ReadCell, workspace: Workspace, kernel: NameTable): Promise<Underline[]> {
  if (read.refusal) return [{ severity: "error", message: read.refusal, start: 0, end: 1 }];
  const underlines = read.commands.flatMap((line): Underline[] => {
    try {
      prepare(line);
      return [];
    } catch (error) {
      return [{ severity: "error", message: messageOf(error), start: line.start, end: line.end }];
    }
  });
  for (const section of read.sections) {
    underlines.push(...(await codeUnderlines(read, section, workspace)), ...kernelUnderlines(section, kernel));
  }
  return [...underlines, ...brokenUnderlines(read)].slice(0, MAX_UNDERLINES);
}

async function codeUnderlines(
  { typecheck }: ReadCell,
  { cell, role }: Section,
  workspace: Workspace,
): Promise<Underline[]> {
  const toUnderlines = (severity: Underline["severity"], problems: Problem[]): Underline[] =>
    inOriginal(cell.code, problems.slice(0, MAX_UNDERLINES)).map(({ code, message, start, end, advice }) => ({
      severity,
      message: `TS${code}: ${message}${advice ? `\n${advice}` : ""}`,
      start,
      end,
    }));
  const syntax = syntaxProblems(cell.tree);
  if (syntax.length > 0 || cell.tree.statements.length === 0) {
    return toUnderlines("error", adviseOnSyntax(cell.tree, syntax));
  }

  const absent = cell.imports.filter(({ text }) => workspace.uninstalled.has(text));
  const hints = absent.map((literal): Underline => ({
    severity: "hint",
    message: `${literal.text} is not installed yet, so what it exports is \`any\`. Running the cell fetches it.`,
    start: cell.code.toOriginal(literal.getStart()),
    end: cell.code.toOriginal(literal.end),
  }));
  if (typecheck === "off") return hints;
  const checker = role === "page" ? workspace.pageChecker : workspace.checker;
  const problems = await checker.problems(cell);
  const mayRun = typecheck === "warn" || (problems.length > 0 && (await checker.passesOnBaseline(cell)));
  const isOfAbsent = ({ start, code }: Problem): boolean =>
    absent.some((literal) => literal.getStart() === start) ||
    (workspace.uninstalled.size > 0 && NEEDS_PACKAGE.has(code));
  return [
    ...toUnderlines(
      mayRun ? "warning" : "error",
      advise(cell.tree, problems.filter((problem) => !isOfAbsent(problem)).slice(0, MAX_UNDERLINES)),
    ),
    ...hints,
  ];
}

/** Errors that only come of `any` standing in for a package: an untyped parameter, type arguments, a JSX runtime. */
const NEEDS_PACKAGE = new Set([2347, 2875, 7006, 7026, 7031]);

function kernelUnderlines({ cell }: Section, kernel: NameTable): Underline[] {
  return cell.references
    .filter((reference) => kernel.versionOf(bindingFor(cell, reference)))
    .map(({ name, node }) => ({
      severity: "warning",
      message: `'${name}' lives only in the kernel: its cell was deleted, or no longer declares it. A run from the top will not find it.`,
      start: cell.code.toOriginal(node.getStart()),
      end: cell.code.toOriginal(node.end),
    }));
}

function brokenUnderlines({ effects, sections: [section], typecheck }: ReadCell): Underline[] {
  if (!section || typecheck === "off") return [];
  const { bindings, code } = section.cell;
  return (effects?.broken ?? []).map(({ cause, message }) => {
    const start = code.toOriginal(nameNodeOf(bindings.get(cause))?.getStart() ?? 0);
    return { severity: "warning", message, start, end: start + cause.length };
  });
}
