import ts from "typescript";
import type { Edits, Pieces } from "../cell/edits.ts";
import { holds, isCall, walk } from "../cell/syntax.ts";
import { added, GUARD, SUFFIX } from "../common/compiled-code.ts";
import { spellPath } from "./tight-loops.ts";

/** The countdown of the loops in one function. */
export const TURNS = `$turns${SUFFIX}`;
const isDueAfter = (turns: number): string => `(${TURNS} = (${TURNS} - ${turns}) | 0) < 0`;
export const COUNT_TURN = `if (${isDueAfter(1)}) ${TURNS} = ${GUARD}.check() | 0;`;

/** In `for (…) sum += xs[i]`, the count is a large part of each turn. So a loop that small counts for several at once. */
const TINY = { nodes: 32, turns: 4 };

const NAMES = ["outer", "whole", "items", "array", "count", "again"];
const [OUTER, WHOLE, ITEMS, ARRAY, COUNT, AGAIN] = NAMES.map((name) => `$${name}${SUFFIX}`);
/** Errors show it, as in "Cannot destructure property 'x' of 'item'". With one suffix it would hide a notebook's `item`. */
const ITEM = `item${SUFFIX}${SUFFIX}`;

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
  else if (ts.isDoStatement(loop)) splitDo(loop, edits);
  else splitByCondition(loop as ts.ForStatement | ts.WhileStatement, edits);
}

/**
 * A tiny loop takes one turn, counts four, and takes the other three in copies of its body. In that order, slow turns,
 * for which the countdown is short, still get a check after each.
 */
function splitByCondition(loop: ts.ForStatement | ts.WhileStatement, edits: Edits): void {
  const isFor = ts.isForStatement(loop);
  const condition = isFor ? loop.condition : loop.expression;
  const step = isFor ? loop.incrementor : undefined;
  const body = loop.statement;
  const turns = isTiny([condition, body, step].filter((part) => part !== undefined)) ? TINY.turns : 1;
  const endTurn = countAtContinues(body, turns, edits);

  const nextTurn: Pieces = [" (", step ?? "0", "); if (!(", condition ?? "true", ")) break; ", body, ";"];
  const moreTurns = Array.from({ length: turns - 1 }, () => nextTurn).flat();
  const start = isFor ? `${OUTER}: ` : `${OUTER}: for (;;) { ${COUNT_TURN} `;
  edits.addAround(loop, [start], [`; ${endTurn}`, ...moreTurns, " } break; }"]);
  if (isFor) {
    const afterInitializer = firstToken(loop, ts.SyntaxKind.SemicolonToken).end;
    edits.addAfter(afterInitializer, ["; ", step ?? "", `) { ${COUNT_TURN} for (;`]);
  }
  edits.addAfter(body.pos, [" {"]);
}

/** A turn that is left for the outer loop has yet to test the condition. */
function splitDo(loop: ts.DoStatement, edits: Edits): void {
  const endTurn = countAtContinues(loop.statement, 1, edits);
  const head = `${OUTER}: for (let ${AGAIN} = false; ; ${AGAIN} = true) { ${COUNT_TURN} `;
  edits.addAround(loop, [head, `if (${AGAIN} && !(`, loop.expression, ")) break; "], ["; break; }"]);
  edits.addAfter(loop.statement.pos, [" {"]);
  edits.before(firstToken(loop, ts.SyntaxKind.WhileKeyword).getStart(), added(`; ${endTurn} } `));
}

/** An array is read by index, which needs no call, in a copy of the body. Anything else gets a plain loop. */
function splitForOf(loop: ts.ForOfStatement, edits: Edits): void {
  const { initializer, expression, statement: body } = loop;
  const endTurn = countAtContinues(body, 1, edits);

  // The head as it was written never runs. It stays for the text of the function that it is in.
  const path = JSON.stringify(spellPath(expression));
  const findItems = `, ${COUNT} = 0; const ${ITEMS} = ${GUARD}.items.of(${ARRAY}, ${path}); if (false) `;
  const byIterator: Pieces = [
    `; if (${ITEMS} !== "by index") ${OUTER}: for (`,
    initializer,
    ` of ${ITEMS}) { ${COUNT_TURN} `,
  ];
  // The call at the end stands outside both loops, where it cannot slow them. The body's own `break` goes past it.
  const byIndex: Pieces = [
    `; } else ${WHOLE}: { ${OUTER}: for (;;) { ${COUNT_TURN} for (;;) { `,
    `if (!(++${COUNT} <= ${ARRAY}.length)) break ${OUTER}; `,
    `{ const ${ITEM} = ${ARRAY}[${COUNT} - 1]; `,
    initializer,
    ` = ${ITEM}; `,
    body,
    `; } ${endTurn} } break ${WHOLE}; } ${GUARD}.items.end(${ARRAY}); } }`,
  ];
  edits.addAround(loop, [`{ let ${ARRAY} = `, expression, findItems], byIndex);
  edits.addAfter(body.pos, byIterator);
}

/** Counts the turns that end at a `continue`, and returns the same count for the end of the body. */
function countAtContinues(body: ts.Statement, turns: number, edits: Edits): string {
  const endTurn = `if (${isDueAfter(turns)}) continue ${OUTER};`;
  walk(body, (node) => {
    if (ts.isContinueStatement(node) && !node.label) edits.around(node, added(`{ ${endTurn} `), added(" }"));
  });
  return endTurn;
}

function firstToken(loop: ts.IterationStatement, kind: ts.SyntaxKind): ts.Node {
  return loop.getChildren().find((child) => child.kind === kind) as ts.Node;
}

/** A call or a spread takes far longer than a count does, so nothing would be gained. */
function isTiny(parts: ts.Node[]): boolean {
  let nodes = 0;
  const isTooMuch = (node: ts.Node): boolean =>
    ++nodes > TINY.nodes || isCall(node) || ts.isSpreadElement(node) || ts.isSpreadAssignment(node);
  return !parts.some((part) => holds(part, isTooMuch));
}
