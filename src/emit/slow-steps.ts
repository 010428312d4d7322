import ts from "typescript";
import { bare, isCall, walk } from "../cell/syntax.ts";

/** Methods whose time does not depend on the size of anything. */
const QUICK = new Set(
  "add at charAt charCodeAt codePointAt delete get has isArray isFinite isInteger isNaN next now pop push set".split(
    " ",
  ),
);
/** Built-ins that go through all of an array, a string or an object. */
const BULK = new Set(
  `assign concat copyWithin decode encode entries exec fill flat from fromEntries includes indexOf join keys lastIndexOf
  match matchAll normalize padEnd padStart parse repeat replace replaceAll reverse search slice sort splice split
  stringify structuredClone test toReversed toSorted toSpliced values with`.split(/\s+/),
);
/** Out of the guard's `SLOW_FUEL`. */
const WEIGHTS = { quick: 0, unknown: 1, bulk: 16 };

/**
 * A loop's countdown is learnt from its turns so far, and is far too long once they turn slow. Only code that we do not
 * guard can make them so. This finds the statements and arrow functions' bodies that reach such code, with a weight for
 * how long it may take. A loop stands for its own head.
 */
export function findSlowSteps(
  file: ts.SourceFile,
  isImport: (name: string) => boolean,
  ownMethods: ReadonlySet<string> = new Set(),
): Map<ts.Node, number> {
  const steps = new Map<ts.Node, number>();
  walk(file, (node) => {
    const weight = ownMethods.has(methodOf(node)?.text ?? "") ? WEIGHTS.quick : weightOf(node, isImport);
    const step = weight > 0 ? stepAround(node) : undefined;
    if (step) steps.set(step, Math.max(weight, steps.get(step) ?? 0));
  });
  return steps;
}

/** The names in the calls of methods that would be slow steps, unless they turn out to be the user's own. */
export function findDoubtfulMethods(file: ts.SourceFile): ts.MemberName[] {
  const found: ts.MemberName[] = [];
  walk(file, (node) => {
    const name = methodOf(node);
    if (name && weightOf(node, () => false) > 0 && stepAround(node)) found.push(name);
  });
  return found;
}

function methodOf(node: ts.Node): ts.MemberName | undefined {
  const callee = ts.isCallExpression(node) && bare(node.expression);
  return callee && ts.isPropertyAccessExpression(callee) ? callee.name : undefined;
}

function weightOf(node: ts.Node, isImport: (name: string) => boolean): number {
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return WEIGHTS.bulk;
  if (!isCall(node)) return WEIGHTS.quick;
  const callee = bare(ts.isTaggedTemplateExpression(node) ? node.tag : (node as ts.CallExpression).expression);
  if (ts.isIdentifier(callee)) {
    if (isImport(callee.text) || BULK.has(callee.text)) return WEIGHTS.bulk;
    // The user's own functions and classes have guards inside.
    return callee.text in globalThis ? WEIGHTS.unknown : WEIGHTS.quick;
  }
  if (!ts.isPropertyAccessExpression(callee)) return WEIGHTS.unknown;
  const owner = ts.isIdentifier(callee.expression) ? callee.expression.text : "";
  if (isImport(owner) || BULK.has(callee.name.text)) return WEIGHTS.bulk;
  return owner === "Math" || QUICK.has(callee.name.text) ? WEIGHTS.quick : WEIGHTS.unknown;
}

/** Nothing for code that runs just once, or has no statement of its own, as a parameter's default. */
function stepAround(node: ts.Node): ts.Node | undefined {
  const step = ts.findAncestor(node, (each) => {
    if (ts.isParameter(each) || ts.isClassElement(each) || ts.isFunctionLike(each)) return "quit";
    return ts.isStatement(each) || (ts.isArrowFunction(each.parent) && each.parent.body === each);
  });
  return ts.findAncestor(step, (each) => ts.isFunctionLike(each) || ts.isIterationStatement(each, false)) && step;
}
