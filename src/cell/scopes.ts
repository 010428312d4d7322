import ts from "typescript";
import { boundNames, hoistedVariables, isTypeDeclaration, startsVarScope, walk } from "./syntax.ts";

/** The identifiers that stand for something top-level or global. */
export function freeIdentifiers(root: ts.Node, ignoredScope?: ts.Node): ts.Identifier[] {
  const scopes = new Map<ts.Node, Map<string, ts.Identifier[]>>();
  const binds = (scope: ts.Node, identifier: ts.Identifier): boolean => {
    let names = scopes.get(scope);
    if (!names) {
      scopes.set(scope, (names = new Map()));
      for (const name of [...namesBoundBy(scope), ...typeParameters(scope)]) {
        names.set(name.text, [...(names.get(name.text) ?? []), name]);
      }
    }
    return names.get(identifier.text)?.some(({ parent }) => hides(parent, spaceOf(identifier))) ?? false;
  };
  /** For each operator in a chain such as `a + b + c`, the outermost. Climbing a long chain for each name is slow. */
  const chainTops = new Map<ts.Node, ts.Node>();
  const isLocal = (identifier: ts.Identifier): boolean => {
    for (
      let child: ts.Node = identifier;
      !ts.isSourceFile(child.parent);
      child = chainTops.get(child.parent) ?? child.parent
    ) {
      // A computed method name is outside the method that it names.
      if (
        opensScope(child.parent) &&
        !ts.isComputedPropertyName(child) &&
        child.parent !== ignoredScope &&
        binds(child.parent, identifier)
      ) {
        return true;
      }
    }
    return false;
  };

  const found: ts.Identifier[] = [];
  walk(root, (node) => {
    if (ts.isBinaryExpression(node)) chainTops.set(node, chainTops.get(node.parent) ?? node);
    if (ts.isIdentifier(node) && isReference(node) && !isLocal(node)) found.push(node);
    return !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node);
  });
  return found;
}

/** `namespace` is for the `z` in the type `z.infer<T>`. */
export function spaceOf(node: ts.Identifier): "value" | "type" | "namespace" {
  let name: ts.Node = node;
  while (ts.isQualifiedName(name.parent) || ts.isPropertyAccessExpression(name.parent)) name = name.parent;
  const { parent } = name;
  const isType =
    ts.isTypeReferenceNode(parent) || (ts.isExpressionWithTypeArguments(parent) && ts.isPartOfTypeNode(parent));
  if (!isType) return "value";
  return name === node ? "type" : "namespace";
}

/** A type parameter `T` does not hide a value `T`, nor a parameter `Row` a type `Row`. */
function hides(declaration: ts.Node, space: ReturnType<typeof spaceOf>): boolean {
  if (ts.isClassLike(declaration) || ts.isEnumDeclaration(declaration) || ts.isModuleDeclaration(declaration)) {
    return true;
  }
  const isType = ts.isTypeParameterDeclaration(declaration) || isTypeDeclaration(declaration);
  return space === (isType ? "type" : "value");
}

function opensScope(node: ts.Node): boolean {
  return !ts.isBinaryExpression(node) && !ts.isCallExpression(node) && !ts.isPropertyAccessExpression(node);
}

function isReference(node: ts.Identifier): boolean {
  const parent: ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node } = node.parent;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isImportTypeNode(parent) || ts.isConstTypeReference(parent)) return false;
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return !/^[a-z]/.test(node.text);
  return parent.name !== node && parent.propertyName !== node && parent.label !== node;
}

export function namesBoundBy(scope: ts.Node): ts.Identifier[] {
  if (ts.isFunctionLike(scope)) {
    const own = ts.isFunctionExpression(scope) && scope.name ? [scope.name] : [];
    return [...own, ...variableNames(scope.parameters)];
  }
  if (ts.isBlock(scope) || ts.isModuleBlock(scope)) {
    const hoisted = startsVarScope(scope.parent) ? variableNames(hoistedVariables(scope)) : [];
    return [...hoisted, ...scope.statements.flatMap(lexicalNames)];
  }
  if (ts.isClassLike(scope)) return scope.name ? [scope.name] : [];
  if (ts.isEnumDeclaration(scope)) return scope.members.map(({ name }) => name).filter(ts.isIdentifier);
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap((clause) => clause.statements.flatMap(lexicalNames));
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? boundNames(scope.variableDeclaration.name) : [];
  if (ts.isForStatement(scope) || ts.isForInStatement(scope) || ts.isForOfStatement(scope)) {
    return scope.initializer ? lexicalNames(scope.initializer) : [];
  }
  return [];
}

function lexicalNames(node: ts.Node): ts.Identifier[] {
  if (ts.isVariableStatement(node)) return lexicalNames(node.declarationList);
  if (ts.isVariableDeclarationList(node)) {
    return node.flags & ts.NodeFlags.BlockScoped ? variableNames(node.declarations) : [];
  }
  const { name } = node as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name] : [];
}

function typeParameters(scope: ts.Node): ts.Identifier[] {
  const parameters = ts.isMappedTypeNode(scope)
    ? [scope.typeParameter]
    : (scope as ts.SignatureDeclaration).typeParameters;
  return parameters?.map(({ name }) => name) ?? [];
}

function variableNames(declarations: readonly { name: ts.BindingName }[]): ts.Identifier[] {
  return declarations.flatMap(({ name }) => boundNames(name));
}

/** Whether the code runs only when some function or constructor is called. */
export function isDeferred(node: ts.Node, within?: ts.Node): boolean {
  const defers = (ancestor: ts.Node): boolean | "quit" =>
    ancestor === within ? "quit" : ts.isFunctionLike(ancestor) || ts.isPropertyDeclaration(ancestor);
  return ts.findAncestor(node, defers) !== undefined;
}
