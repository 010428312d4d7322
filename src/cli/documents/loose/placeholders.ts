/** Turns the `...` that stands for code which was left out into code that parses, and that fits any type. */
import ts from "typescript";
import { type Edited, Edits } from "../../../cell/edits.ts";
import { parse, walk } from "../../../cell/syntax.ts";

/** A name that nothing declares. All that takes the place of a placeholder has it. */
export const GAP = "___";

/** Dots that spread nothing, or a comment in place of a value. */
const CANDIDATE = /(?<!\.)\.{3,}(?![ \t]*[\w$[({"'`.])|…|(?<=[=:] )\/\*[^*\n]*\*\/(?=[ \t]*(?:[;,)]|$))/gm;

export function fillPlaceholders(text: string, kind: ts.ScriptKind): Edited {
  const edits = new Edits(text);
  const lengths = new Map([...text.matchAll(CANDIDATE)].map(({ 0: dots, index }) => [index, dots.length]));
  if (lengths.size === 0) return edits.apply();
  // With a name for each, the parser tells where it stands, and which are within strings and comments.
  const named = text.replace(CANDIDATE, (dots) => "_".repeat(dots.length));
  const tree = parse(named, kind);
  walk(tree, (node) => {
    const start = ts.isIdentifier(node) ? node.getStart() : -1;
    const length = lengths.get(start);
    if (length !== node.end - start) return;
    lengths.delete(start);
    const filling = fillingFor(node, text.slice(0, start), text.slice(node.end));
    edits.replace(start, node.end, filling);
  });
  return edits.apply();
}

function fillingFor(node: ts.Node, before: string, after: string): string {
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) {
    const list = parent.parent.properties;
    const previous = list[list.indexOf(parent) - 1];
    const lead = previous && !before.slice(previous.end).trimStart().startsWith(",") ? "," : "";
    return `${lead}...${GAP}${/^\s*,/.test(after) ? "" : ","}`;
  }
  if ((ts.isPropertyDeclaration(parent) || ts.isPropertySignature(parent)) && parent.name === node) {
    return `[${GAP}: string]: any${/^\s*[,;]/.test(after) ? "" : ";"}`;
  }
  if (ts.isParameter(parent) && parent.name === node) return `...${GAP}: any[]`;
  // The function's result is unknown then, and what follows can still be reached.
  if (ts.isExpressionStatement(parent)) {
    return ts.findAncestor(parent, ts.isFunctionLike) ? `if (${GAP}) return ${GAP};` : `${GAP};`;
  }
  return GAP;
}

/** Whether some code leaves something out, by dots or by a comment that has them or that is all there is in brackets. */
export function hasGap(text: string): boolean {
  return (
    text.includes(GAP) ||
    /(?:\/\/|\/\*)[^\n/]{0,80}(?:\.\.\.|…|\betc\b)|[({[]\s*(?:\/\*[^*]*\*\/|\/\/.*\n)\s*[)}\]]/.test(text)
  );
}
