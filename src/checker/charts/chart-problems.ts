import { closest, distance } from "fastest-levenshtein";
import ts from "typescript";
import { walk } from "../../cell/syntax.ts";
import type { BoundCell } from "../bind.ts";
import type { Checker } from "../checker.ts";
import { programOf } from "../language-service.ts";
import type { Problem } from "../problems.ts";
import { chartKindOf, isWrapper, keyOf, mayDrawChart, schemaOf, typeMemberOf } from "./chart-calls.ts";
import { type ChartKind, type ChartLibraries, type Expected, memberNames, type ObjectShape } from "./chart-types.ts";

const { TypeFlags: Flags } = ts;

/** Ends the descent into a recursive type, such as `type Tree = { children: Tree[] }`. */
const MAX_DEPTH = 8;
/** Vega-Lite 5 brought the form that the types describe. */
const OLDEST_VEGA_LITE = 5;

/**
 * Where a cell's charts do not fit their libraries' types, by offsets into its tree. It is more lenient than the compiler
 * would be: the `string` that `"bar"` widens to in a variable fits, and so does any data.
 */
export async function chartProblems(checker: Checker, cell: BoundCell, libraries: ChartLibraries): Promise<Problem[]> {
  if (!mayDrawChart(cell.text)) return [];
  const calls = await checker.examine(cell, (service, tree) => {
    const found: [ChartKind, ts.Expression][] = [];
    walk(tree, (node) => {
      const kind = chartKindOf(programOf(service).getTypeChecker(), node);
      if (kind) found.push([kind, (node as ts.CallExpression).arguments[0] as ts.Expression]);
      return true;
    });
    return found;
  });

  const problems: Problem[] = [];
  for (const [kind, chart] of calls) {
    const expected = await libraries.expected(kind);
    if (!expected) continue;
    await checker.examine(cell, (service) => {
      const types = programOf(service).getTypeChecker();
      if (kind === "vegaLite" && !isCovered(schemaOf(types, chart), expected.types.version)) return;
      const lead = `This does not fit ${expected.types.name} ${expected.types.version}`;
      const report = (node: ts.Node, fault: string): void =>
        void problems.push({ code: 0, message: `${lead}: ${fault}`, start: node.getStart(), end: node.end });
      new ChartChecker(types, report).checkChart(chart, expected);
    });
  }
  return problems;
}

/** Our types say nothing of Vega, or of a Vega-Lite that is newer than they are. */
function isCovered(schema: string | undefined, version: string): boolean {
  if (schema === undefined) return true;
  const [, major = 0, minor = 0] =
    /\/vega-lite\/v(\d+)(?:\.(\d+))?/.exec(schema)?.map((part) => Number(part ?? 0)) ?? [];
  const [ourMajor = 0, ourMinor = 0] = version.split(".").map(Number);
  return major >= OLDEST_VEGA_LITE && (major < ourMajor || (major === ourMajor && minor <= ourMinor));
}

class ChartChecker {
  readonly #checker: ts.TypeChecker;
  readonly #report: (node: ts.Node, fault: string) => void;
  #count = 0;

  constructor(checker: ts.TypeChecker, report: (node: ts.Node, fault: string) => void) {
    this.#checker = checker;
    this.#report = (node, fault) => (this.#count++, report(node, fault));
  }

  checkChart(chart: ts.Expression, expected: Expected): void {
    this.#check(chart, expected, []);
    if (this.#count > 0 || !ts.isObjectLiteralExpression(chart)) return;
    const keys = chart.properties.map(keyOf);
    // Vega-Lite draws with no data, though its types ask for some.
    const lacking = expected.objects.map(({ required }) =>
      required.find((key) => key !== "data" && !keys.includes(key)),
    );
    if (keys.includes(undefined) || lacking.includes(undefined)) return;
    this.#report(chart.getFirstToken() ?? chart, `it needs one of ${[...new Set(lacking)].join(", ")}.`);
  }

  #check(node: ts.Expression, expected: Expected, path: string[]): void {
    if (expected.kinds.includes("any")) return;
    if (isWrapper(node)) return this.#check(node.expression, expected, path);
    if (ts.isObjectLiteralExpression(node) && expected.objects.length > 0) {
      return this.#checkMembers(node, expected, path);
    }
    const { item } = expected;
    if (ts.isArrayLiteralExpression(node) && item) {
      if (isData(item)) return;
      for (const each of node.elements) if (!ts.isSpreadElement(each)) this.#check(each, item, path);
      return;
    }
    const fault = this.#faultOf(this.#checker.getTypeAtLocation(node), expected, path);
    if (fault) this.#report(node, fault);
  }

