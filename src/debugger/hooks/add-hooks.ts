import ts from "typescript";
import { hasModifier, hasOwn, isAwait, isCall, walk } from "../../cell/syntax.ts";
import type { DebugMap, Site } from "../../common/debug-map.ts";
import { added } from "../../common/marks.ts";
import type { HookContext, Hooks } from "../../emit/rewrite.ts";
import { frameAround, hook, mark, RESUME, SCRIPT_TAIL, scriptHead, SUSPEND } from "./frame-code.ts";
import { FrameVariables, type Slot } from "./frame-variables.ts";
import { findSites, groupOf, nameOf, type Owner, ownerOf } from "./sites.ts";

export interface HookSetting {
  path: string;
  /** Reserves this many numbers for sites, and gives the first. */
  reserve(count: number): number;
  /** The name of a class that is compiled without one. */
  className?: string;
}

interface PlannedSite {
  node: ts.Node;
  owner: Owner;
  visible: Slot[];
  /** Those that its hook stores even when it is not armed, and those that the frame has by then. */
  stores: Slot[];
  kept: Slot[];
}

/** Adds a hook before each statement, and a frame to each function. */
export function addHooks(context: HookContext, { path, reserve, className }: HookSetting): Hooks {
  const { tree, edits } = context;
  const nodes = findSites(tree).filter((node) => !context.isErased(node));
  const owners = [...new Set<Owner>([tree, ...nodes.map(ownerOf)])];
  const frames = new Map(owners.map((owner) => [owner, new FrameVariables(owner, context)]));
  const sites = planStores(nodes, (node) => frames.get(ownerOf(node))?.visibleAt(node) ?? []);
  // Each function's entry comes first, and then the statements.
  const firstSite = reserve(owners.length + sites.length);
  const wrap = (node: ts.Node, before: string, after: string): void => edits.around(node, added(before), added(after));

  for (const [index, owner] of owners.entries()) {
    if (ts.isSourceFile(owner)) continue;
    const [before, after] = frameAround(owner, firstSite + index, frames.get(owner)?.slots.length ?? 0);
    if (!ts.isBlock(owner.body)) wrap(owner.body, `{ ${before}`, `${after} }`);
    else {
      edits.open(owner.body, added(before));
      edits.before(owner.body.end - 1, added(after));
    }
  }
  for (const [index, { node, owner, visible, stores }] of sites.entries()) {
    const flag = owners.length + index;
    const code = hook(owner, firstSite + flag, flag, stores, visible);
    if (!ts.isStatement(node)) wrap(node, `${code}return (`, ")");
    else if ("statements" in node.parent) edits.around(node, added(code));
    else wrap(node, `{ ${code}`, " }");
    // These run again after the body, whose site and variables the frame has by then.
    for (const part of repeatedPartsOf(node).filter(callsOut)) {
      wrap(part, `(${mark(owner, firstSite + flag, stores)}, `, ")");
    }
  }
  for (const owner of owners) markSuspensions(owner, context);

  const describe: Hooks["describe"] = (locate) => {
    const numbers = new Map(owners.map((owner, index) => [owner, index]));
    const indexes = (slots: Slot[]): number[] => slots.map(({ index }) => index);
    const place = (node: ts.Node): Pick<Site, "line" | "column"> => {
      const { line, character } = tree.getLineAndCharacterOfPosition(node.getStart());
      return locate({ line: line + 1, column: character + 1 }) ?? { line: 0, column: 0 };
    };
    const lastLines = new Map<ts.Node | undefined, number>();
    const statements = sites.map(({ node, owner, visible, kept }): Site => {
      const { line, column } = place(node);
      const usual = lastLines.get(groupOf(node)) === line ? "inner" : "statement";
      lastLines.set(groupOf(node), line);
      const kind = ts.isDebuggerStatement(node) ? "debugger" : usual;
      return { line, column, kind, owner: numbers.get(owner) ?? 0, visible: indexes(visible), kept: indexes(kept) };
    });
    const entries = owners.map((node, owner): Site => ({
      line: 0,
      column: 0,
      kind: "entry",
      owner,
      visible: [],
      kept: [],
      ...(node !== tree && place(node)),
    }));
    const functions: DebugMap["functions"] = owners.map((owner) => ({
      name: ts.isSourceFile(owner) ? undefined : nameOf(owner, className),
      variables: (frames.get(owner)?.slots ?? []).map(({ name, scope, isWritable }) => ({ name, scope, isWritable })),
    }));
    return { path, firstSite, sites: [...entries, ...statements], functions };
  };
  return { head: scriptHead(firstSite, context.ownNames), tail: SCRIPT_TAIL, describe };
}

