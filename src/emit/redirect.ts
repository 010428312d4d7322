import ts from "typescript";
import type { Edits } from "../cell/edits.ts";
import { bare } from "../cell/syntax.ts";
import { added } from "../common/compiled-code.ts";

/** Has a reference stand for `prefix + name + suffix`, with nothing else about it changed. */
export function redirect(edits: Edits, reference: ts.Identifier, prefix: string, suffix: string): void {
  const { parent, text, end } = reference;
  keepFunctionName(edits, reference);
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === reference) {
    return edits.after(end, added(`: ${prefix}${text}${suffix}`));
  }
  if (!prefix) return edits.after(end, suffix);
  if (!isCalled(reference)) return edits.around(reference, added(prefix));
  // A function called as a property would get that object as its `this`.
  edits.around(reference, added(`(0, ${prefix}`), added(")"));
  // The bracket would join a statement that starts with it to a line before that has no semicolon.
  const statement = ts.findAncestor(reference, (node) =>
    node.pos === reference.pos ? ts.isExpressionStatement(node) : "quit",
  );
  if (statement && "statements" in statement.parent && !ts.isSourceFile(statement.parent)) {
    edits.around(statement, added(";"));
  }
}

function isCalled(reference: ts.Identifier): boolean {
  const user = ts.findAncestor(reference.parent, (node) => bare(node as ts.Expression) !== reference);
  if (!user) return false;
  const callee = ts.isCallExpression(user) ? user.expression : ts.isTaggedTemplateExpression(user) && user.tag;
  return callee !== false && bare(callee) === reference;
}

/** `f = () => {}` names the function after the variable, which must be by its own name and not ours. */
function keepFunctionName(edits: Edits, reference: ts.Identifier): void {
  const { parent, text } = reference;
  const isNaming = ts.isBinaryExpression(parent) && parent.left === reference && NAMING.has(parent.operatorToken.kind);
  const isShorthand = ts.isShorthandPropertyAssignment(parent) && parent.name === reference;
  const value = isNaming ? parent.right : isShorthand && parent.objectAssignmentInitializer;
  const made = value && bare(value);
  const isAnonymous =
    made && (ts.isArrowFunction(made) || ((ts.isFunctionExpression(made) || ts.isClassExpression(made)) && !made.name));
  // A computed key would overwrite a class's own static `name` in V8, and this plain one would set the prototype.
  const key = text === "__proto__" ? `["${text}"]` : text;
  if (isAnonymous) edits.around(value, added(`{ ${key}: `), added(` }.${text}`));
}

const NAMING = new Set([
  ts.SyntaxKind.EqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
  ts.SyntaxKind.AmpersandAmpersandEqualsToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
]);
