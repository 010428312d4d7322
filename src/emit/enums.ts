/**
 * A compiler that sees one file at a time takes `Open = Status.Open` for a number, and gives it a reverse entry. For
 * the member after it, it has no value at all. Only the running code knows what another cell or module gave.
 */
import ts from "typescript";
import { Edits } from "../cell/edits.ts";
import { holds, isCall, isPrimitiveLiteral, parse, walk } from "../cell/syntax.ts";
import { added } from "../common/compiled-code.ts";

const MEMBER_WITH_NO_NUMBER = /\[[^\s[\]]+\[["'].*?["']\] ?= ?[^\d\s]/;

/** `E[E["A"] = value] = "A"`, which is how a member that is no string literal compiles. */
interface Member {
  /** The inner `E["A"] = value`. */
  entry: ts.BinaryExpression;
  /** The last `"A"`. */
  name: ts.StringLiteral;
}

/** For JavaScript that was compiled from TypeScript. It only adds text, each piece through `tag`. */
export function mendEnums(tree: ts.SourceFile, edits: Edits, tag = added): void {
  if (!MEMBER_WITH_NO_NUMBER.test(tree.text)) return;
  walk(tree, (node) => {
    if (!ts.isBlock(node) || !ts.isFunctionLike(node.parent)) return;
    let previous: string | undefined;
    for (const { entry, name } of node.statements.flatMap((statement) => memberOf(statement) ?? [])) {
      const [place, value] = [entry.left.getText(), entry.right];
      if (ts.isVoidExpression(value) && previous) {
        edits.around(value, tag("("), tag(`, ${previous} + 1)`));
      } else if (!isPrimitiveLiteral(value) && !holds(value, isCall)) {
        // A string is written under its name a second time, in place of the reverse entry.
        edits.around(entry, tag("typeof ("), tag(`) === "string" ? ${name.getText()} : ${place}`));
        edits.around(name, tag(`typeof ${place} === "string" ? ${place} : `));
      }
      previous = place;
    }
  });
}

export function withEnumsMended(bundle: string): string {
  if (!MEMBER_WITH_NO_NUMBER.test(bundle)) return bundle;
  const edits = new Edits(bundle);
  mendEnums(parse(bundle, ts.ScriptKind.JS), edits, (code) => code);
  return edits.apply().text;
}

function memberOf(statement: ts.Statement): Member | undefined {
  if (!ts.isExpressionStatement(statement) || !isEntry(statement.expression)) return undefined;
  const { left, right: name } = statement.expression;
  const entry = left.argumentExpression;
  if (!isEntry(entry) || !ts.isStringLiteral(name)) return undefined;
  const isOfOneEnum = entry.left.expression.getText() === left.expression.getText();
  return isOfOneEnum && entry.left.argumentExpression.getText() === name.getText() ? { entry, name } : undefined;
}

function isEntry(node: ts.Node): node is ts.BinaryExpression & { left: ts.ElementAccessExpression } {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    ts.isElementAccessExpression(node.left)
  );
}