/** An outer frame cannot be asked for its variables, so they are stored before each call: one that never changes, once. */
function planStores(nodes: ts.Node[], visibleAt: (site: ts.Node) => Slot[]): PlannedSite[] {
  /** The stable variables that are stored once a site's hook has run. */
  const stored = new Map<ts.Node, Set<Slot>>();
  const latestIn = new Map<ts.Node, Set<Slot>>();
  return nodes.map((node) => {
    const owner = ownerOf(node);
    const visible = visibleAt(node);
    // The nearest site that has surely run: the one before it in its block, or one around it.
    let known: Set<Slot> | undefined;
    for (let outer = node.parent; !known; outer = outer.parent) {
      known = latestIn.get(outer) ?? (outer === owner ? new Set() : stored.get(outer));
    }
    const calls = ts.isIterationStatement(node, true) ? callsOut(node) : headerOf(node).some(callsOut);
    const stores = calls ? visible.filter((slot) => !known.has(slot)) : [];
    const after = new Set([...known, ...stores.filter(({ isStable }) => isStable)]);
    stored.set(node, after);
    if ("statements" in node.parent) latestIn.set(node.parent, after);
    return { node, owner, visible, stores, kept: calls ? visible : visible.filter((slot) => known.has(slot)) };
  });
}

/** What a site runs itself, apart from the statements within it. */
function headerOf(node: ts.Node): ts.Node[] {
  if (ts.isIfStatement(node) || ts.isSwitchStatement(node)) return [node.expression];
  return ts.isTryStatement(node) ? [] : [node];
}

function repeatedPartsOf(node: ts.Node): ts.Expression[] {
  if (ts.isLabeledStatement(node)) return repeatedPartsOf(node.statement);
  if (ts.isForStatement(node)) return [node.condition, node.incrementor].filter((part) => part !== undefined);
  return ts.isWhileStatement(node) || ts.isDoStatement(node) ? [node.expression] : [];
}

/** Whether other code of the user's may run meanwhile. */
function callsOut(root: ts.Node): boolean {
  const isMath = (node: ts.Node): boolean => ts.isCallExpression(node) && /^Math\.\w+$/.test(node.expression.getText());
  const iterates = (node: ts.Node): boolean => ts.isForOfStatement(node) || ts.isSpreadElement(node);
  const fits = (node: ts.Node): boolean =>
    (isCall(node) && !isMath(node)) || isAwait(node) || ts.isYieldExpression(node) || iterates(node);
  return !ts.isFunctionLike(root) && hasOwn(root, fits);
}

/** Takes a frame off the stack wherever its function gives way. The next hook puts it back, if nothing else has. */
function markSuspensions(owner: Owner, { edits }: HookContext): void {
  const suspend = (operand: ts.Node): void => edits.around(operand, added(SUSPEND), added(")"));
  const awaitsResult = !ts.isSourceFile(owner) && owner.asteriskToken && hasModifier(owner, ts.SyntaxKind.AsyncKeyword);
  walk(owner, (node) => {
    if (node !== owner && ts.isFunctionLike(node)) return false;
    if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) {
      edits.around(node, added(` ${RESUME}`), added(node.expression ? ")" : ` ${SUSPEND}undefined))`));
      if (node.expression) suspend(node.expression);
    } else if (ts.isForOfStatement(node) && node.awaitModifier) {
      suspend(node.expression);
      edits.around(node.statement, added("{ try { "), added(` } finally { ${SUSPEND}0) } }`));
    } else if (ts.isReturnStatement(node) && node.expression && awaitsResult) {
      edits.around(node.expression, added(` ${SUSPEND}(`), added("))"));
    }
    return true;
  });
}
