import ts from "typescript";
import {
  bare,
  boundNames,
  hasModifier,
  hoistedVariables,
  holds,
  isPrimitiveLiteral,
  isTypeDeclaration,
  isVar,
} from "./syntax.ts";

export type DeclarationKind =
  "import" | "type" | "interface" | "enum" | "namespace" | "class" | "function" | "const" | "let" | "var" | "declare";

/** Values and types have separate names. A class or an enum takes the name in both. */
export type Space = "value" | "type";

export interface Declared {
  name: string;
  kind: DeclarationKind;
  spaces: Space[];
  /** False for types, and for `declare`d names, which stand for real globals. */
  hasValue: boolean;
  /** More than one where overloads or merged declarations share the name. */
  nodes: ts.Node[];
  /** Statements such as `f.calls = 0`, which TypeScript counts as part of a function's declaration. */
  additions: ts.Node[];
}

/** The names that a cell declares at its top level. */
export function findDeclarations(file: ts.SourceFile): Map<string, Declared> {
  const found = new Map<string, Declared>();
  const add = ({ text: name }: ts.Identifier, node: ts.Node, kind: DeclarationKind, hasValue: boolean): void => {
    if (!name) return;
    const declared = found.get(name) ?? { name, kind, hasValue, spaces: [], nodes: [], additions: [] };
    if (!declared.hasValue) [declared.kind, declared.hasValue] = [kind, hasValue];
    declared.nodes.push(node);
    declared.spaces = [...new Set([...declared.spaces, ...spacesOf(node, kind, hasValue)])];
    found.set(name, declared);
  };
  const addVariable = (node: ts.VariableDeclaration, kind: DeclarationKind): void => {
    const ambient = isAmbient(node.parent.parent);
    for (const name of boundNames(node.name)) add(name, node, ambient ? "declare" : kind, !ambient);
  };

  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) {
      for (const { local, node, typeOnly } of importedNames(statement)) add(local, node, "import", !typeOnly);
    } else if (ts.isVariableStatement(statement) && !isVar(statement.declarationList)) {
      const { flags, declarations } = statement.declarationList;
      for (const node of declarations) addVariable(node, flags & ts.NodeFlags.Constant ? "const" : "let");
    } else {
      const kind = NAMED_KINDS[statement.kind];
      const name = kind && ts.getNameOfDeclaration(statement as ts.DeclarationStatement);
      if (!name || !ts.isIdentifier(name) || statement.flags & ts.NodeFlags.GlobalAugmentation) continue;
      add(name, statement, isAmbient(statement) ? "declare" : kind, makesValue(statement));
    }
  }
  for (const node of hoistedVariables(file)) addVariable(node, "var");
  for (const statement of file.statements) {
    const owner = found.get(nameAddedTo(statement) ?? "");
    if (owner && (owner.kind === "function" || functionValue(owner))) owner.additions.push(statement);
  }
  return found;
}

/** What an import stands for is only known once its module has been read. Until then it takes both. */
function spacesOf(node: ts.Node, kind: DeclarationKind, hasValue: boolean): Space[] {
  if (kind === "import" && !hasValue) return ["type"];
  if (kind === "import" || ts.isClassDeclaration(node) || ts.isEnumDeclaration(node)) return ["value", "type"];
  const isType = ts.isModuleDeclaration(node) ? !(node.body && makesValue(node.body)) : isTypeDeclaration(node);
  return [isType ? "type" : "value"];
}

function nameAddedTo(statement: ts.Statement): string | undefined {
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return undefined;
  const { left, operatorToken } = statement.expression;
  const isMember = operatorToken.kind === ts.SyntaxKind.EqualsToken && ts.isPropertyAccessExpression(left);
  return isMember && ts.isIdentifier(left.expression) ? left.expression.text : undefined;
}

const NAMED_KINDS: Partial<Record<ts.SyntaxKind, DeclarationKind>> = {
  [ts.SyntaxKind.TypeAliasDeclaration]: "type",
  [ts.SyntaxKind.InterfaceDeclaration]: "interface",
  [ts.SyntaxKind.EnumDeclaration]: "enum",
  [ts.SyntaxKind.ModuleDeclaration]: "namespace",
  [ts.SyntaxKind.ClassDeclaration]: "class",
  [ts.SyntaxKind.FunctionDeclaration]: "function",
  [ts.SyntaxKind.ImportEqualsDeclaration]: "var",
};

