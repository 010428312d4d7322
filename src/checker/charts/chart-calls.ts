import ts from "typescript";
import { behindAlias } from "../aliases.ts";
import { LIBRARY_ROOT } from "../library.ts";
import type { ChartKind } from "./chart-types.ts";

/** A quick test of the text, so that a cell with no chart needs no walk of its tree. */
export function mayDrawChart(text: string): boolean {
  return text.includes("vegaLite") || text.includes("plotly");
}

/** Says which it is, if this is a call of our own `vegaLite` or `plotly`. */
export function chartKindOf(checker: ts.TypeChecker, node: ts.Node): ChartKind | undefined {
  const symbol = ts.isCallExpression(node) && node.arguments.length > 0 && checker.getSymbolAtLocation(node.expression);
  const { name, valueDeclaration } = symbol ? behindAlias(checker, symbol) : ({} as Partial<ts.Symbol>);
  const isOurs = valueDeclaration?.getSourceFile().fileName.startsWith(`${LIBRARY_ROOT}/tsnb/`);
  return isOurs && (name === "vegaLite" || name === "plotly") ? name : undefined;
}

export function keyOf({ name }: ts.ObjectLiteralElementLike): string | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name)) ? name.text : undefined;
}

/** The text of a member that is written as a string. */
function writtenString(node: ts.Node | undefined): string | undefined {
  return node && ts.isPropertyAssignment(node) && ts.isStringLiteralLike(node.initializer)
    ? node.initializer.text
    : undefined;
}

export function typeMemberOf({ properties }: ts.ObjectLiteralExpression): string | undefined {
  return writtenString(properties.find((each) => keyOf(each) === "type"));
}

/** The address in a specification's `$schema`, which is empty where only a run could tell it. */
export function schemaOf(checker: ts.TypeChecker, chart: ts.Expression): string | undefined {
  const member = checker.getTypeAtLocation(chart).getProperty("$schema");
  return member && (writtenString(member.valueDeclaration) ?? "");
}

/** Whether a node passes on the value in it, as brackets and `as const` do. */
export function isWrapper(node: ts.Node): node is ts.ParenthesizedExpression | ts.AsExpression {
  return ts.isParenthesizedExpression(node) || (ts.isAsExpression(node) && ts.isConstTypeReference(node.type));
}
