import ts from "typescript";
import { boundNames, hoistedVariables, startsVarScope, walk } from "./syntax.ts";

/** The identifiers that stand for something top-level or global. */
export function freeIdentifiers(root: ts.Node, ignoredScope?: ts.Node): ts.Identifier[] {
  const scopes = new Map<ts.Node, Set<string>>();
  const binds = (scope: ts.Node, name: string): boolean => {
    if (!scopes.has(scope)) {
      scopes.set(scope, new Set([...namesBoundBy(scope), ...typeParameters(scope)].map(({ text }) => text)));
    }
    return scopes.get(scope)?.has(name) ?? false;
  };
  const isLocal = (identifier: ts.Identifier): boolean => {
    for (let child: ts.Node = identifier; !ts.isSourceFile(child.parent); child = child.parent) {
      // A computed method name is outside the method that it names.
      if (!ts.isComputedPropertyName(child) && child.parent !== ignoredScope && binds(child.parent, identifier.text)) {
        return true;
      }
    }
    return false;
  };

  const found: ts.Identifier[] = [];
  walk(root, (node) => {
    if (ts.isIdentifier(node) && isReference(node) && !isLocal(node)) found.push(node);
    return !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node);
  });
  return found;
}

function isReference(node: ts.Identifier): boolean {
  const parent: ts.Node & { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node } = node.parent;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isImportTypeNode(parent) || ts.isConstTypeReference(parent)) return false;
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return !/^[a-z]/.test(node.text);
  return parent.name !== node && parent.propertyName !== node && parent.label !== node;
}

function namesBoundBy(scope: ts.Node): ts.Identifier[] {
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