function isAmbient(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.DeclareKeyword);
}

function makesValue(node: ts.Node): boolean {
  if (isAmbient(node) || isTypeDeclaration(node)) return false;
  if (ts.isModuleDeclaration(node)) return node.body !== undefined && makesValue(node.body);
  return !ts.isModuleBlock(node) || node.statements.some(makesValue);
}

export interface ImportSource {
  specifier: string;
  imported: string;
}

export interface ImportedName {
  local: ts.Identifier;
  /** The export's name, or `*` for the whole module. */
  imported: string;
  node: ts.Node;
  typeOnly: boolean;
}

export function importedNames({ importClause: clause }: ts.ImportDeclaration): ImportedName[] {
  if (!clause) return [];
  const typeOnly = clause.phaseModifier === ts.SyntaxKind.TypeKeyword;
  const names = clause.name ? [{ local: clause.name, imported: "default", node: clause as ts.Node, typeOnly }] : [];
  const bindings = clause.namedBindings;
  if (!bindings) return names;
  if (ts.isNamespaceImport(bindings)) {
    return [...names, { local: bindings.name, imported: "*", node: bindings, typeOnly }];
  }
  const named = bindings.elements.map((node) => ({
    local: node.name,
    imported: (node.propertyName ?? node.name).text,
    node,
    typeOnly: typeOnly || node.isTypeOnly,
  }));
  return [...names, ...named];
}

/** Whether running a declaration again gives as good a value as the first time: true of code, not of data. */
export function isCodeOnly(declared: Declared): boolean {
  const { kind, nodes } = declared;
  if (kind === "namespace") {
    return !nodes.some((node) =>
      holds(
        node,
        (inner) =>
          ts.isVariableStatement(inner) &&
          ts.isModuleBlock(inner.parent) &&
          !(inner.declarationList.flags & ts.NodeFlags.Const),
      ),
    );
  }
  return kind === "const" ? functionValue(declared) !== undefined : !isMutable(declared);
}

export function isMutable({ kind }: Declared): boolean {
  return kind === "let" || kind === "var";
}

export function isVariable(declared: Declared): boolean {
  return declared.kind === "const" || isMutable(declared);
}

/** The function or class that a variable starts as. */
export function functionValue({ nodes }: Declared): ts.Expression | undefined {
  const initializer = nodes.find(ts.isVariableDeclaration)?.initializer;
  const value = initializer && bare(initializer);
  return value && (ts.isFunctionLike(value) || ts.isClassExpression(value)) ? value : undefined;
}

/** The class that a declaration is, in either of its spellings. */
export function classOf(declared: Declared): ts.ClassLikeDeclaration | undefined {
  return [...declared.nodes, functionValue(declared)].find((node) => node !== undefined && ts.isClassLike(node));
}

/** The members in which a class keeps values of its own, apart from its instances. Literal constants are none. */
export function staticStateOf({ members }: ts.ClassLikeDeclaration): ts.ClassElement[] {
  const isConstant = (member: ts.PropertyDeclaration): boolean =>
    hasModifier(member, ts.SyntaxKind.ReadonlyKeyword) && isPrimitiveLiteral(member.initializer);
  return members.filter(
    (member) =>
      ts.isClassStaticBlockDeclaration(member) ||
      (ts.isPropertyDeclaration(member) && hasModifier(member, ts.SyntaxKind.StaticKeyword) && !isConstant(member)),
  );
}

/** What an imported name stands for. */
export function importOf({ nodes: [node] }: Declared): ImportSource | undefined {
  const statement = ts.findAncestor(node, ts.isImportDeclaration);
  const imported = statement && importedNames(statement).find((entry) => entry.node === node)?.imported;
  return imported === undefined
    ? undefined
    : { specifier: (statement?.moduleSpecifier as ts.StringLiteral).text, imported };
}

/** Where a declaration first spells its name. */
export function nameNodeOf(declared: Declared | undefined): ts.Node | undefined {
  const [node] = declared?.nodes ?? [];
  if (node && ts.isVariableDeclaration(node)) return boundNames(node.name).find(({ text }) => text === declared?.name);
  return node && ts.getNameOfDeclaration(node as ts.Declaration);
}
