import ts from "typescript";
import { freeIdentifiers, spaceOf } from "./scopes.ts";
import { hasModifier, isVar } from "./syntax.ts";

/** A place where a cell mentions a top-level or global name. */
export interface Reference {
  name: string;
  node: ts.Identifier;
  space: ReturnType<typeof spaceOf>;
  /** Whether it uses the value. The `x` in `x = 1` does not, nor that in the type `typeof x`. */
  reads: boolean;
  assigns: boolean;
  /**
   * When it is evaluated: as the cell runs, or whenever some function that the cell declares is called. In
   * `const f = once(() => x)` it may be `either`.
   */
  timing: "now" | "later" | "either";
  /** The top-level statement, or the variable's declaration, that it is in. */
  holder: ts.Node;
}

export function findReferences(tree: ts.SourceFile): Reference[] {
  return freeIdentifiers(tree).map((node) => {
    const space = spaceOf(node);
    const holder = holderOf(node);
    const isEvaluated = space === "value" && !isInType(node);
    const assignment = isEvaluated ? assignmentTo(node) : undefined;
    return {
      name: node.text,
      node,
      space,
      reads: isEvaluated && assignment !== "plain",
      assigns: assignment !== undefined,
      timing: isEvaluated ? timingOf(node, holder) : "now",
      holder,
    };
  });
}

export function isEvaluated({ reads, assigns }: Reference): boolean {
  return reads || assigns;
}

function isInType(node: ts.Identifier): boolean {
  const found = ts.findAncestor(node.parent, (ancestor) => {
    if (ts.isInterfaceDeclaration(ancestor) || ts.isPartOfTypeNode(ancestor)) return true;
    return (ts.isStatement(ancestor) || ts.isBinaryExpression(ancestor)) && "quit";
  });
  return found !== undefined;
}

function holderOf(node: ts.Node): ts.Node {
  const isTopLevel = ({ parent }: ts.Node): boolean => ts.isSourceFile(parent);
  const isTopLevelVariable = (ancestor: ts.Node): boolean =>
    ts.isVariableDeclaration(ancestor) &&
    ts.isVariableDeclarationList(ancestor.parent) &&
    ((ts.isVariableStatement(ancestor.parent.parent) && isTopLevel(ancestor.parent.parent)) ||
      (isVar(ancestor.parent) &&
        !ts.findAncestor(ancestor, (outer) => ts.isFunctionLike(outer) || ts.isModuleBlock(outer))));
  return ts.findAncestor(node, (ancestor) => isTopLevel(ancestor) || isTopLevelVariable(ancestor)) ?? node;
}

/** `plain` is for `x = 1` and `[x] = list`, and `update` for `x += 1`, which reads as well. */
export function assignmentTo(node: ts.Node): "plain" | "update" | undefined {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    if (parent.left !== node || kind < ts.SyntaxKind.FirstAssignment || kind > ts.SyntaxKind.LastAssignment) {
      return undefined;
    }
    return kind === ts.SyntaxKind.EqualsToken ? "plain" : "update";
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    const isStep = parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
    return isStep ? "update" : undefined;
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) {
    return parent.initializer === node ? "plain" : undefined;
  }
  if (ts.isShorthandPropertyAssignment(parent) && parent.name !== node) return undefined;
  return HOLDS_ITS_PARTS.has(parent.kind) ? assignmentTo(parent) : undefined;
}

/** Syntax that passes a value on as it is, or into a literal, and calls nothing. */
const HOLDS_ITS_PARTS = new Set([
  ts.SyntaxKind.ParenthesizedExpression,
  ts.SyntaxKind.AsExpression,
  ts.SyntaxKind.SatisfiesExpression,
  ts.SyntaxKind.NonNullExpression,
  ts.SyntaxKind.ArrayLiteralExpression,
  ts.SyntaxKind.SpreadElement,
  ts.SyntaxKind.ObjectLiteralExpression,
  ts.SyntaxKind.PropertyAssignment,
  ts.SyntaxKind.ShorthandPropertyAssignment,
  ts.SyntaxKind.SpreadAssignment,
]);

function timingOf(node: ts.Identifier, holder: ts.Node): Reference["timing"] {
  let outermost: ts.Node | undefined;
  let isOnlyCalledNow = true;
  for (let child: ts.Node = node; child !== holder; child = child.parent) {
    if (!postpones(child.parent, child)) continue;
    outermost = child.parent;
    isOnlyCalledNow &&= isCalledAtOnce(outermost);
  }
  if (!outermost || isOnlyCalledNow) return "now";
  return isOnlyKept(outermost, holder) ? "later" : "either";
}

/** Whether `child` waits until a function is called or an instance is made. */
function postpones(parent: ts.Node, child: ts.Node): boolean {
  if (ts.isComputedPropertyName(child) || ts.isDecorator(child)) return false;
  return (
    ts.isFunctionLike(parent) || (ts.isPropertyDeclaration(parent) && !hasModifier(parent, ts.SyntaxKind.StaticKeyword))
  );
}

/** As in `rows.map((row) => …)`, where all calls are over once the method returns. */
export function isCalledAtOnce({ parent }: ts.Node): boolean {
  if (!ts.isCallExpression(parent) || !ts.isPropertyAccessExpression(parent.expression)) return false;
  return /^(every|filter|find\w*|flatMap|forEach|from|groupBy|map|reduce(Right)?|some|sort|toSorted)$/.test(
    parent.expression.name.text,
  );
}

/** Whether a function goes into a declaration with no chance of being called on the way. */
function isOnlyKept(code: ts.Node, holder: ts.Node): boolean {
  const isInert = (node: ts.Node): boolean =>
    ts.isClassLike(node) ? !runsStaticCode(node) : HOLDS_ITS_PARTS.has(node.kind) && !ts.isSpreadAssignment(node);
  if (code === holder) return true;
  for (let node = code.parent; node !== holder; node = node.parent) if (!isInert(node)) return false;
  return ts.isVariableDeclaration(holder) ? ts.isIdentifier(holder.name) : isInert(holder);
}

function runsStaticCode({ members }: ts.ClassLikeDeclaration): boolean {
  return members.some(
    (member) =>
      ts.isClassStaticBlockDeclaration(member) ||
      (ts.isPropertyDeclaration(member) &&
        hasModifier(member, ts.SyntaxKind.StaticKeyword) &&
        member.initializer !== undefined &&
        !ts.isLiteralExpression(member.initializer)),
  );
}
