import { applyLeniency, scriptKind } from "../../../cell/leniency.ts";
import { parse, syntaxErrors } from "../../../cell/syntax.ts";
import type { QuestionOn } from "../../../common/editor-help.ts";
import type { CellEdit, Formatting } from "../../../common/refactoring.ts";
import type { ReadCell } from "../../document/document-model.ts";
import { formattingOf } from "./compiler-tools.ts";
import type { Inquiry } from "./inquiry.ts";

export async function formatCells(
  { document, pause }: Inquiry,
  { cells, only, indent }: QuestionOn<"format">,
): Promise<Formatting> {
  // Whether `!done` is a command depends on the cells above.
  const walked = await document.walk(cells, pause, { after: only });
  const result: Formatting = { edits: [], unparsed: [] };
  for (const cell of walked.cells.filter(({ id }) => only === undefined || id === only)) {
    await pause();
    const edits = cell.refusal ? undefined : formatCell(cell, indent);
    if (edits) result.edits = result.edits.concat(edits);
    else result.unparsed.push(cell.id);
  }
  return result;
}

function formatCell(cell: ReadCell, indent: string | undefined): CellEdit[] | undefined {
  const { options } = cell.surroundings;
  const edits: CellEdit[] = [];
  for (const [from, to] of betweenCommands(cell)) {
    const code = applyLeniency(cell.text.slice(from, to), { ...options, noImplicitAny: true });
    const tree = parse(code.text, scriptKind(options));
    if (syntaxErrors(tree).length > 0) return undefined;
    for (const { span, newText: text } of formattingOf(tree, indent)) {
      const [start, end] = [from + code.toOriginal(span.start), from + code.toOriginal(span.start + span.length)];
      if (cell.text.slice(start, end) !== text) edits.push({ cell: cell.id, start, end, text });
    }
  }
  return edits;
}

/** The stretches of whole lines that are code. */
function betweenCommands({ text, commands }: ReadCell): [from: number, to: number][] {
  const stretches: [number, number][] = [];
  let from = 0;
  for (const { start, end, body } of commands) {
    stretches.push([from, Math.max(from, text.lastIndexOf("\n", start) + 1)]);
    from = body ? text.length : end;
  }
  return [...stretches, [from, text.length]];
}
