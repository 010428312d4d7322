import stringWidth from "string-width";
import type { Position } from "../../cell/source.ts";

const CONTEXT_LINES = 3;
const MAX_WIDTH = 200;

export function splitLines(text: string): string[] {
  return text.split(/\r\n|[\r\n\u2028\u2029]/);
}

export function positionAt(text: string, offset: number): Position {
  const lines = splitLines(text.slice(0, offset));
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

export const paint = {
  red: (text: string): string => `\x1b[31m${text}\x1b[39m`,
  green: (text: string): string => `\x1b[32m${text}\x1b[39m`,
};

/** The numbered lines around a spot, with carets under it. */
export function excerpt(text: string, start: number, end: number): string[] {
  const lines = splitLines(text);
  const { line, column } = positionAt(text, start);
  const first = Math.max(1, line - CONTEXT_LINES);
  const last = Math.max(line, Math.min(splitLines(text.trimEnd()).length, line + CONTEXT_LINES));
  const skipped = column > MAX_WIDTH ? column - MAX_WIDTH / 2 : 0;
  const gutter = (label: string): string => `${label.padStart(String(last).length + 2)} | `;

  return lines.slice(first - 1, last).flatMap((whole, index) => {
    const shown = whole.slice(skipped, skipped + MAX_WIDTH);
    const row = gutter(String(first + index)) + shown + (whole.length > skipped + MAX_WIDTH ? "…" : "");
    if (first + index !== line) return [row];
    const lead = shown.slice(0, column - 1 - skipped);
    const faulty = shown.slice(lead.length, lead.length + end - start);
    const indent = lead.replace(/[^\t]+/g, (run) => " ".repeat(stringWidth(run)));
    return [row, gutter("") + indent + paint.red("^".repeat(Math.max(1, stringWidth(faulty))))];
  });
}

/** For a file's text that had bytes which could not be decoded. */
export function notUtf8Warning(label: string, text: string): string | undefined {
  const at = text.indexOf("\ufffd");
  if (at < 0) return undefined;
  return `${label}:${positionAt(text, at).line} has a character that is not UTF-8. Save the file as UTF-8.`;
}
