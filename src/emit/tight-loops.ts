import ts from "typescript";
import type { Edits, Pieces } from "../cell/edits.ts";
import { holds, isAwait, isCall, walk } from "../cell/syntax.ts";
import { added, GUARD, SUFFIX } from "../common/compiled-code.ts";

/** The countdown of the loops in one function. */
export const TURNS = `$turns${SUFFIX}`;
const isDueAfter = (turns: number): string => `(${TURNS} = (${TURNS} - ${turns}) | 0) < 0`;
export const COUNT_TURN = `if (${isDueAfter(1)}) ${TURNS} = ${GUARD}.check() | 0;`;

/** In `for (…) sum += xs[i]`, the count is a large part of each turn. So a loop that small counts for several at once. */
const TINY = { nodes: 32, turns: 4 };

const [OUTER, WHOLE, ITEMS, ARRAY, COUNT] = ["outer", "whole", "items", "array", "count"].map(
  (name) => `$${name}${SUFFIX}`,
);

/** The innermost loops that never pause, make no closure, and have a head that `splitLoop` can take apart. */
export function findTightLoops(file: ts.SourceFile): ts.IterationStatement[] {
  const loops: ts.IterationStatement[] = [];
  walk(file, (node) => void (ts.isIterationStatement(node, false) && isTight(node) && loops.push(node)));
  return loops;
}

function isTight(loop: ts.IterationStatement): boolean {
  if (!hasSimpleHead(loop)) return false;
  // After the split many turns share one `let i`, which `fns.push(() => i)` would show.
  const isObstacle = (node: ts.Node): boolean =>
    ts.isIterationStatement(node, false) ||
    ts.isFunctionLike(node) ||
    ts.isClassLike(node) ||
    ts.isYieldExpression(node) ||
    isAwait(node) ||
    (ts.isIdentifier(node) && node.text === "eval") ||
    // Setting up a `for…of` costs more than it saves where the body calls something anyway.
    (ts.isForOfStatement(loop) && isCall(node) && !isMathCall(node));
  return !holds(loop, (node) => node !== loop && isObstacle(node));
}

function isMathCall(node: ts.Node): boolean {
  const owner =
    ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression) && node.expression.expression;
  return owner !== false && ts.isIdentifier(owner) && owner.text === "Math";
}

function hasSimpleHead(loop: ts.IterationStatement): boolean {
  if (ts.isForStatement(loop)) return loop.condition !== undefined;
  if (!ts.isForOfStatement(loop)) return ts.isWhileStatement(loop);
  const { expression, parent } = loop;
  const name = itemName(loop);
  return (
    name !== undefined && ts.isIdentifier(expression) && expression.text !== name && !ts.isLabeledStatement(parent)
  );
}

/** The `x` of `for (const x of xs)` or `for (let x of xs)`. */
function itemName({ initializer }: ts.ForOfStatement): string | undefined {
  if (!ts.isVariableDeclarationList(initializer) || !(initializer.flags & ts.NodeFlags.BlockScoped)) return undefined;
  const name = initializer.declarations[0]?.name;
  return name && ts.isIdentifier(name) ? name.text : undefined;
}

/**
 * Makes two loops of one, so that the call for a stop is not in the one that does the work. With a call in it, however
 * rare, V8 keeps the `sum` of `sum += xs[i]` on the heap. The turns are counted as in any other loop:
 *
 *     outer: for (let i = 0; ; i++) {
 *       if (--turns < 0) turns = guard.check();
 *       for (; i < n; i++) { sum += xs[i]; if (--turns < 0) continue outer; }
 *       break;
 *     }
 *
 * V8 is particular: the inner count must follow the body, and some code must stand between the two heads.
 * This copies parts of the loop with their edits, so it comes after all other edits.
 */
export function splitLoop(loop: ts.IterationStatement, edits: Edits): void {
  if (ts.isForOfStatement(loop)) splitForOf(loop, edits);
  else splitByCondition(loop as ts.ForStatement | ts.WhileStatement, edits);
}

/**
 * A tiny loop takes one turn, counts four, and takes the other three in copies of its body. In that order, slow turns,
 * for which the countdown is short, still get a check after each.
 */
function splitByCondition(loop: ts.ForStatement | ts.WhileStatement, edits: Edits): void {
  const isFor = ts.isForStatement(loop);
  const condition = isFor ? (loop.condition as ts.Expression) : loop.expression;
  const step = (isFor && loop.incrementor) || "";
  const body = loop.statement;
  const turns = isTiny([condition, body, ...(step ? [step] : [])]) ? TINY.turns : 1;
  const endTurn = `if (${isDueAfter(turns)}) continue ${OUTER};`;
  endTurnsAtContinue(body, endTurn, edits);

  const nextTurn: Pieces = [" (", step || "0", "); if (!(", condition, ")) break; ", body, ";"];
  const moreTurns = Array.from({ length: turns - 1 }, () => nextTurn).flat();
  const start = isFor ? `${OUTER}: ` : `${OUTER}: for (;;) { ${COUNT_TURN} `;
  edits.addAround(loop, [start], [`; ${endTurn}`, ...moreTurns, " } break; }"]);
  if (isFor) edits.addAfter(condition.pos, ["; ", step, `) { ${COUNT_TURN} for (;`]);
  edits.addAfter(body.pos, [" {"]);
}

/** An array is read by index, which needs no call, in a copy of the body. Anything else gets a plain loop. */
function splitForOf(loop: ts.ForOfStatement, edits: Edits): void {
  const body = loop.statement;
  const endTurn = `if (${isDueAfter(1)}) continue ${OUTER};`;
  endTurnsAtContinue(body, endTurn, edits);

  const item = `${loop.initializer.flags & ts.NodeFlags.Const ? "const" : "let"} ${itemName(loop)}`;
  // The head as it was written only runs to throw the engine's own "xs is not iterable".
  const findItems = `, ${COUNT} = 0; const ${ITEMS} = ${GUARD}.items.of(${ARRAY}); if (${ITEMS} === void 0) `;
  // The call at the end stands outside both loops, where it cannot slow them. The body's own `break` goes past it.
  const byIndex: Pieces = [
    `; } else ${WHOLE}: { ${OUTER}: for (;;) { ${COUNT_TURN} for (;;) { `,
    `if (!(++${COUNT} <= ${ARRAY}.length)) break ${OUTER}; `,
    `{ ${item} = ${ARRAY}[${COUNT} - 1]; `,
    body,
    `; } ${endTurn} } break ${WHOLE}; } ${GUARD}.items.end(${ARRAY}); } }`,
  ];
  edits.addAround(loop, [`{ let ${ARRAY} = `, loop.expression, findItems], byIndex);
  edits.addAfter(body.pos, [`; if (${ITEMS} !== "by index") ${OUTER}: for (${item} of ${ITEMS}) { ${COUNT_TURN} `]);
}

function endTurnsAtContinue(body: ts.Statement, endTurn: string, edits: Edits): void {
  walk(body, (node) => {
    if (ts.isContinueStatement(node) && !node.label) edits.around(node, added(`{ ${endTurn} `), added(" }"));
  });
}

/** A call or a spread takes far longer than a count does, so nothing would be gained. */
function isTiny(parts: ts.Node[]): boolean {
  let nodes = 0;
  const isTooMuch = (node: ts.Node): boolean =>
    ++nodes > TINY.nodes || isCall(node) || ts.isSpreadElement(node) || ts.isSpreadAssignment(node);
  return !parts.some((part) => holds(part, isTooMuch));
}
