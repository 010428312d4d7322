import ts from "typescript";
import { bare, boundNames, holds, isAwait, walk } from "../cell/syntax.ts";

/** The innermost loops that never pause, make no closure, and have a head that `splitLoop` can take apart. */
export function findTightLoops(file: ts.SourceFile, slowSteps: ReadonlyMap<ts.Node, number>): ts.IterationStatement[] {
  const loops: ts.IterationStatement[] = [];
  walk(file, (node) => void (ts.isIterationStatement(node, false) && isTight(node, slowSteps) && loops.push(node)));
  return loops;
}

function isTight(loop: ts.IterationStatement, slowSteps: ReadonlyMap<ts.Node, number>): boolean {
  if (ts.isForInStatement(loop)) return false;
  if (ts.isForOfStatement(loop)) {
    // Its setup costs more than it saves where a turn is slow anyway, or goes through a node's few children.
    if (!hasSimpleHead(loop) || holds(loop, (node) => slowSteps.has(node)) || recurses(loop)) return false;
  }
  // After the split many turns share one `let i`, which `fns.push(() => i)` would show.
  const isObstacle = (node: ts.Node): boolean =>
    ts.isIterationStatement(node, false) ||
    ts.isFunctionLike(node) ||
    ts.isClassLike(node) ||
    ts.isYieldExpression(node) ||
    isAwait(node) ||
    (ts.isIdentifier(node) && node.text === "eval");
  return !holds(loop, (node) => node !== loop && isObstacle(node));
}

/** Whether it calls something that has the name of the function that it is in. */
function recurses(loop: ts.Node): boolean {
  const name = ts.getNameOfDeclaration(ts.findAncestor(loop, ts.isFunctionLike))?.getText();
  return holds(loop, (node) => {
    if (!ts.isCallExpression(node)) return false;
    const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node.expression;
    return ts.isMemberName(callee) && callee.text === name;
  });
}

function hasSimpleHead({ initializer, expression, parent }: ts.ForOfStatement): boolean {
  if (ts.isLabeledStatement(parent) || !ts.isVariableDeclarationList(initializer)) return false;
  const scoping = initializer.flags & ts.NodeFlags.BlockScoped;
  if (scoping !== ts.NodeFlags.Const && scoping !== ts.NodeFlags.Let) return false;
  // `for (const x of x)` throws, where a copy of its second `x` before the loop would not.
  const names = initializer.declarations.flatMap(({ name }) => boundNames(name)).map(({ text }) => text);
  const isBound = (node: ts.Node): boolean => ts.isIdentifier(node) && names.includes(node.text);
  return spellPath(expression) !== undefined && !holds(expression, isBound);
}

/** A name, or a way from one such as `this.rows[i]`, as an error would spell it. Nothing for any other code. */
export function spellPath(expression: ts.Expression): string | undefined {
  const node = bare(expression);
  if (ts.isIdentifier(node) || ts.isNumericLiteral(node)) return node.text;
  if (node.kind === ts.SyntaxKind.ThisKeyword) return "this";
  if (!(ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) || node.questionDotToken) {
    return undefined;
  }
  const owner = spellPath(node.expression);
  if (ts.isPropertyAccessExpression(node)) return owner && `${owner}.${node.name.text}`;
  const key = spellPath(node.argumentExpression);
  return owner && key && `${owner}[${key}]`;
}
