import ts from "typescript";
import { freeIdentifiers } from "../cell/scopes.ts";
import { hasModifier, hasOwn, isCall, walk } from "../cell/syntax.ts";

/**
 * The calls that call nothing further, and so cannot be part of a recursion: `Math.sqrt(x)`, `new Vec(x, y)` within a
 * class `Vec` whose instances are made with no call, and `this.length()` where that method makes no other kind of call.
 * A function that makes no others needs no guard. `globals` are the references that the notebook has no declaration for.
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
  walk(file, (node) => {
    if (!ts.isClassLike(node)) return;
    for (const call of findPlainConstructions(node, isOpen)) closed.add(call);
    for (const call of findCallsOfLeaves(node, isOpen)) closed.add(call);
  });
  return closed;
}

type IsOpen = (node: ts.Node) => boolean;

function isOfInstances(member: ts.ClassElement): boolean {
  return !hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

function findPlainConstructions(node: ts.ClassLikeDeclaration, isOpen: IsOpen): ts.Node[] {
  const callsWhenMade = (member: ts.ClassElement): boolean =>
    (ts.isConstructorDeclaration(member) || ts.isPropertyDeclaration(member)) && hasOwn(member, isOpen);
  const hasBase = node.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  if (!node.name || hasBase || node.members.filter(isOfInstances).some(callsWhenMade)) return [];
  return freeIdentifiers(node, node)
    .filter(({ text }) => text === node.name?.text)
    .flatMap((name) => (ts.isNewExpression(name.parent) && name.parent.expression === name ? [name.parent] : []));
}

/** A subclass may put a method that calls further in the place of one that does not, but that one has its own guard. */
function findCallsOfLeaves({ members }: ts.ClassLikeDeclaration, isOpen: IsOpen): ts.Node[] {
  const methods = members.filter(ts.isMethodDeclaration).filter((method) => method.body && isOfInstances(method));
  const leaves = new Set(methods.map(({ name }) => name.getText()));
  for (const method of methods) if (hasOwn(method, isOpen)) leaves.delete(method.name.getText());
  const calls: ts.Node[] = [];
  for (const method of methods) {
    walk(method, (node) => {
      const callee = ts.isCallExpression(node) && node.expression;
      const isOnThis =
        callee && ts.isPropertyAccessExpression(callee) && callee.expression.kind === ts.SyntaxKind.ThisKeyword;
      if (isOnThis && leaves.has(callee.name.text)) calls.push(node);
      return node === method || !ts.isFunctionLike(node);
    });
  }
  return calls;
}
