/** Puts code that parses, and that fits any type, where a block has `...` or otherwise leaves something out. */
import ts from "typescript";
import { type Edited, Edits } from "../../../cell/edits.ts";
import { parse, walk } from "../../../cell/syntax.ts";

/** A name that nothing declares. All that takes the place of a placeholder has it. */
export const GAP = "___";

/** Dots that spread nothing, or a comment in place of a value. */
const CANDIDATE = /(?<!\.)\.{3,}(?![ \t]*[\w$[({"'`.])|…|(?<=[=:] )\/\*[^*\n]*\*\/(?=[ \t]*(?:[;,)]|$))/gm;

/** Where a block goes on with a chain of calls, as in `.map(f)`, what stands before its first dot. */
export function leadOfChain(text: string): string | undefined {
  return /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?=\.[a-z_$])/i.exec(text)?.[0];
}

export function fillPlaceholders(given: string, kind: ts.ScriptKind): Edited {
  const edits = new Edits(given);
  const lead = leadOfChain(given)?.length;
  if (lead !== undefined) edits.replace(lead, lead + 1, `${GAP}.`);
  const text = lead === undefined ? given : `${given.slice(0, lead)} ${given.slice(lead + 1)}`;
  const lengths = new Map([...text.matchAll(CANDIDATE)].map(({ 0: dots, index }) => [index, dots.length]));
  // With a name for each, the parser tells where it stands, and which are within strings and comments.
  const named = text.replace(CANDIDATE, (dots) => "_".repeat(dots.length));
  const tree = parse(named, kind);
  walk(tree, (node) => {
    // The compiler checks nothing in a `return` whose function is left out.
    if (ts.isReturnStatement(node) && node.expression && !ts.findAncestor(node, ts.isFunctionLike)) {
      edits.replace(node.getStart(), node.getStart() + "return".length, `${GAP} =`);
    }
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
  // `import { a, ... }` must not declare the name that the other placeholders use.
  if ((parent as ts.NamedDeclaration).name === node) return `${GAP}${node.end}`;
  // The function's result is unknown then, and what follows can still be reached.
  if (ts.isExpressionStatement(parent)) {
    return ts.findAncestor(parent, ts.isFunctionLike) ? `if (${GAP}) return ${GAP};` : `${GAP};`;
  }
  return GAP;
}

export function isGapName(text: string): boolean {
  return text.startsWith(GAP) && /^\d*$/.test(text.slice(GAP.length));
}

/** Whether some code leaves something out, by dots or by a comment that has them or that is all there is in brackets. */
export function hasGap(text: string): boolean {
  return (
    text.includes(GAP) ||
    /(?:\/\/|\/\*)[^\n/]{0,80}(?:\.\.\.|…|\betc\b)|[({[]\s*(?:\/\*[^*]*\*\/|\/\/.*\n)\s*[)}\]]/.test(text)
  );
}
