import ts from "typescript";
import type { Edits } from "../cell/edits.ts";
import { holds, isAwait, isCall, isMember, walk } from "../cell/syntax.ts";
import { added, GUARD, SUFFIX } from "../common/compiled-code.ts";

/** The countdown of the loops in one function. */
export const TURNS = `$turns${SUFFIX}`;
const IS_DUE = `(${TURNS} = (${TURNS} - 1) | 0) < 0`;
export const COUNT_TURN = `if (${IS_DUE}) ${TURNS} = ${GUARD}.check() | 0;`;

const [OUTER, ITEMS, ITEM, ARRAY, COUNT] = ["outer", "items", "item", "array", "count"].map(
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

/** Parts of the head are written twice, so they must fit on a line and have no place of their own for an error. */
function hasSimpleHead(loop: ts.IterationStatement): boolean {
  if (ts.isForStatement(loop)) {
    const { condition, incrementor } = loop;
    if (!condition || !incrementor) return condition !== undefined;
    return (
      !holds(incrementor, (node) => isMember(node) || isCall(node)) && !/[\n\r\u2028\u2029]/.test(incrementor.getText())
    );
  }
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
 * This copies parts of the head with their edits, so it comes after all other edits.
 */
export function splitLoop(loop: ts.IterationStatement, edits: Edits): void {
  const insert = (at: number, code: string): void => edits.after(at, added(code));
  const body = loop.statement;
  const endTurn = `if (${ts.isForOfStatement(loop) ? `${ARRAY} === void 0 || ` : ""}${IS_DUE}) continue ${OUTER};`;
  const end = `; ${endTurn} } break; }`;

  if (ts.isForOfStatement(loop)) {
    // An array is read by index, which needs no call, and anything else gives the inner loop one item at a time.
    // The head as it was written only runs to throw the engine's own "xs is not iterable".
    const start = `let ${ARRAY} = ${edits.textOf(loop.expression)}, ${COUNT} = 0; const ${ITEMS} = ${GUARD}.items.of(${ARRAY});`;
    edits.around(loop, added(`{ ${start} if (${ITEMS} === void 0) `), added(`; }${end} }`));
    const keyword = loop.initializer.flags & ts.NodeFlags.Const ? "const" : "let";
    insert(
      body.pos,
      `; if (${ITEMS} !== ${GUARD}.items.byIndex) ${ARRAY} = void 0; ` +
        `${OUTER}: for (const ${ITEM} of ${ITEMS}) { ${COUNT_TURN} for (;;) { ` +
        `if (${ARRAY} !== void 0 && !(++${COUNT} <= ${ARRAY}.length)) { ${GUARD}.items.end(${ARRAY}); break ${OUTER}; } ` +
        `{ ${keyword} ${itemName(loop)} = ${ARRAY} === void 0 ? ${ITEM} : ${ARRAY}[${COUNT} - 1]; `,
    );
  } else {
    const isFor = ts.isForStatement(loop);
    edits.around(loop, added(isFor ? `${OUTER}: ` : `${OUTER}: for (;;) { ${COUNT_TURN} `), added(end));
    if (isFor && loop.condition) {
      insert(loop.condition.pos, `; ${loop.incrementor ? edits.textOf(loop.incrementor) : ""}) { ${COUNT_TURN} for (;`);
    }
    insert(body.pos, " {");
  }
  walk(body, (node) => {
    if (ts.isContinueStatement(node) && !node.label) edits.around(node, added(`{ ${endTurn} `), added(" }"));
  });
}
