/** Writes the copies to which `emit/detours.ts` sends calls. */
import ts from "typescript";
import { blank, hasModifier, holds } from "../../cell/syntax.ts";
import { parameterNames, type TopLevelFunction } from "../../emit/detours.ts";

/** Whether a copy that is given `this` and the parameters' values does just what the function would. */
export function canCopy({ node }: TopLevelFunction): boolean {
  const ownName = ts.isFunctionExpression(node) ? node.name : undefined;
  const knowsItsCall = (inner: ts.Node): boolean =>
    (ts.isMetaProperty(inner) && inner.keywordToken === ts.SyntaxKind.NewKeyword) ||
    (isVariable(inner) && inner !== ownName && (inner.text === "arguments" || inner.text === ownName?.text));
  // In `(a, get = () => a)`, `get` would not see what the copy assigns to its own `a`.
  const isClosure = (inner: ts.Node): boolean => ts.isClassLike(inner) || (ts.isFunctionLike(inner) && "body" in inner);
  return !holds(node, knowsItsCall) && !node.parameters.some((parameter) => holds(parameter, isClosure));
}

/** With a top-level `using`, TypeScript turns a cell's declarations into assignments, which get no detours. */
export function allowsCopies({ statements }: ts.SourceFile): boolean {
  return !statements.some((each) => ts.isVariableStatement(each) && each.declarationList.flags & ts.NodeFlags.Using);
}

function isVariable(node: ts.Node): node is ts.Identifier {
  return ts.isIdentifier(node) && !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node);
}

/**
 * Text whose result is the function with plain parameters, and with its body in its place. It has no name, so that
 * `f` within it means the notebook's `f`.
 */
export function copyOf({ node }: TopLevelFunction): string {
  const { text } = node.getSourceFile();
  const bodyStart = node.body.getStart();
  const names = parameterNames(node).map(({ text }) => text);
  const isAsync = hasModifier(node, ts.SyntaxKind.AsyncKeyword);
  const signature = ts.isArrowFunction(node)
    ? `(${names.join()})=>`
    : `function${node.asteriskToken ? "*" : ""}(${names.join()})`;
  const head = `(${isAsync ? "async " : ""}${signature}`;
  // The head takes the place of as many blanks as it can, since a place in the copy must be the same in the cell.
  const lead = blank(text.slice(0, bodyStart));
  return `${head}${lead.slice(Math.min(head.length, lead.search(/[\r\n]|$/)))}${text.slice(bodyStart, node.end)})`;
}
