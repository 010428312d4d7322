import ts from "typescript";
import { holds, parse, syntaxErrors } from "./syntax.ts";

export function isJsx(node: ts.Node): boolean {
  return ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
}

/** A `@jsxImportSource` comment ahead of a cell's code turns JSX on for that cell. */
export function withJsxPragma(text: string, options: ts.CompilerOptions): ts.CompilerOptions {
  if (!text.includes("@jsxImportSource")) return options;
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, text);
  // Skips the semicolons that `splitCell` leaves in place of commands such as `%time`.
  while (scanner.scan() === ts.SyntaxKind.SemicolonToken);
  const jsxImportSource = /@jsxImportSource[ \t]+([^\s*]+)/.exec(text.slice(0, scanner.getTokenStart()))?.[1];
  return jsxImportSource ? { ...options, jsx: ts.JsxEmit.ReactJSX, jsxImportSource } : options;
}

/** Tells the checker, whose options are those of the whole notebook. It only finds a pragma at the very top by itself. */
export function noteJsxSource(tree: ts.SourceFile, { jsx, jsxImportSource }: ts.CompilerOptions): void {
  if (jsx !== ts.JsxEmit.ReactJSX || !jsxImportSource) return;
  const { pragmas } = tree as unknown as { pragmas: Map<string, unknown> };
  pragmas.set("jsximportsource", { arguments: { factory: jsxImportSource } });
}

/** Whether code that does not parse would, if JSX were on. */
export function wantsJsx({ fileName, text }: ts.SourceFile): boolean {
  if (fileName.endsWith("x") || !text.includes("<")) return false;
  const tree = parse(text, ts.ScriptKind.TSX);
  return syntaxErrors(tree).length === 0 && holds(tree, isJsx);
}
