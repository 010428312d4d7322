import { nameNodeOf } from "../../cell/declarations.ts";
import { bindingFor } from "../../checker/bind.ts";
import { type Problem, withCode } from "../../checker/problems.ts";
import type { Underline } from "../../common/editor-help.ts";
import { messageOf } from "../../common/errors.ts";
import type { Section } from "../../state/model.ts";
import type { NameTable } from "../../state/name-table.ts";
import { judgeCharts } from "../pipeline/judge-charts.ts";
import { judgeSyntax, judgeTypes } from "../pipeline/judge-section.ts";
import type { DocumentModel, ReadCell } from "./document-model.ts";
import type { Workspace } from "./workspace.ts";

const MAX_UNDERLINES = 100;

/** What a run from the top would say of a cell. `kernel` has the names that have really run. */
export async function underlinesFor(
  read: ReadCell,
  { workspace, layout }: DocumentModel,
  kernel: NameTable,
): Promise<Underline[]> {
  if (read.refusal) return [{ severity: "error", message: read.refusal, start: 0, end: 1 }];
  const underlines = read.commands.flatMap((line): Underline[] => {
    try {
      layout.effectsOf(line, read.surroundings);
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
  { pipeline, stage }: ReadCell,
  section: Section,
  workspace: Workspace,
): Promise<Underline[]> {
  const { cell } = section;
  const syntax = judgeSyntax(cell);
  if (syntax.severity === "error") return syntax.problems.map((problem) => toUnderline(problem, "error"));

  const hints = cell.imports
    .filter(({ text }) => workspace.uninstalled.has(text))
    .map((literal): Underline => ({
      severity: "hint",
      message: `${literal.text} is not installed yet, so what it exports is \`any\`. Running the cell fetches it.`,
      start: cell.code.toOriginal(literal.getStart()),
      end: cell.code.toOriginal(literal.end),
    }));
  if (pipeline.typecheck === "off" || cell.tree.statements.length === 0) return hints;
  workspace.enter(stage);
  const { problems, severity } = await judgeTypes(pipeline, section);
  const misfits = (await judgeCharts(pipeline, section)).map((problem) => toUnderline(problem, "warning"));
  if (severity === "none") return [...misfits, ...hints];
  const isOfAbsent = ({ start, code }: Problem): boolean =>
    hints.some((hint) => hint.start === start) || (workspace.uninstalled.size > 0 && NEEDS_PACKAGE.has(code));
  return [
    ...problems.filter((problem) => !isOfAbsent(problem)).map((problem) => toUnderline(problem, severity)),
    ...misfits,
    ...hints,
  ];
}

function toUnderline({ code, message, start, end, advice }: Problem, severity: Underline["severity"]): Underline {
  return { severity, message: `${withCode({ code, message })}${advice ? `\n${advice}` : ""}`, start, end };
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

function brokenUnderlines({ rechecks, sections: [section], surroundings }: ReadCell): Underline[] {
  if (!section || surroundings.typecheck === "off") return [];
  const { bindings, code } = section.cell;
  return (rechecks?.broken ?? []).map(({ cause, message }) => {
    const start = code.toOriginal(nameNodeOf(bindings.get(cause))?.getStart() ?? 0);
    return { severity: "warning", message, start, end: start + cause.length };
  });
}
