import ts from "typescript";
import { hasOwn, isAwait, isCall } from "../../cell/syntax.ts";
import type { Slot } from "./frame-variables.ts";
import { type Owner, ownerOf } from "./sites.ts";

export interface PlannedSite {
  node: ts.Node;
  owner: Owner;
  visible: Slot[];
  /** Those that its hook stores even when it is not armed, and those that the frame has by then. */
  stores: Slot[];
  kept: Slot[];
  /** Whether it stores accessors of the variables, and not their values. */
  hasAccessors: boolean;
  isInert: boolean;
  mayHaveResumed: boolean;
}

/** A hook that copies values names each variable in scope three times. This many in all make a megabyte or two. */
const MAX_COPIES = 10_000;
const FEW_VARIABLES = 8;

/**
 * The functions whose hooks would be too much code, as with 5,000 statements that each see 100 variables. Their frames
 * get an accessor for each variable instead, which is slower, but is stored once.
 */
function findCrowded(visibles: Map<ts.Node, Slot[]>): Set<Owner> {
  const copies = [...visibles.values()].reduce((sum, { length }) => sum + length, 0);
  const crowded = copies > MAX_COPIES ? [...visibles].filter(([, { length }]) => length > FEW_VARIABLES) : [];
  return new Set(crowded.map(([node]) => ownerOf(node)));
}

/** An outer frame cannot be asked for its variables, so they are stored before each call: one that never changes, once. */
export function planSites(nodes: ts.Node[], visibleAt: (site: ts.Node) => Slot[]): PlannedSite[] {
  /** The stable variables that are stored once a site's hook has run. */
  const stored = new Map<ts.Node, Set<Slot>>();
  const latestIn = new Map<ts.Node, Set<Slot>>();
  const visibles = new Map(nodes.map((node) => [node, visibleAt(node)]));
  const withAccessors = findCrowded(visibles);
  return [...visibles].map(([node, visible]) => {
    const owner = ownerOf(node);
    const hasAccessors = withAccessors.has(owner);
    // The nearest site that has surely run: the one before it in its block, or one around it.
    let known: Set<Slot> | undefined;
    for (let outer = node.parent; !known; outer = outer.parent) {
      known = latestIn.get(outer) ?? (outer === owner ? new Set() : stored.get(outer));
    }
    const calls =
      hasAccessors || (ts.isIterationStatement(node, true) ? callsOut(node) : headerOf(node).some(callsOut));
    const stores = calls ? visible.filter((slot) => !known.has(slot)) : [];
    const after = new Set(hasAccessors ? visible : [...known, ...stores.filter(({ isStable }) => isStable)]);
    stored.set(node, after);
    if ("statements" in node.parent) latestIn.set(node.parent, after);
    const kept = calls ? visible : visible.filter((slot) => known.has(slot));
    return {
      node,
      owner,
      visible,
      stores,
      kept,
      hasAccessors,
      isInert: !hasAccessors && isInert(node),
      mayHaveResumed: mayHaveResumed(node, owner),
    };
  });
}

/** What a site runs itself, apart from the statements within it. */
function headerOf(node: ts.Node): ts.Node[] {
  if (ts.isIfStatement(node) || ts.isSwitchStatement(node)) return [node.expression];
  return ts.isTryStatement(node) ? [] : [node];
}

export function repeatedPartsOf(node: ts.Node): ts.Expression[] {
  if (ts.isLabeledStatement(node)) return repeatedPartsOf(node.statement);
  if (ts.isForStatement(node)) return [node.condition, node.incrementor].filter((part) => part !== undefined);
  return ts.isWhileStatement(node) || ts.isDoStatement(node) ? [node.expression] : [];
}

/** Whether other code of the user's may run meanwhile. */
export function callsOut(root: ts.Node): boolean {
  const iterates = (node: ts.Node): boolean => ts.isForOfStatement(node) || ts.isSpreadElement(node);
  const fits = (node: ts.Node): boolean => (isCall(node) && !isMath(node)) || suspends(node) || iterates(node);
  return !ts.isFunctionLike(root) && hasOwn(root, fits);
}

const INERT = new Set([
  ts.SyntaxKind.ExpressionStatement,
  ts.SyntaxKind.Block,
  ts.SyntaxKind.IfStatement,
  ts.SyntaxKind.ForStatement,
  ts.SyntaxKind.WhileStatement,
  ts.SyntaxKind.ReturnStatement,
  ts.SyntaxKind.VariableStatement,
  ts.SyntaxKind.VariableDeclarationList,
  ts.SyntaxKind.VariableDeclaration,
  ts.SyntaxKind.BinaryExpression,
  ts.SyntaxKind.ConditionalExpression,
  ts.SyntaxKind.ParenthesizedExpression,
  ts.SyntaxKind.PrefixUnaryExpression,
  ts.SyntaxKind.PostfixUnaryExpression,
]);

/** Whether it only works on variables, as `sum += i` does. No frame can then be above this one. */
function isInert(node: ts.Node): boolean {
  return !hasOwn(
    node,
    (inner) =>
      !INERT.has(inner.kind) &&
      !ts.isToken(inner) &&
      !isMath(inner) &&
      !(isMath(inner.parent) && inner.pos === inner.parent.pos),
  );
}

function isMath(node: ts.Node): boolean {
  return ts.isCallExpression(node) && /^Math\.\w+$/.test(node.expression.getText());
}

function suspends(node: ts.Node): boolean {
  return isAwait(node) || ts.isYieldExpression(node);
}

/** The frame is on the stack all through a loop that never gives way. */
function mayHaveResumed(site: ts.Node, owner: Owner): boolean {
  const loop = ts.findAncestor(site.parent, (node) => (node === owner ? "quit" : ts.isIterationStatement(node, false)));
  return !loop || hasOwn(loop, suspends);
}
