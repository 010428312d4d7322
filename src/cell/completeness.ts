import type ts from "typescript";
import { parse, syntaxErrors } from "./syntax.ts";

export type Completeness = "complete" | "incomplete" | "invalid";

const UNTERMINATED_STRING = 1002;
/** An unclosed comment, template, JSX element or JSX fragment. */
const LEFT_OPEN = new Set([1010, 1160, 17008, 17014]);

export function completeness(code: string, kind: ts.ScriptKind): Completeness {
  const file = parse(code, kind);
  const errors = syntaxErrors(file);
  if (errors.length === 0) return "complete";
  return errors.every((error) => wantsMore(file, error)) ? "incomplete" : "invalid";
}

/** Whether the code stops in the middle of something, whatever else is wrong with it. */
export function isUnfinished(file: ts.SourceFile): boolean {
  return syntaxErrors(file).some((error) => wantsMore(file, error));
}

function wantsMore(file: ts.SourceFile, { code, start }: ts.DiagnosticWithLocation): boolean {
  if (code === UNTERMINATED_STRING) return start === file.text.length && /\\\r?\n$/.test(file.text.slice(-3));
  return LEFT_OPEN.has(code) || start >= file.endOfFileToken.pos;
}
