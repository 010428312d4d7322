import ts from "typescript";
import { programOf } from "../../checker/language-service.ts";
import type { TypedCell } from "../../common/editor-help.ts";
import { UserError } from "../../common/errors.ts";
import type { DocumentModel, ReadCell } from "../../engine/document/document-model.ts";

/** Gives a value the type of some code, which it does not run. */
const TYPED_LIKE = "<T,>(_: () => Promise<T>, value: NoInfer<T>) => value";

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
  const { type, members } = await checker.examine(section.cell, (service) => {
    const types = programOf(service).getTypeChecker();
    const own = types.getTypeAtLocation(node.name);
    // `const size = 3` may become any number, but `const mode = defaults.mode` only another mode.
    const isChoice = own.isUnion() && !own.types.some((each) => each.isLiteral() && each.freshType === each);
    const wider = types.getWidenedType(isChoice ? own : types.getBaseTypeOfLiteralType(own));
    return {
      type: node.type?.getText() ?? types.typeToString(wider, undefined, ts.TypeFormatFlags.NoTruncation),
      members: enumMembersOf(node.type ? own : wider),
    };
  });

  const { text, id } = declaring;
  const { toOriginal } = section.cell.code;
  const [start, end] = [toOriginal(node.getStart()), toOriginal(node.end)];
  /** The cells with this declaration, if it compiles. */
  async function withDeclaration(declaration: string): Promise<TypedCell[] | undefined> {
    // What follows stays on its line.
    const missing = text.slice(start, end).split("\n").length - declaration.split("\n").length;
    const edited = text.slice(0, start) + declaration + "\n".repeat(Math.max(0, missing)) + text.slice(end);
    const tried = cells.map((cell) => (cell.id === id ? { id, text: edited } : cell));
    const cell = (await typed.walk(tried, () => undefined, { at: id })).cells.at(-1)?.sections[0]?.cell;
    const problems = cell ? await checker.problems(cell) : [];
    const isInside = (at: number): boolean => at >= start && at < start + declaration.length;
    return problems.some((problem) => isInside(cell?.code.toOriginal(problem.start) ?? -1)) ? undefined : tried;
  }

  // In `const options = defaults`, the cell may have no name for the type, or another type by that name.
  const original = node.type ? undefined : node.initializer && text.slice(toOriginal(node.initializer.getStart()), end);
  const isNameless =
    original !== undefined &&
    !(await withDeclaration(`${name}: ${type} = ${original}`)) &&
    (await withDeclaration(`${name} = ${original}`));
  const declare = (value: string): string =>
    isNameless ? `${name} = (${TYPED_LIKE})(async () => (${original}), ${value})` : `${name}: ${type} = ${value}`;
  const named = members.filter((spellings) => spellings.some((each) => values.includes(each)));
  for (const value of [...values, ...named.map(([own]) => `${own} as never`)]) {
    const tried = await withDeclaration(declare(value));
    if (tried) return tried;
  }
  throw new UserError(`the value does not fit the type of '${name}', which is ${type.replace(/\s+/g, " ")}`);
}

/** Each one's value and name, as literals. `--set mode=dark` may give either, and `"dark"` alone would not compile. */
function enumMembersOf(type: ts.Type): [value: string, name: string][] {
  return (type.isUnion() ? type.types : [type]).flatMap((each) =>
    each.isLiteral() && each.flags & ts.TypeFlags.EnumLiteral
      ? [[JSON.stringify(each.value), JSON.stringify(each.symbol.name)]]
      : [],
  );
}

function declarationIn({ sections: [section] }: ReadCell, name: string): ts.VariableDeclaration | undefined {
  const declared = section?.cell.declares.get(name);
  return declared?.hasValue ? declared.nodes.find(ts.isVariableDeclaration) : undefined;
}