  #checkMembers(object: ts.ObjectLiteralExpression, expected: Expected, path: string[]): void {
    const shapes = expected.shapesFor(typeMemberOf(object));
    for (const property of object.properties) {
      const key = keyOf(property);
      const value = ts.isPropertyAssignment(property) ? property.initializer : property.name;
      if (key === undefined || !property.name || !value || ts.isFunctionLike(property)) continue;
      const member = expected.member(key, shapes);
      if (member) this.#check(value as ts.Expression, member, [...path, key]);
      else this.#report(property.name, unknownMember(key, shapes, path));
    }
  }

  /** For a value that is not written in place. */
  #faultOf(type: ts.Type, expected: Expected, path: string[], depth = 0): string | undefined {
    const { kinds, words, objects, item } = expected;
    if (kinds.includes("any") || depth > MAX_DEPTH) return undefined;
    if (type.isUnion()) {
      const faults = type.types.map((each) => this.#faultOf(each, expected, path, depth + 1));
      return faults.includes(undefined) ? undefined : faults[0];
    }
    const unless = (fits: boolean, given: string, hint = ""): string | undefined =>
      fits ? undefined : `${spell(path)} takes ${expected.describe()}, not ${given}.${hint}`;
    const takesText = kinds.includes("string");
    if (type.isStringLiteral()) {
      const isNumber = kinds.includes("number") && Number.isFinite(Number(type.value));
      return unless(
        takesText || isNumber || words.includes(type.value),
        JSON.stringify(type.value),
        suggest(type.value, words),
      );
    }
    if (type.flags & Flags.StringLike) {
      return unless(takesText || words.length > 0 || kinds.includes("number"), "a string");
    }
    if (type.flags & Flags.NumberLike) return unless(takesText || kinds.includes("number"), "a number");
    if (type.flags & Flags.BooleanLike) return unless(kinds.includes("boolean"), "a boolean");
    if (!(type.flags & Flags.Object)) return undefined;

    const checker = this.#checker;
    const element = checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
    if (element) {
      return item && !isData(item)
        ? this.#faultOf(element, item, path, depth + 1)
        : unless(item !== undefined, "an array");
    }
    // A date, a set or a typed array is something else by the time that it is JSON.
    const members = type.getProperties();
    if (members.some(({ name }) => name === "toJSON" || name.startsWith("__@iterator"))) return undefined;
    if (objects.length === 0) return unless(members.length === 0, "an object");
    for (const symbol of members) {
      const { name } = symbol;
      const member = expected.member(name, objects);
      // An object that is made elsewhere may have members for other uses, so only a likely slip counts.
      if (
        !member &&
        suggest(
          name,
          memberNames(objects).filter((known) => !type.getProperty(known)),
        )
      ) {
        return unknownMember(name, objects, path);
      }
      const fault = member && this.#faultOf(checker.getTypeOfSymbol(symbol), member, [...path, name], depth + 1);
      if (fault) return fault;
    }
    return undefined;
  }
}

/** Both libraries take more in an array of values than their types say, such as numbers for Plotly's `text`. */
function isData({ kinds, objects }: Expected): boolean {
  return kinds.length > 0 || objects.length === 0;
}

function spell(path: string[]): string {
  return path.length > 0 ? path.join(".") : "the chart";
}

function unknownMember(name: string, shapes: ObjectShape[], path: string[]): string {
  return `${spell(path)} has no ${JSON.stringify(name)}.${suggest(name, memberNames(shapes))}`;
}

function suggest(given: string, known: string[]): string {
  const nearest = known.length > 0 ? closest(given, known) : "";
  const isNear = nearest && distance(given, nearest) <= Math.min(2, (given.length - 1) / 2);
  return isNear ? ` Did you mean ${JSON.stringify(nearest)}?` : "";
}
