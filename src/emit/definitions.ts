import ts from "typescript";
import type { Declared } from "../cell/declarations.ts";
import type { Edits } from "../cell/edits.ts";
import { isDeferred } from "../cell/scopes.ts";
import { bare, boundNames, hoistedVariables, holds, isCall, isVar } from "../cell/syntax.ts";
import { added, SCRIPT } from "../common/compiled-code.ts";

export interface Definitions {
  /** Statements for the head of the script. */
  hoisted: string[];
  /** Whether a reference runs while its variable is being made, before the notebook has it. */
  isEarly(reference: ts.Identifier): boolean;
}

/**
 * Leaves each top-level declaration as it is, and follows it with a call that hands the value to the notebook. So a
 * cell that throws has defined just the names whose initialisers ran. With `staysLocal`, the notebook gets a way to
 * the cell's own variable in place of the value, so that `eval` and other code see the same.
 */
export function addDefinitions(
  statements: ts.Statement[],
  declared: Map<string, Declared>,
  edits: Edits,
  { staysLocal }: { staysLocal: boolean },
): Definitions {
  const hoisted: string[] = [];
  const makers = new Map<string, ts.Node[]>();
  const isBuilt = (name: string): boolean =>
    declared.get(name)?.nodes.some((node) => ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node)) ?? false;
  const define = (name: string, method = "define"): string =>
    staysLocal
      ? `${SCRIPT}.defineLive("${name}", () => ${name}, (${SCRIPT}) => { ${name} = ${SCRIPT} })`
      : `${SCRIPT}.${method}("${name}", ${name}, ${declared.get(name)?.kind !== "const"})`;
  const ownNames = (name: ts.BindingName): string[] =>
    boundNames(name)
      .map(({ text }) => text)
      .filter((text) => declared.has(text));
  const made = (name: string, maker: ts.Node): void => void makers.set(name, [...(makers.get(name) ?? []), maker]);

  /** In `{ low, all = xs.map((x) => x + low) }`, a function needs `low` before the pattern is done. */
  const defineBeforeDefaults = (pattern: ts.BindingName, earlier: string[]): void => {
    if (ts.isIdentifier(pattern)) return void earlier.push(...ownNames(pattern));
    for (const element of pattern.elements) {
      if (!ts.isBindingElement(element)) continue;
      const { propertyName: key, initializer, name } = element;
      for (const code of [key && ts.isComputedPropertyName(key) ? key.expression : undefined, initializer]) {
        if (!code || earlier.length === 0 || !mayCall(code)) continue;
        edits.around(
          code,
          added(`(${earlier.map((sibling) => define(sibling, "defineEarly")).join(", ")}, `),
          added(")"),
        );
      }
      defineBeforeDefaults(name, earlier);
    }
  };

  const defineVariable = (node: ts.VariableDeclaration): void => {
    const names = ownNames(node.name);
    if (names.length === 0) return;
    if (!ts.isIdentifier(node.name)) for (const name of names) made(name, node.name);
    defineBeforeDefaults(node.name, []);
    const calls = names.map((name) => define(name)).join(", ");
    const loop = node.parent.parent;
    if (ts.isForInStatement(loop) || ts.isForOfStatement(loop)) edits.around(loop.statement, `{ ${calls}; `, " }");
    // An empty pattern is a declarator that declares nothing, so the next initialiser already sees this name.
    else edits.around(node, "", `, {} = [${calls}]`);
  };

  for (const statement of statements) {
    const built = builtName(statement);
    const { name } = statement as ts.ClassDeclaration;
    if (built && isBuilt(built)) {
      made(built, statement);
      edits.around(statement, "", ` ${define(built)};`);
    } else if (ts.isVariableStatement(statement) && !isVar(statement.declarationList)) {
      statement.declarationList.declarations.forEach(defineVariable);
    } else if (name && declared.has(name.text)) {
      if (ts.isFunctionDeclaration(statement)) hoisted.push(`${define(name.text)};`);
      else edits.around(statement, "", ` ${define(name.text)};`);
    }
  }
  for (const node of statements.flatMap((statement) =>
    ts.isFunctionDeclaration(statement) ? [] : hoistedVariables(statement),
  )) {
    for (const name of ownNames(node.name)) {
      hoisted.push(staysLocal ? `${define(name)};` : `${SCRIPT}.hoist("${name}");`);
    }
    if (node.initializer || !ts.isVariableStatement(node.parent.parent)) defineVariable(node);
  }

  const isInside = (node: ts.Node, maker: ts.Node): boolean => maker.pos <= node.pos && node.end <= maker.end;
  return {
    hoisted,
    isEarly: (node) =>
      makers.get(node.text)?.some((maker) => isInside(node, maker) && !isDeferred(node, maker)) ?? false,
  };
}

/** A function is left as it is, since it takes its name from its place. */
function mayCall(code: ts.Expression): boolean {
  return !ts.isFunctionLike(bare(code)) && !ts.isClassExpression(bare(code)) && holds(code, isCall);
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
