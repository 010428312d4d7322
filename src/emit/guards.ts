import ts from "typescript";
import { added, GUARD, SUFFIX } from "../common/compiled-code.ts";
import type { Edits } from "../cell/edits.ts";
import { hasOwn, isAwait, isCall, startsVarScope, walk } from "../cell/syntax.ts";
import { COUNT_TURN, TURNS } from "./split-loop.ts";

const STEP = `--${GUARD}.fuel < 0 && ${GUARD}.check()`;
const SAVED_RUN = `$run${SUFFIX}`;
const PROMISE_METHODS = new Set(["then", "catch", "finally"]);

/** Looks for a stop between top-level statements, in case one of them swallowed it or was out of its reach. */
export function addCheckpoints(statements: ts.Statement[], edits: Edits): void {
  for (const statement of statements.slice(1)) {
    edits.around(statement, added(`${GUARD}.checkpoint(); `));
  }
}

interface GuardPlan {
  slowSteps: ReadonlyMap<ts.Node, number>;
  closedCalls: ReadonlySet<ts.Node>;
  /** These get their count from `splitLoop`. */
  tightLoops: ReadonlySet<ts.Node>;
}

/**
 * Adds the calls by which `runtime/execution/guard.ts` can stop code, and knows which cell it belongs to after an await.
 * Returns statements for the head of the script.
 */
export function addGuards(
  file: ts.SourceFile,
  edits: Edits,
  { slowSteps, closedCalls, tightLoops }: GuardPlan,
): string[] {
  const flags: string[] = [];
  const makesCall = (node: ts.Node): boolean =>
    !ts.isFunctionLike(node) && hasOwn(node, (inner) => isCall(inner) && !closedCalls.has(inner));
  const wrap = (node: ts.Node, before: string, after: string): void => edits.around(node, added(before), added(after));
  const open = (body: ts.Statement, code: string): void =>
    ts.isBlock(body) ? edits.open(body, added(code)) : wrap(body, `{ ${code} `, " }");
  /** Runs code just before a statement, outside any labels so that `continue` still finds its loop. */
  const precede = (statement: ts.Statement, code: string): void => {
    const outer = ts.findAncestor(statement, ({ parent }) => !ts.isLabeledStatement(parent)) ?? statement;
    wrap(outer, `{ ${code} `, " }");
  };

  function guardLoop(loop: ts.IterationStatement): void {
    if (!isCounted(loop)) {
      precede(loop, `const ${SAVED_RUN} = ${GUARD}.run;`);
      edits.around(loop, "", added(` ${GUARD}.resume(${SAVED_RUN});`));
      return open(loop.statement, `${GUARD}.resume(${SAVED_RUN}); ${STEP};`);
    }
    // Loops count in a local, which costs less than the shared fuel. The first time, each starts with none.
    const isNested =
      ts.findAncestor(loop.parent, (node) => (startsVarScope(node) ? "quit" : isCounted(node))) !== undefined;
    if (!isNested || hasOwn(loop, isCall)) {
      const flag = `$entered${flags.length}${SUFFIX}`;
      flags.push(flag);
      precede(
        loop,
        `${isNested ? "" : `let ${TURNS} = ${GUARD}.fuel; `}${flag} ||= (${TURNS} = 0, ${GUARD}.slowDown());`,
      );
    }
    if (!tightLoops.has(loop)) open(loop.statement, COUNT_TURN);
  }

  function guardTry(node: ts.TryStatement): void {
    const awaits = hasOwn(node, isAwait);
    const run = awaits ? SAVED_RUN : `${GUARD}.run`;
    if (awaits) precede(node, `const ${SAVED_RUN} = ${GUARD}.run;`);
    if (node.catchClause) open(node.catchClause.block, `${GUARD}.resume(${run});`);
    if (node.finallyBlock) open(node.finallyBlock, `${GUARD}.cleanUp(${run});`);
  }

  function guardFunction(node: ts.Node, body: ts.ConciseBody): void {
    // By this tag the runtime knows the user's own functions.
    if (ts.isBlock(body)) edits.open(body, added(""));
    else edits.around(body, added(""));
    // A callback, as in `rows.map(f)`, or a `next` may be called in a loop that has no guard, so each call is a step.
    if (!isCall(node.parent) && !isIteratorStep(node)) guardCalls(body);
    else if (ts.isBlock(body)) open(body, `${STEP};`);
    else wrap(body, `(${STEP}, `, ")");
  }

  /**
   * Counts a step only on the paths that call something. The others, such as the base case of a recursion, soon return.
   */
  function guardCalls(node: ts.Node | undefined): void {
    if (!node || !makesCall(node)) return;
    if (ts.isBlock(node) && ts.isFunctionLike(node.parent)) guardCalls(node.statements.find(makesCall));
    else if (ts.isReturnStatement(node)) guardCalls(node.expression);
    else if (ts.isStatement(node)) edits.around(node, added(`${STEP}; `));
    else if (ts.isConditionalExpression(node) && !makesCall(node.condition)) {
      for (const branch of [node.whenTrue, node.whenFalse]) guardCalls(branch);
    } else wrap(node, `(${STEP}, `, ")");
  }

  function guardSlowStep(node: ts.Node, weight: number): void {
    const checkSlow = `0 > (${GUARD}.slowFuel -= ${weight}) && ${GUARD}.checkSlow()`;
    const statement = `${checkSlow};`;
    if (ts.isIterationStatement(node, false)) open(node.statement, statement);
    else if (!ts.isStatement(node)) wrap(node, `(${checkSlow}, `, ")");
    else if ("statements" in node.parent) edits.around(node, added(`${statement} `));
    else precede(node, statement);
  }

  walk(file, (node) => {
    const weight = slowSteps.get(node);
    if (weight) guardSlowStep(node, weight);
    if (ts.isIterationStatement(node, false)) guardLoop(node);
    else if (ts.isTryStatement(node)) guardTry(node);
    else if (ts.isAwaitExpression(node)) wrap(node, ` ${GUARD}.resume(${GUARD}.run, `, ")");
    else if (ts.isFunctionLike(node) && "body" in node && node.body) guardFunction(node, node.body);
    else if (ts.isCallExpression(node) && mayChainPromise(node.expression)) {
      wrap(node.expression.expression, `${GUARD}.chain(`, ")");
    }
  });
  return flags.length > 0 ? [`let ${flags.join(", ")};`] : [];
}

/** Not in `a?.b.then(f)`, where a call around `a?.b` would keep the rest from being skipped. */
function mayChainPromise(callee: ts.Expression): callee is ts.PropertyAccessExpression {
  if (!ts.isPropertyAccessExpression(callee) || !PROMISE_METHODS.has(callee.name.text)) return false;
  return (
    callee.expression.kind !== ts.SyntaxKind.SuperKeyword &&
    (!ts.isOptionalChain(callee) || callee.questionDotToken !== undefined)
  );
}

function isCounted(node: ts.Node): boolean {
  return ts.isIterationStatement(node, false) && !(ts.isForOfStatement(node) && node.awaitModifier);
}

function isIteratorStep(node: ts.Node): boolean {
  const name = ts.getNameOfDeclaration(node as ts.Declaration);
  return name !== undefined && ts.isIdentifier(name) && name.text === "next";
}
