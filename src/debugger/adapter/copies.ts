/** Works out which code that was made without hooks can be made again with them, and nothing be lost. */
import ts from "typescript";
import { classOf, type Declared, functionValue } from "../../cell/declarations.ts";
import { Edits } from "../../cell/edits.ts";
import { bare, hasModifier, holds, isCall, isPrimitiveLiteral, isTypeDeclaration, parse } from "../../cell/syntax.ts";

/** Text whose result is a copy of a function or class, with all of that in its place. Nothing if there can be none. */
export function copyOf(declared: Declared): string | undefined {
  const made = classOf(declared);
  if (made) return canCopy(made) ? classAlone(made) : undefined;
  const node = declared.nodes.findLast(ts.isFunctionDeclaration) ?? (functionValue(declared) && declared.nodes[0]);
  if (!node || !declared.hasValue) return undefined;
  const edits = alone(node);
  // There is room, since a keyword was there.
  if (ts.isVariableDeclaration(node)) edits.replace(node.parent.getStart(), node.parent.getStart() + 3, "let");
  return `${edits.apply().text}\n;${declared.name}`;
}

function alone(node: ts.Node, start = node.getStart()): Edits {
  const { text } = node.getSourceFile();
  const edits = new Edits(text.slice(0, node.end));
  const keyword = ts.isVariableDeclaration(node) ? node.parent.getStart() : start;
  edits.blank(0, keyword);
  if (keyword < start) edits.blank(keyword + 3, start);
  return edits;
}

/** A private name belongs to the one class that declared it. Decorators and computed names would run again. */
function canCopy(made: ts.ClassLikeDeclaration): boolean {
  const evaluated = [...(made.heritageClauses ?? []), ...made.members.map(({ name }) => name)];
  const runsCode = evaluated.some((node) => node && holds(node, isCall));
  return !runsCode && !holds(made, (node) => ts.isPrivateIdentifier(node) || ts.isDecorator(node));
}

/** With no name, so that `new Box()` in a method means the notebook's class, and with none of its static state. */
function classAlone(made: ts.ClassLikeDeclaration): string {
  const keyword = made.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword) as ts.Node;
  const edits = alone(made, keyword.getStart());
  const end = made.name?.end ?? keyword.end;
  edits.replace(keyword.getStart(), end, "(class".padEnd(end - keyword.getStart()));
  for (const member of made.members) {
    const isState =
      ts.isClassStaticBlockDeclaration(member) ||
      (ts.isPropertyDeclaration(member) && hasModifier(member, ts.SyntaxKind.StaticKeyword));
    if (isState) edits.blank(member.getStart(), member.end);
  }
  return `${edits.apply().text})`;
}

/** Whether evaluating a module again changes nothing: it has only functions, types and literal constants. */
export function isStateless(path: string, text: string): boolean {
  const isInert = ({ initializer }: ts.VariableDeclaration): boolean =>
    initializer !== undefined && (ts.isFunctionLike(bare(initializer)) || isPrimitiveLiteral(bare(initializer)));
  return parseModule(path, text).statements.every((statement) => {
    if (ts.isVariableStatement(statement)) {
      const { flags, declarations } = statement.declarationList;
      return (flags & ts.NodeFlags.Const) !== 0 && declarations.every(isInert);
    }
    const isModuleSyntax = ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement);
    return isModuleSyntax || ts.isFunctionDeclaration(statement) || isTypeDeclaration(statement);
  });
}

export function parseModule(path: string, text: string): ts.SourceFile {
  return parse(text, path.endsWith("x") ? ts.ScriptKind.TSX : ts.ScriptKind.TS);
}
