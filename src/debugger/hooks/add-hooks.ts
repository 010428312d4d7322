import ts from "typescript";
import { hasModifier, isCall, walk } from "../../cell/syntax.ts";
import type { DebugMap, Site } from "../debug-map.ts";
import { added } from "../../common/compiled-code.ts";
import type { HookContext, Hooks } from "../../emit/rewrite.ts";
import { frameAround, hook, RESUME, SCRIPT_TAIL, scriptHead, setSite, SUSPEND } from "./frame-code.ts";
import { FrameVariables, type Slot } from "./frame-variables.ts";
import { callsOut, planSites, repeatedPartsOf } from "./plan-sites.ts";
import { findSites, groupOf, nameOf, type Owner, ownerOf } from "./sites.ts";

export interface HookSetting {
  path: string;
  /** Reserves this many numbers for sites, and gives the first. */
  reserve(count: number): number;
  /** The name of the function that the script is a copy of. */
  copyName?: string;
}

/** Adds a hook before each statement, and a frame to each function. */
export function addHooks(context: HookContext, { path, reserve, copyName }: HookSetting): Hooks {
  const { tree, edits } = context;
  const nodes = findSites(tree).filter((node) => !context.isErased(node));
  const owners = [...new Set<Owner>([tree, ...nodes.map(ownerOf)])];
  const frames = new Map(owners.map((owner) => [owner, new FrameVariables(owner, context)]));
  const sites = planSites(nodes, (node) => frames.get(ownerOf(node))?.visibleAt(node) ?? []);
  const withAccessors = new Set(sites.filter(({ hasAccessors }) => hasAccessors).map(({ owner }) => owner));
  // Each function's entry comes first, and then the statements.
  const firstSite = reserve(owners.length + sites.length);
  const active = new Set(sites.filter(({ isInert }) => !isInert).map(({ owner }) => owner));
  const wrap = (node: ts.Node, before: string, after: string): void => edits.around(node, added(before), added(after));

  for (const [index, owner] of owners.entries()) {
    if (ts.isSourceFile(owner)) continue;
    const [before, after] = frameAround(
      owner,
      firstSite + index,
      frames.get(owner)?.slots.length ?? 0,
      !active.has(owner),
    );
    if (!ts.isBlock(owner.body)) wrap(owner.body, `{ ${before}`, `${after} }`);
    else {
      edits.open(owner.body, added(before));
      edits.before(owner.body.end - 1, added(after));
    }
  }
  for (const [index, site] of sites.entries()) {
    const { node, owner, stores } = site;
    const flag = owners.length + index;
    const code = hook(site, firstSite + flag, flag);
    if (!ts.isStatement(node)) wrap(node, `${code}return (`, ")");
    else if ("statements" in node.parent) edits.around(node, added(code));
    else wrap(node, `{ ${code}`, " }");
    // A loop's condition and incrementor run again after its body, so they set the frame's site back to the loop.
    for (const part of repeatedPartsOf(node).filter(callsOut)) {
      wrap(part, `(${setSite(owner, firstSite + flag, site.hasAccessors ? [] : stores)}, `, ")");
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
    const entered = new Set<Owner>();
    const statements = sites.map(({ node, owner, visible, kept }): Site => {
      const { line, column } = place(node);
      const usual = lastLines.get(groupOf(node)) === line ? "inner" : "statement";
      lastLines.set(groupOf(node), line);
      const kind = ts.isDebuggerStatement(node) ? "debugger" : usual;
      const isFirst = !entered.has(owner);
      entered.add(owner);
      return {
        line,
        column,
        kind,
        isFirst,
        owner: numbers.get(owner) ?? 0,
        visible: indexes(visible),
        kept: indexes(kept),
      };
    });
    const entries = owners.map((node, owner): Site => ({
      line: 0,
      column: 0,
      kind: "entry",
      isFirst: false,
      owner,
      visible: [],
      kept: [],
      ...(node !== tree && place(node)),
    }));
    const functions: DebugMap["functions"] = owners.map((owner) => ({
      name: ts.isSourceFile(owner) ? undefined : (ownerOf(owner) === tree && copyName) || nameOf(owner),
      isCallback: !ts.isSourceFile(owner) && isCall(owner.parent),
      hasAccessors: withAccessors.has(owner),
      variables: (frames.get(owner)?.slots ?? []).map(({ name, scope, isWritable }) => ({ name, scope, isWritable })),
    }));
    return { path, firstSite, sites: [...entries, ...statements], functions };
  };
  return { head: scriptHead(firstSite, owners.length + sites.length, context.ownNames), tail: SCRIPT_TAIL, describe };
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
