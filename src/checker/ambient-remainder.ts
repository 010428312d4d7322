import { resolve } from "pathe";
import ts from "typescript";
import { walk } from "../cell/syntax.ts";
import { type BoundCell, isAmbient } from "./bind.ts";

const { SymbolFlags: Flags, SyntaxKind: Kind } = ts;

/** One declaration in a `declare global` or `declare module`, or such a block itself. */
interface Part {
  node: ts.Node;
  name: string;
  parts: Part[];
  /** For a block, every name in it. */
  outline?: string;
}

/** What each kind of declaration is, and what cannot share its name. Any other kind is a property. */
const RULES: { [K in ts.SyntaxKind]?: [is: ts.SymbolFlags, excludes: ts.SymbolFlags] } = {
  [Kind.VariableDeclaration]: [Flags.Variable, Flags.Value],
  [Kind.FunctionDeclaration]: [Flags.Function, Flags.FunctionExcludes],
  [Kind.ClassDeclaration]: [Flags.Class, Flags.ClassExcludes],
  [Kind.InterfaceDeclaration]: [Flags.Interface, Flags.InterfaceExcludes],
  [Kind.TypeAliasDeclaration]: [Flags.TypeAlias, Flags.TypeAliasExcludes],
  [Kind.EnumDeclaration]: [Flags.RegularEnum, Flags.RegularEnumExcludes],
  [Kind.ModuleDeclaration]: [Flags.None, Flags.None],
};

const partsByCell = new WeakMap<BoundCell, Part[]>();

/** The code of a cell's ambient statements, less what `later` cells declare again. It is undefined if that is nothing. */
export function ambientRemainder(cell: BoundCell, later: BoundCell[]): string | undefined {
  return remainderOfAll(blocksOf(cell), later.flatMap(blocksOf));
}

function remainderOfAll(parts: Part[], later: Part[]): string | undefined {
  const remainders = parts.map((part) => remainderOf(part, later));
  if (remainders.every((text) => text === undefined)) return undefined;
  return parts.map(({ node }, index) => remainders[index] ?? textOf(node)).join("");
}

function remainderOf(part: Part, later: Part[]): string | undefined {
  const namesakes = later.filter(({ name }) => name === part.name);
  if (namesakes.some((each) => replaces(each, part))) return "";
  const { node, parts } = part;
  const mergers = namesakes.filter((each) => ts.isModuleDeclaration(each.node) === ts.isModuleDeclaration(node));
  const inner = remainderOfAll(
    parts,
    mergers.flatMap((each) => each.parts),
  );
  if (inner === undefined) return undefined;
  const isNeededEmpty = ts.isClassDeclaration(node) || (ts.isInterfaceDeclaration(node) && node.heritageClauses);
  if (inner === "" && !isNeededEmpty) return "";
  const { text } = node.getSourceFile();
  return `${text.slice(node.pos, childrenOf(node)?.pos)}${inner}\n}\n`;
}

function replaces(later: Part, earlier: Part): boolean {
  // A block with the very same names is an edit of the other, even where the two would merge.
  if (later.outline !== undefined) return later.outline === earlier.outline;
  const [a, b] = [later.node, earlier.node];
  if (a.kind === b.kind && isOverload(a) && isOverload(b)) return parametersOf(a) === parametersOf(b);
  if (ts.isAccessor(a) && ts.isAccessor(b)) return a.kind === b.kind;
  if (ts.isInterfaceDeclaration(a) && ts.isInterfaceDeclaration(b)) return !haveSameTypeParameters(a, b);
  if (ts.isEnumDeclaration(a) && ts.isEnumDeclaration(b)) return !continues(a, b);
  const [ofLater, ofEarlier] = [RULES[a.kind], RULES[b.kind]];
  return ofLater && ofEarlier ? (ofLater[1] & ofEarlier[0]) !== 0 : true;
}

