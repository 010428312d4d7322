import ts from "typescript";
import { freeIdentifiers } from "../cell/scopes.ts";
import { hasModifier, hasOwn, isCall, walk } from "../cell/syntax.ts";

/**
 * The calls that call nothing further, and so cannot be part of a recursion: `Math.sqrt(x)`, and `new Vec(x, y)` within
 * a class `Vec` whose instances are made with no call. A function that makes no others needs no guard. `globals` are
 * the references that the notebook has no declaration for.
 */
export function findClosedCalls(file: ts.SourceFile, globals: ts.Identifier[]): Set<ts.Node> {
  const closed = new Set<ts.Node>();
  for (const { text, parent } of globals) {
    const isOfMath = text === "Math" && ts.isPropertyAccessExpression(parent) && Object.hasOwn(Math, parent.name.text);
    if (isOfMath && ts.isCallExpression(parent.parent) && parent.parent.expression === parent) {
      closed.add(parent.parent);
    }
  }
  const isOpen = (node: ts.Node): boolean => isCall(node) && !closed.has(node);
  const callsWhenMade = (member: ts.ClassElement): boolean =>
    (ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member)) &&
    !hasModifier(member, ts.SyntaxKind.StaticKeyword) &&
    hasOwn(member, isOpen);

  walk(file, (node) => {
    if (!ts.isClassLike(node) || !node.name || node.members.some(callsWhenMade)) return;
    if (node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)) return;
    for (const reference of freeIdentifiers(node, node)) {
      const { text, parent } = reference;
      if (text === node.name.text && ts.isNewExpression(parent) && parent.expression === reference) closed.add(parent);
    }
  });
  return closed;
}
