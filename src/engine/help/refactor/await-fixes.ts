/** TypeScript's own fix offers nothing outside an async function, and most of a notebook is outside any. */
import ts from "typescript";
import { hasModifier } from "../../../cell/syntax.ts";
import { nodeAt, type Problem } from "../../../checker/problems.ts";
import { insertion, type TreeFix } from "./tree-fix.ts";

export function awaitFixes(types: ts.TypeChecker, tree: ts.SourceFile, problem: Problem): TreeFix[] {
  if (!/\bPromise(?:Like)?</.test(problem.message) && !OF_ARITHMETIC.has(problem.code)) return [];
  const first = nodeAt(tree, problem.start);
  const blamed = ts.findAncestor(first, ({ end }) => end >= problem.end) ?? first;
  const { parent } = blamed;
  const isMember = ts.isPropertyAccessExpression(parent) && parent.name === blamed;
  const promises = (isMember ? [parent.expression] : valuesOf(blamed)).filter((node) => {
    const type = types.getTypeAtLocation(node);
    const awaited = types.getAwaitedType(type);
    if (!awaited || awaited === type) return false;
    if (isMember) return types.getApparentType(awaited.getNonNullableType()).getProperty(blamed.getText());
    const isTakenApart = ts.isSpreadElement(node.parent) || ts.isBindingElement(parent) || !ts.isExpression(blamed);
    const expected = isTakenApart || ts.isBinaryExpression(blamed) ? undefined : types.getContextualType(node);
    return !expected || types.isTypeAssignableTo(awaited, expected);
  });
  const [promise] = promises;
  const toAsync = promise && makeAsync(types, promise);
  if (!toAsync) return [];
  const title = toAsync.length > 0 ? "Add 'await', and make the function async" : "Add 'await'";
  return [{ title, changes: [...toAsync, ...promises.flatMap(withAwait)] }];
}

/** These errors do not name the operand's type. */
const OF_ARITHMETIC = new Set([2356, 2362, 2363]);

/** An error of assignment underlines the name or the `return`, and not the value. */
function valuesOf(blamed: ts.Node): ts.Expression[] {
  const { parent } = blamed;
  if (ts.isReturnStatement(blamed)) return blamed.expression ? [blamed.expression] : [];
  if (ts.isBinaryExpression(blamed)) return [blamed.left, blamed.right];
  if (ts.isElementAccessExpression(blamed) && !isAssigned(blamed)) return [blamed, blamed.expression];
  if (isAssigned(blamed)) return [(parent as ts.BinaryExpression).right];
  if (ts.isBindingElement(parent)) return valuesOf(parent.parent);
  if (ts.isShorthandPropertyAssignment(parent)) return [parent.name];
  const { name, initializer } = parent as ts.VariableDeclaration;
  if (name === blamed) return initializer ? [initializer] : [];
  return ts.isExpression(blamed) ? [blamed] : [];
}

function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isBinaryExpression(parent) && parent.left === node && parent.operatorToken.getText() === "=";
}

function withAwait(node: ts.Expression): TreeFix["changes"] {
  const [{ parent }, start] = [node, node.getStart()];
  if (ts.isShorthandPropertyAssignment(parent)) return [insertion(node, start, `${node.getText()}: await `)];
  if (ts.isBinaryExpression(node) || ts.isConditionalExpression(node) || ts.isAsExpression(node)) {
    return [insertion(node, start, "await ("), insertion(node, node.end, ")")];
  }
  const bindsTighter = ts.isLeftHandSideExpression(parent) && (parent as ts.CallExpression).expression === node;
  const isBase = ts.isBinaryExpression(parent) && parent.left === node && parent.operatorToken.getText() === "**";
  if (!(bindsTighter || isBase) || ts.isParenthesizedExpression(parent)) return [insertion(node, start, "await ")];
  // A bracket at the start of a line would call what the line above ends in.
  const statement = ts.findAncestor(node, ts.isExpressionStatement);
  const joinsUp = statement?.getStart() === start && /[^;{]/.test(node.getSourceFile().text[statement.pos - 1] ?? "");
  return [insertion(node, start, `${joinsUp ? ";" : ""}(await `), insertion(node, node.end, ")")];
}

/** What lets `await` stand at a node. Nothing if no change can, as in a constructor. */
function makeAsync(types: ts.TypeChecker, node: ts.Node): TreeFix["changes"] | undefined {
  const owner = ts.findAncestor(node.parent, (each) => ts.isFunctionLike(each) || ts.isClassElement(each));
  if (!owner || hasModifier(owner, ts.SyntaxKind.AsyncKeyword)) return [];
  const isFunction = ts.isFunctionDeclaration(owner) || ts.isFunctionExpression(owner) || ts.isArrowFunction(owner);
  if (!(isFunction || ts.isMethodDeclaration(owner)) || owner.asteriskToken) return undefined;
  const head = owner.getChildren().find((child) => child.end > (owner.modifiers?.end ?? 0) && !ts.isJSDoc(child));
  const changes = [insertion(owner, (head ?? owner).getStart(), "async ")];
  const returned = owner.type && types.getTypeFromTypeNode(owner.type);
  if (!owner.type || !returned || types.getAwaitedType(returned) !== returned) return changes;
  return [...changes, insertion(owner, owner.type.getStart(), "Promise<"), insertion(owner, owner.type.end, ">")];
}
