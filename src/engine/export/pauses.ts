import ts from "typescript";
import { hasOwn, isCall } from "../../cell/syntax.ts";
import type { RunCode } from "../../state/journal.ts";

/** Between two cells, the callbacks that are due get their turn. In one module they would wait for all later cells. */
export const PAUSE = "await new globalThis.Promise((resume) => globalThis.setTimeout(resume));";

const SCHEDULES = /\b(?:async|then|finally|queueMicrotask|nextTick|setImmediate|setTimeout)\b/;

/** Whether code may leave a callback behind. `scheduling` gathers the names of the declarations that may, if called. */
export function leavesCallbacks({ cell }: RunCode, scheduling: Set<string>): boolean {
  const schedules = (node: ts.Node): boolean =>
    SCHEDULES.test(node.getText()) ||
    cell.references.some(({ name, node: { pos } }) => scheduling.has(name) && node.pos <= pos && pos < node.end);
  for (const { name, nodes } of cell.bindings.values()) if (nodes.some(schedules)) scheduling.add(name);
  const isLeft = (node: ts.Node): boolean => isCall(node) && !ts.findAncestor(node, ts.isAwaitExpression);
  return cell.tree.statements.some(
    (statement) => !ts.isFunctionLike(statement) && hasOwn(statement, isLeft) && schedules(statement),
  );
}
