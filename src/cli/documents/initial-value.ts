import ts from "typescript";
import { programOf } from "../../checker/language-service.ts";
import type { TypedCell } from "../../common/editor-help.ts";
import { UserError } from "../../common/errors.ts";
import type { DocumentModel, ReadCell } from "../../engine/document/document-model.ts";

/**
 * The cells, with the first top-level variable of this name starting as the first of `values` that its type allows.
 * Nothing if there is no such variable.
 */
export async function withInitialValue(
  typed: DocumentModel,
  cells: TypedCell[],
  name: string,
  values: string[],
): Promise<TypedCell[] | undefined> {
  const { checker } = typed.workspace;
  const read = async (all: TypedCell[]): Promise<ReadCell[]> => (await typed.walk(all, () => undefined, {})).cells;
  const declaring = (await read(cells)).find((cell) => declarationIn(cell, name));
  const [section] = declaring?.sections ?? [];
  const node = declaring && declarationIn(declaring, name);
  if (!declaring || !section || !node) return undefined;
  if (!ts.isIdentifier(node.name) || !ts.isVariableStatement(node.parent.parent)) {
    throw new UserError(`'${name}' is part of a pattern or a loop, and has no initial value of its own`);
  }
  typed.workspace.enter(declaring.stage);
  const type = await checker.examine(section.cell, (service) => {
    const types = programOf(service).getTypeChecker();
    const own = types.getTypeAtLocation(node.name);
    // `const size = 3` may become any number.
    const wider = types.getWidenedType(types.getBaseTypeOfLiteralType(own));
    return node.type?.getText() ?? types.typeToString(wider, undefined, ts.TypeFormatFlags.NoTruncation);
  });

  const { text, id } = declaring;
  const [start, end] = [node.getStart(), node.end].map(section.cell.code.toOriginal) as [number, number];
  for (const value of values) {
    const declaration = `${name}: ${type} = ${value}`;
    // What follows stays on its line.
    const missing = text.slice(start, end).split("\n").length - declaration.split("\n").length;
    const edited = text.slice(0, start) + declaration + "\n".repeat(Math.max(0, missing)) + text.slice(end);
    const tried = cells.map((cell) => (cell.id === id ? { id, text: edited } : cell));
    const cell = (await typed.walk(tried, () => undefined, { at: id })).cells.at(-1)?.sections[0]?.cell;
    const problems = cell ? await checker.problems(cell) : [];
    const isInside = (at: number): boolean => at >= start && at < start + declaration.length;
    if (!problems.some((problem) => isInside(cell?.code.toOriginal(problem.start) ?? -1))) return tried;
  }
  throw new UserError(`the value does not fit the type of '${name}', which is ${type.replace(/\s+/g, " ")}`);
}

function declarationIn({ sections: [section] }: ReadCell, name: string): ts.VariableDeclaration | undefined {
  const declared = section?.cell.declares.get(name);
  return declared?.hasValue ? declared.nodes.find(ts.isVariableDeclaration) : undefined;
}
