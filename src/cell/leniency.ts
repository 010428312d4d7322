import ts from "typescript";
import { type Edited, Edits } from "./edits.ts";
import { parse, syntaxErrors, walk } from "./syntax.ts";

/** Turns what people type at a prompt into the TypeScript that they mean. */
export function applyLeniency(text: string, options: ts.CompilerOptions): Edited {
  const edits = new Edits(text);
  // Most cells start with a word, and so need no scanner.
  if (!/^\s*\w/.test(text)) wrapObjectLiteral(text, edits);
  if (!options.noImplicitAny && /=\s*(\[\s*\]|null|undefined)/.test(text)) widenEmptyValues(text, options, edits);
  return edits.apply();
}

/** A cell that is just `{ a: 1 }` means an object, not a block. */
function wrapObjectLiteral(text: string, edits: Edits): void {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, text);
  while (scanner.scan() === ts.SyntaxKind.SemicolonToken);
  if (scanner.getToken() !== ts.SyntaxKind.OpenBraceToken) return;
  const start = scanner.getTokenStart();
  const lead = "_=";
  const file = parse(lead + text.slice(start));
  const [first, ...others] = file.statements;
  if (syntaxErrors(file).length > 0 || !others.every(ts.isEmptyStatement)) return;
  if (!first || !ts.isExpressionStatement(first) || !ts.isBinaryExpression(first.expression)) return;
  const literal = first.expression.right;
  if (!ts.isObjectLiteralExpression(literal)) return;
  // `{ x = 1 }` parses as a literal, but only makes sense as a block.
  if (literal.properties.some((p) => ts.isShorthandPropertyAssignment(p) && p.objectAssignmentInitializer)) return;
  edits.before(start, "(");
  edits.after(start + literal.end - lead.length, ")");
}

/** Without `noImplicitAny`, TypeScript takes `const xs = []` for `never[]`, which refuses every `push`. */
function widenEmptyValues(text: string, options: ts.CompilerOptions, edits: Edits): void {
  walk(parse(text, scriptKind(options)), (node) => {
    if (!ts.isVariableDeclaration(node) || node.type || !node.initializer || !ts.isIdentifier(node.name)) return;
    const value = node.initializer;
    const isNothing =
      value.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(value) && value.text === "undefined");
    if (ts.isArrayLiteralExpression(value) && value.elements.length === 0) edits.after(node.name.end, ": any[]");
    else if (isNothing && !(node.parent.flags & ts.NodeFlags.Const)) edits.after(node.name.end, ": any");
  });
}

export function scriptKind(options: ts.CompilerOptions): ts.ScriptKind {
  return options.jsx ? ts.ScriptKind.TSX : ts.ScriptKind.TS;
}
