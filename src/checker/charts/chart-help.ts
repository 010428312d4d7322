import ts from "typescript";
import type { Description, Match, Matches } from "../../common/editor-help.ts";
import { wordBefore } from "../completions.ts";
import { nodeAt } from "../problems.ts";
import { chartKindOf, isWrapper, keyOf, schemaOf, typeMemberOf } from "./chart-calls.ts";
import { type ChartKind, type Expected, memberNames, type ObjectShape } from "./chart-types.ts";

/** The cursor, within a chart that is written in its call. */
export interface ChartSpot {
  kind: ChartKind;
  /** From the chart inwards: an object with the name of a member, or an array's item. */
  steps: ({ object: ts.ObjectLiteralExpression; key: string } | "item")[];
  /** The object whose member is being named. Without one, a string is being written. */
  object?: ts.ObjectLiteralExpression | undefined;
  /** All of the name or the string's text. */
  start: number;
  end: number;
}

export function findChartSpot(checker: ts.TypeChecker, file: ts.SourceFile, cursor: number): ChartSpot | undefined {
  const at = spotIn(file, cursor);
  if (!at) return undefined;
  const steps: ChartSpot["steps"] = [];
  for (let node: ts.Node = at.value; ; node = node.parent) {
    const { parent } = node;
    const kind = chartKindOf(checker, parent);
    if (kind) {
      const isChart = (parent as ts.CallExpression).arguments[0] === node;
      if (!isChart || schemaOf(checker, node as ts.Expression)?.includes("/vega/")) return undefined;
      return {
        kind,
        steps,
        start: at.start,
        end: at.end,
        object: ts.isObjectLiteralExpression(at.value) ? at.value : undefined,
      };
    }
    if (ts.isArrayLiteralExpression(parent)) steps.unshift("item");
    else if (ts.isPropertyAssignment(parent)) steps.unshift({ object: parent.parent, key: keyOf(parent) ?? "" });
    else if (!isWrapper(parent) && !ts.isPropertyAssignment(node)) return undefined;
  }
}

function spotIn(file: ts.SourceFile, cursor: number): { value: ts.Node; start: number; end: number } | undefined {
  const { word } = wordBefore(file.text, cursor);
  const node = nodeAt(file, cursor - 1);
  const owner = node.parent as ts.Node | undefined;
  const isName =
    owner && ts.isObjectLiteralElement(owner) && owner.name === node && ts.isObjectLiteralExpression(owner.parent);
  if (ts.isStringLiteralLike(node) && node.getStart() < cursor && cursor < node.end) {
    return { value: isName ? owner.parent : node, start: node.getStart() + 1, end: node.end - 1 };
  }
  if (isName && ts.isIdentifier(node) && word) return { value: owner.parent, start: node.getStart(), end: node.end };
  // After the brace or a comma, with nothing typed yet.
  const gap = nodeAt(file, file.text.slice(0, cursor).trimEnd().length - 1);
  const isOpen =
    ts.isObjectLiteralExpression(gap) &&
    cursor < gap.end &&
    /[{,]/.test(file.text.slice(0, cursor).trimEnd().at(-1) ?? "");
  return isOpen ? { value: gap, start: cursor, end: cursor } : undefined;
}

function expectedAt({ steps }: ChartSpot, chart: Expected): Expected | undefined {
  return steps.reduce<Expected | undefined>((outer, step) => {
    if (step === "item") return outer?.item;
    return outer?.member(step.key, outer.shapesFor(step.key === "type" ? undefined : typeMemberOf(step.object)));
  }, chart);
}

/** The shapes that have all of the members that are there already, or failing that all that go with its `type`. */
function shapesAt(object: ts.ObjectLiteralExpression, expected: Expected, others: string[]): ObjectShape[] {
  const shapes = expected.shapesFor(typeMemberOf(object));
  const fitting = shapes.filter((shape) => others.every((key) => expected.member(key, [shape])));
  return fitting.length > 0 ? fitting : shapes;
}

/** Gives nothing where the library has no say, as among the rows of the data. */
export function chartCompletions(spot: ChartSpot, chart: Expected, text: string, cursor: number): Matches | undefined {
  const { object, start, end } = spot;
  const expected = expectedAt(spot, chart);
  if (!expected || expected.kinds.includes("any")) return undefined;
  const typed = text.slice(start, cursor).toLowerCase();
  const wanted = (names: string[]): string[] => names.filter((name) => name.toLowerCase().startsWith(typed)).sort();
  if (!object) return { matches: wanted(expected.words).map((word) => ({ text: word, kind: "string" })), start, end };

  const others = object.properties
    .filter(({ name }) => !name || name.end < start || name.getStart() > start)
    .flatMap((each) => keyOf(each) ?? []);
  const shapes = shapesAt(object, expected, others);
  const matches = wanted(memberNames(shapes).filter((name) => !others.includes(name))).map((name): Match => ({
    text: name,
    kind: "property",
    signature: `: ${expected.member(name, shapes)?.describe(3)}`,
  }));
  return shapes.length > 0 ? { matches, start, end } : undefined;
}

export function describeChartMember(
  spot: ChartSpot,
  chart: Expected,
  name: string,
  docs: string[],
): Description | undefined {
  const expected = expectedAt(spot, chart);
  if (!expected || !spot.object) return undefined;
  const shapes = expected.shapesFor(name === "type" ? undefined : typeMemberOf(spot.object));
  const member = expected.member(name, shapes);
  const documentation = shapes.map(({ members }) => docs[members[name]?.[1] ?? 0]).find(Boolean) ?? "";
  return member && { signature: `${name}: ${member.describe(50)}`, documentation };
}
