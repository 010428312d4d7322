import { wholeText } from "./cell-text.ts";

/** A spreadsheet would run `=1+1`, `@SUM(A1)` and their like, also after white space. */
const FORMULA = /^(?:[\t\r]|\s*[=+\-@])/;

export function csvLine(values: unknown[]): string {
  // Readers skip an empty line, and with it the row of a table with one column.
  return `${values.map(csvField).join(",") || '""'}\r\n`;
}

function csvField(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  const whole = wholeText(value);
  const text = FORMULA.test(whole) ? `'${whole}` : whole;
  // Where a spreadsheet splits at semicolons or tabs, what follows one would start a cell.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