function isOverload(node: ts.Node): node is ts.SignatureDeclaration {
  return ts.isFunctionLike(node) && !ts.isAccessor(node);
}

function parametersOf({ parameters }: ts.SignatureDeclaration): string {
  return parameters.map(({ type }) => type?.getText().replace(/\s/g, "")).join();
}

/** Either may leave out a constraint, a default, or a parameter that has a default. */
function haveSameTypeParameters(a: ts.InterfaceDeclaration, b: ts.InterfaceDeclaration): boolean {
  const agree = (x?: ts.Node, y?: ts.Node): boolean => !x || !y || x.getText() === y.getText();
  const isMatched = (own: ts.TypeParameterDeclaration, other?: ts.TypeParameterDeclaration): boolean =>
    other
      ? agree(own.name, other.name) && agree(own.constraint, other.constraint) && agree(own.default, other.default)
      : own.default !== undefined;
  const fits = (one: ts.InterfaceDeclaration, other: ts.InterfaceDeclaration): boolean =>
    one.typeParameters?.every((own, index) => isMatched(own, other.typeParameters?.[index])) ?? true;
  return fits(a, b) && fits(b, a);
}

/** Whether one enum can add to the other. */
function continues(later: ts.EnumDeclaration, earlier: ts.EnumDeclaration): boolean {
  const taken = new Set(earlier.members.map(nameOf));
  return later.members[0]?.initializer !== undefined && !later.members.some((member) => taken.has(nameOf(member)));
}

function blocksOf(cell: BoundCell): Part[] {
  const blocks =
    partsByCell.get(cell) ??
    cell.tree.statements.filter(isAmbient).map((node) => {
      const target = ts.isImportDeclaration(node) ? node.moduleSpecifier : (node as ts.ModuleDeclaration).name;
      const specifier = ts.isStringLiteral(target) ? target.text : "";
      const name = ts.isExternalModuleNameRelative(specifier) ? resolve(cell.directory, specifier) : specifier;
      return { node, name, parts: partsOf(node), outline: outlineOf(node) };
    });
  partsByCell.set(cell, blocks);
  return blocks;
}

function outlineOf(block: ts.Statement): string {
  const names = [Kind[block.kind]];
  walk(block, (node) => {
    const { name } = node as ts.NamedDeclaration;
    if (name && node !== block) names.push(name.getText());
    return !ts.isTypeNode(node) && !ts.isParameter(node);
  });
  return names.join(" ");
}

function partsOf(parent: ts.Node): Part[] {
  const nodes = [...(childrenOf(parent) ?? [])].flatMap((node) =>
    ts.isVariableStatement(node) ? [...node.declarationList.declarations] : [node],
  );
  return nodes.map((node) => ({ node, name: nameOf(node), parts: partsOf(node) }));
}

function childrenOf(node: ts.Node): ts.NodeArray<ts.Node> | undefined {
  if (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node)) return node.members;
  if (ts.isModuleBlock(node)) return node.statements;
  return ts.isModuleDeclaration(node) && node.body ? childrenOf(node.body) : undefined;
}

function nameOf(node: ts.Node): string {
  const { name } = node as ts.NamedDeclaration;
  // Signatures have no name, and are told apart by their parameters.
  if (!name) return ts.isFunctionLike(node) ? `(${node.kind})` : node.getText();
  const own = "text" in name ? name.text : name.getText();
  if (ts.isModuleDeclaration(node) && node.body && ts.isModuleDeclaration(node.body)) {
    return `${own}.${nameOf(node.body)}`;
  }
  return ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Static ? `static ${own}` : own;
}

/** With its documentation. One variable of several gets a statement of its own. */
function textOf(node: ts.Node): string {
  if (!ts.isVariableDeclaration(node)) return `${node.getFullText()}\n`;
  const { declarations, parent: statement } = node.parent as ts.VariableDeclarationList;
  return `${node.getSourceFile().text.slice(statement.pos, declarations.pos)} ${node.getText()};\n`;
}
