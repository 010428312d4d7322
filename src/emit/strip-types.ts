import ts from "typescript";
import { blankSourceFile } from "ts-blank-space";
import type { Cell } from "../cell/analyse.ts";
import type { Edits } from "../cell/edits.ts";
import { isJsx } from "../cell/jsx.ts";
import { holds, walk } from "../cell/syntax.ts";
import { added } from "../common/compiled-code.ts";

/**
 * A cell's code with spaces in place of its types, so that its tree still fits it. Nothing if it has syntax that must
 * be compiled: enums, namespaces, parameter properties, decorators, `accessor`, `using` or JSX.
 */
export function blankTypes({ tree, options }: Cell): string | undefined {
  const assignsFields = options.useDefineForClassFields === false;
  const needsCompiling = (node: ts.Node): boolean =>
    ts.isDecorator(node) ||
    node.kind === ts.SyntaxKind.AccessorKeyword ||
    (ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0) ||
    isJsx(node) ||
    (assignsFields && ts.isPropertyDeclaration(node));
  if (holds(tree, needsCompiling)) return undefined;
  let isBlankable = true;
  const text = blankSourceFile(tree, () => (isBlankable = false));
  return isBlankable ? text : undefined;
}

/** Whether nothing is left of a node in `text`, as of an interface or an overload. */
export function isErased(text: string, node: ts.Node): boolean {
  const code = /[^\s;]/g;
  code.lastIndex = node.getStart();
  // The search stops at the first character of all but an erased node.
  return (code.exec(text)?.index ?? text.length) >= node.end;
}

/**
 * Blanking ends `const a = b as T` with a semicolon where `as` was, in case the next line starts with a bracket. That
 * would cut off what we add after `T`, so it goes before that bracket instead.
 */
export function moveSemicolons(tree: ts.SourceFile, text: string, edits: Edits): void {
  if (!/\b(?:as|satisfies)\b/.test(tree.text)) return;
  const ends = new Set<number>();
  walk(tree, (node) => {
    const isAssertion = ts.isAsExpression(node) || ts.isSatisfiesExpression(node);
    if (isAssertion && text[node.expression.end] === ";") {
      edits.replace(node.expression.end, node.expression.end + 1, " ");
      ends.add(node.end);
    } else if (ends.has(node.pos) && (ts.isStatement(node) || ts.isClassElement(node))) {
      edits.around(node, added(";"));
      ends.delete(node.pos);
    }
  });
}

/** Takes out the spaces that blanking left, so that a function's text is `(n) => n` and not `(n        ) => n`. */
export function closeGaps({ text: original }: ts.SourceFile, text: string, edits: Edits): void {
  if (original === text) return;
  const isBlanked = (at: number): boolean => text[at] === " " && original[at] !== " ";
  for (let start = 0; start < text.length; start++) {
    if (!isBlanked(start)) continue;
    let end = start + 1;
    for (let at = end; text[at] === " "; at++) if (isBlanked(at)) end = at + 1;
    // In `n as T` the space goes with the assertion.
    const from =
      /^(?:as|satisfies|implements)\s/.test(original.slice(start, start + 11)) && text[start - 1] === " "
        ? start - 1
        : start;
    const wouldJoin = /^(?:[\p{ID_Continue}$]{2}|\d\.|\+\+|--)$/u.test(`${text[from - 1] ?? ""}${text[end] ?? ""}`);
    edits.replace(from, end, wouldJoin ? " " : "");
    start = end;
  }
}
