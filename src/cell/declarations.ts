import ts from "typescript";
import { boundNames, hasModifier, hoistedVariables, holds, isVar } from "./syntax.ts";

export type DeclarationKind =
  "import" | "type" | "interface" | "enum" | "namespace" | "class" | "function" | "const" | "let" | "var" | "declare";

export interface Declared {
  name: string;
  kind: DeclarationKind;
  /** False for types, and for `declare`d names, which stand for real globals. */
  hasValue: boolean;
  /** More than one where overloads or merged declarations share the name. */
  nodes: ts.Node[];
}

/** The names that a cell declares at its top level. */
export function findDeclarations(file: ts.SourceFile): Map<string, Declared> {
  const found = new Map<string, Declared>();
  const add = ({ text: name }: ts.Identifier, node: ts.Node, kind: DeclarationKind, hasValue: boolean): void => {
    const earlier = found.get(name);
    const nodes = [...(earlier?.nodes ?? []), node];
    if (name) found.set(name, earlier?.hasValue ? { ...earlier, nodes } : { name, kind, hasValue, nodes });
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
  return found;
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
  if (isAmbient(node) || ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node)) return false;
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
export function isCodeOnly({ kind, nodes }: Declared): boolean {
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
  if (kind !== "const") return kind !== "let" && kind !== "var";
  let value = nodes.find(ts.isVariableDeclaration)?.initializer;
  while (
    value &&
    (ts.isParenthesizedExpression(value) || ts.isAsExpression(value) || ts.isSatisfiesExpression(value))
  ) {
    value = value.expression;
  }
  return value !== undefined && (ts.isFunctionLike(value) || ts.isClassExpression(value));
}

/** What an imported name stands for. */
export function importOf({ nodes: [node] }: Declared): ImportSource | undefined {
  const statement = ts.findAncestor(node, ts.isImportDeclaration);
  const imported = statement && importedNames(statement).find((entry) => entry.node === node)?.imported;
  return imported === undefined
    ? undefined
    : { specifier: (statement?.moduleSpecifier as ts.StringLiteral).text, imported };
}
