import ts from "typescript";
import { bare, isMember } from "../../cell/syntax.ts";
import { GIVES_A_COPY, GIVES_AN_ELEMENT, GIVES_GROUPS, GIVES_ITS_OBJECT } from "./built-ins.ts";
import { type Call, type Flow, indexOf, ownerOf, type Variable, variableOf } from "./code-index.ts";

/** What is `depth` members below the value of an expression or a top-level name. */
export type Place = [at: ts.Node | string, depth: number];

/** What the calls that may happen add to what the text says. */
export interface Links {
  /** The flows into a variable. For a function, those into its `this`, which also stands for what it closes over. */
  flowsInto(target: Variable | ts.Node): Flow[];
  /** The notebook's own functions that a call may be of. */
  calleesOf(call: Call): ts.Node[];
}

/** Deeper places count as this deep. */
const MAX_DEPTH = 5;

const { SyntaxKind: Kind } = ts;
const GIVES_EITHER = new Set([
  Kind.BarBarToken,
  Kind.AmpersandAmpersandToken,
  Kind.QuestionQuestionToken,
  Kind.EqualsToken,
  Kind.BarBarEqualsToken,
  Kind.QuestionQuestionEqualsToken,
  Kind.CommaToken,
]);

/**
 * All the places that the objects at some places may have come from. Depth is what tells `[...rows].sort()`, which
 * leads nowhere, from `[...rows][0].n = 1`, which leads to `rows`.
 */
export function origins(starts: Place[], links: Links): Place[] {
  const found: Place[] = [];
  const seen = new Map<ts.Node | string, number>();
  const add = ([at, given]: Place): void => {
    const depth = Math.min(given, MAX_DEPTH);
    const depths = seen.get(at) ?? 0;
    if (depth < 0 || depths & (1 << depth)) return;
    seen.set(at, depths | (1 << depth));
    found.push([at, depth]);
  };
  starts.forEach(add);
  for (const [at, depth] of found) stepBack(at, depth, links).forEach(add);
  return found;
}

/** The name of what is called, as in `Object.keys` or `.map`. */
export function calleeText({ expression }: Call): string {
  const callee = bare(expression);
  if (ts.isIdentifier(callee)) return callee.text;
  if (!ts.isPropertyAccessExpression(callee)) return "";
  return `${ts.isIdentifier(callee.expression) ? callee.expression.text : ""}.${callee.name.text}`;
}

export function receiverOf({ expression }: Call): ts.Expression | undefined {
  const callee = bare(expression);
  return isMember(callee) ? callee.expression : undefined;
}

export function methodOf(call: Call): string {
  return calleeText(call).split(".")[1] ?? "";
}

function stepBack(node: ts.Node | string, depth: number, links: Links): Place[] {
  const along = (target: Variable | ts.Node, below = depth): Place[] =>
    links.flowsInto(target).flatMap(({ from, down, up }): Place[] => (below >= up ? [[from, below - up + down]] : []));
  if (typeof node === "string") return along(node);
  if (ts.isIdentifier(node)) {
    const variable = variableOf(node);
    if (typeof variable === "string") return [[variable, depth]];
    const isClosedOver = ownerOf(variable) !== ownerOf(node);
    return [...along(variable), ...(isClosedOver ? along(ownerOf(node), depth + 1) : [])];
  }
  if (node.kind === Kind.ThisKeyword || node.kind === Kind.SuperKeyword) {
    const owners = [ownerOf(node)];
    for (const owner of owners) if (ts.isArrowFunction(owner)) owners.push(ownerOf(owner));
    return owners.flatMap((owner) => along(owner));
  }
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return resultOf(node, depth, links);
  return partsOf(node, depth);
}

function partsOf(node: ts.Node, depth: number): Place[] {
  if (ts.isPropertyAccessExpression(node) && /^(?:length|size)$/.test(node.name.text)) return [];
  if (isMember(node) || ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return [[node.expression, depth + 1]];
  if (ts.isArrayLiteralExpression(node)) return node.elements.map((element) => [element, depth - 1]);
  if (ts.isObjectLiteralExpression(node)) return node.properties.map((property) => [property, depth - 1]);
  if (ts.isPropertyAssignment(node)) return [[node.initializer, depth]];
  if (ts.isShorthandPropertyAssignment(node)) return [[node.name, depth]];
  if (ts.isAwaitExpression(node)) return [[node.expression, depth]];
  if (ts.isYieldExpression(node)) {
    return node.expression ? [[node.expression, node.asteriskToken ? depth : depth - 1]] : [];
  }
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].map((each) => [each, depth]);
  if (ts.isBinaryExpression(node)) {
    return GIVES_EITHER.has(node.operatorToken.kind) ? [node.left, node.right].map((each) => [each, depth]) : [];
  }
  return ts.isExpression(node) && bare(node) !== node ? [[bare(node), depth]] : [];
}

function resultOf(call: Call, depth: number, links: Links): Place[] {
  const returnsOf = (callee: ts.Node): ts.Node[] => indexOf(callee.getSourceFile()).bodies.get(callee)?.returns ?? [];
  const at = (nodes: (ts.Node | undefined)[], below: number): Place[] =>
    nodes.flatMap((node): Place[] => (node ? [[node, below]] : []));
  const text = calleeText(call);
  const method = methodOf(call);
  const receiver = receiverOf(call);
  const given = [...(call.arguments ?? [])];
  const callees = ts.isCallExpression(call) ? links.calleesOf(call) : [];
  const own = at(callees.flatMap(returnsOf), depth);
  // A method of the notebook's may only share its name with the one that is called.
  if ((callees.length > 0 && !receiver) || GIVES_A_COPY.test(text)) return own;

  const callbacks = given.map(bare).filter(ts.isFunctionLike);
  const returned = callbacks.flatMap(returnsOf);
  if (GIVES_AN_ELEMENT.test(method)) return [...own, ...at([receiver], depth + 1)];
  if (GIVES_ITS_OBJECT.test(method)) return [...own, ...at([receiver], depth)];
  if (method.startsWith("reduce")) return given[1] ? at([...returned, given[1]], depth) : at([receiver], depth + 1);
  if (/^(?:map|flatMap|from)$/.test(method) && callbacks.length > 0) {
    return [...at(returned, depth - 1), ...at(method === "flatMap" && depth > 0 ? returned : [], depth)];
  }
  if (text === "Object.assign" && depth === 0) return at([given[0]], 0);
  const fresh = GIVES_GROUPS.test(method) ? 2 : 1;
  return depth < fresh ? own : [...own, ...at([receiver, ...given], depth - fresh + 1), ...at(returned, depth - fresh)];
}
