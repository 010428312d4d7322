import ts from "typescript";
import { SCRIPT } from "../common/marks.ts";
import type { Declared } from "../cell/declarations.ts";
import type { Edits } from "../cell/edits.ts";
import { isDeferred } from "../cell/scopes.ts";
import { boundNames, hoistedVariables, isVar } from "../cell/syntax.ts";

export interface Definitions {
  /** Statements for the head of the script. */
  hoisted: string[];
  /** Whether a reference runs while its variable is being made, before it has reached its home. */
  isEarly(reference: ts.Identifier): boolean;
}

/**
 * Leaves each top-level declaration as it is, and follows it with a call that moves the value to the name's home.
 * So a cell that throws has defined just the names whose initialisers ran.
 */
export function addDefinitions(file: ts.SourceFile, declared: Map<string, Declared>, edits: Edits): Definitions {
  const hoisted: string[] = [];
  const makers = new Map<string, ts.Node[]>();
  const isBuilt = (name: string): boolean =>
    declared.get(name)?.nodes.some((node) => ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node)) ?? false;
  const define = (name: string): string =>
    `${SCRIPT}.define("${name}", ${name}, ${declared.get(name)?.kind !== "const"})`;
  const ownNames = (node: ts.VariableDeclaration): string[] =>
    boundNames(node.name)
      .map(({ text }) => text)
      .filter((name) => declared.has(name));
  const made = (name: string, maker: ts.Node): void => void makers.set(name, [...(makers.get(name) ?? []), maker]);

  const defineVariable = (node: ts.VariableDeclaration): void => {
    const names = ownNames(node);
    if (names.length === 0) return;
    if (!ts.isIdentifier(node.name)) for (const name of names) made(name, node.name);
    const calls = names.map(define).join(", ");
    const loop = node.parent.parent;
    if (ts.isForInStatement(loop) || ts.isForOfStatement(loop)) {
      edits.before(loop.statement.getStart(), `{ ${calls}; `);
      edits.after(loop.statement.end, " }");
    } else {
      // An empty pattern is a declarator that declares nothing, so the next initialiser already sees this name.
      edits.after(node.end, `, {} = [${calls}]`);
    }
  };

  for (const statement of file.statements) {
    const built = builtName(statement);
    if (built && isBuilt(built)) {
      made(built, statement);
      edits.after(statement.end, ` ${define(built)};`);
    } else if (ts.isFunctionDeclaration(statement) && statement.name && declared.has(statement.name.text)) {
      hoisted.push(`${define(statement.name.text)};`);
    } else if (ts.isClassDeclaration(statement) && statement.name) {
      edits.after(statement.end, ` ${define(statement.name.text)};`);
    } else if (ts.isVariableStatement(statement) && !isVar(statement.declarationList)) {
      statement.declarationList.declarations.forEach(defineVariable);
    }
  }
  for (const node of hoistedVariables(file)) {
    for (const name of ownNames(node)) hoisted.push(`${SCRIPT}.hoist("${name}");`);
    if (node.initializer || !ts.isVariableStatement(node.parent.parent)) defineVariable(node);
  }

  const isInside = (node: ts.Node, maker: ts.Node): boolean => maker.pos <= node.pos && node.end <= maker.end;
  return {
    hoisted,
    isEarly: (node) =>
      makers.get(node.text)?.some((maker) => isInside(node, maker) && !isDeferred(node, maker)) ?? false,
  };
}

/** The `E` in `(function (E) { … })(E || (E = {}))`, which is how enums and namespaces compile. */
function builtName(statement: ts.Statement): string | undefined {
  if (!ts.isExpressionStatement(statement) || !ts.isCallExpression(statement.expression)) return undefined;
  const [argument] = statement.expression.arguments;
  const isBuilder = ts.isParenthesizedExpression(statement.expression.expression);
  return isBuilder && argument && ts.isBinaryExpression(argument) && ts.isIdentifier(argument.left)
    ? argument.left.text
    : undefined;
}
