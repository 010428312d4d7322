import ts from "typescript";
import type { Edits } from "../cell/edits.ts";
import { bare, boundNames, hasModifier } from "../cell/syntax.ts";
import { added, GUARD, SCRIPT } from "../common/compiled-code.ts";

export interface TopLevelFunction {
  name: string;
  node: (ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction) & { body: ts.ConciseBody };
}

/** Those of `function f() {}` and `const f = () => {}`. */
export function topLevelFunctions(statements: readonly ts.Statement[]): TopLevelFunction[] {
  const found: TopLevelFunction[] = [];
  for (const statement of statements) {
    if (ts.isFunctionDeclaration(statement) && statement.name && statement.body) {
      found.push({ name: statement.name.text, node: statement as TopLevelFunction["node"] });
    } else if (ts.isVariableStatement(statement)) {
      for (const { name, initializer } of statement.declarationList.declarations) {
        const node = initializer && bare(initializer);
        const isFunction = node && (ts.isArrowFunction(node) || ts.isFunctionExpression(node));
        if (isFunction && ts.isIdentifier(name)) found.push({ name: name.text, node });
      }
    }
  }
  return found;
}

/** The names that a function's parameters bind: `a`, `b` and `rest` for `({ a, b } = {}, ...rest)`. */
export function parameterNames({ parameters }: TopLevelFunction["node"]): ts.Identifier[] {
  return parameters.flatMap(({ name }) => boundNames(name)).filter(({ text }) => text !== "this");
}

/**
 * Lets the debugger send the calls of a function with no hooks on to a copy that has them. The function stays the value
 * that it is, which `new Set([f])` needs, and hands over its parameters once their defaults have run.
 */
export function addDetour({ name, node }: TopLevelFunction, edits: Edits): void {
  const isWanted = `${GUARD}.detours !== undefined && ${GUARD}.detours.find(${SCRIPT}, "${name}")`;
  const values = [ts.isArrowFunction(node) ? "void 0" : "this", ...parameterNames(node).map(({ text }) => text)];
  // An async function that returned the copy's promise would settle two microtasks later than with `await`.
  const awaiting = hasModifier(node, ts.SyntaxKind.AsyncKeyword) ? "await " : "";
  const lead = node.asteriskToken ? "yield* " : awaiting;
  const call = `${lead}${GUARD}.detours.call(${values.join(", ")})`;
  if (ts.isBlock(node.body)) edits.open(node.body, added(`if (${isWanted}) return ${call};`));
  else edits.around(node.body, added(`${isWanted} ? ${call} : `));
}
