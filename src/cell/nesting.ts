import ts from "typescript";

const OPENERS = new Set([ts.SyntaxKind.OpenParenToken, ts.SyntaxKind.OpenBracketToken, ts.SyntaxKind.OpenBraceToken]);
const CLOSERS = new Set([
  ts.SyntaxKind.CloseParenToken,
  ts.SyntaxKind.CloseBracketToken,
  ts.SyntaxKind.CloseBraceToken,
]);

/** Whether brackets nest deeper than `limit`. It only scans, since the parser is what deep code would overflow. */
export function nestsDeeperThan(limit: number, code: string): boolean {
  if (code.length <= limit) return false;
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, code);
  let depth = 0;
  for (let token = scanner.scan(); token !== ts.SyntaxKind.EndOfFileToken; token = scanner.scan()) {
    if (OPENERS.has(token) && ++depth > limit) return true;
    if (CLOSERS.has(token)) depth = Math.max(0, depth - 1);
  }
  return false;
}
