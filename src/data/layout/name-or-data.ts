/** What cells look like: names of columns, or data. */
import { DateReader } from "../columns/dates.ts";
import { isGap } from "../columns/gaps.ts";
import { forceNumber, readNumber } from "../columns/numbers.ts";
import { asText, filledWidth, type Row } from "./sheet.ts";

/** Words that head columns far more often than they stand in them. */
const COMMON_NAME =
  /^(?:id|(?:first|last|full|sur|user)?[ _]?name|title|type|kind|category|description|status|date|year|value|code|e-?mail|phone|address|city|town|state|country|region|product|item|role|team|notes?|comments?|nom|nombre|naam)$/i;

export function isCommonName(cell: string): boolean {
  return COMMON_NAME.test(cell);
}

export function isValue(cell: string): boolean {
  return !Number.isNaN(readNumber(cell, ".")) || !Number.isNaN(readNumber(cell, ",")) || isDate(cell);
}

/** Also what stays text, but names no column: money, `007`, an address. */
export function isDataLike(cell: string): boolean {
  const isAmount = /\d/.test(cell) && [".", ","].some((mark) => !Number.isNaN(forceNumber(cell, mark as "." | ",")));
  return isValue(cell) || isAmount || /^(?:true$|false$|https?:\/\/|[\w.+-]+@[\w-]+\.\w|\d\d?:\d\d\b)/i.test(cell);
}

function isDate(cell: string): boolean {
  return (["dmy", "mdy"] as const).some((order) => !Number.isNaN(new DateReader(order).read(cell)));
}

export function isYear(cell: string): boolean {
  return /^(?:1[5-9]|2[01])\d\d$/.test(cell);
}

/** The cells of a column that are not gaps. */
export function cellsOf(rows: Row<string>[], column: number): string[] {
  return rows.map(({ cells }) => cells[column] ?? "").filter((cell) => !isGap(cell));
}

/** Whether a year or a date names its column, as in `country,2024`. Above other years or dates, it is one of them. */
export function namesPeriod(cell: string, below: string[]): boolean {
  const isAlike = [isYear, isDate].find((test) => test(cell));
  return isAlike !== undefined && (below.length === 0 || !below.every(isAlike));
}

/** Whether the cells of a row are names. Years and dates can be, but not as the first. */
export function looksLikeHeader({ cells }: Row<string>, below: Row<string>[]): boolean {
  const values = [...cells.entries()].filter(([, cell]) => isValue(cell));
  if (values.length === 0) return true;
  if (isValue(cells[0] ?? "")) return false;
  if (values.length > 1) return values.every(([, cell]) => isYear(cell) || isDate(cell));
  return below.length > 0 && values.every(([column, cell]) => namesPeriod(cell, cellsOf(below, column)));
}

/** Whether a cell of a row stands again in its column, as names do not. */
export function recursBelow({ cells }: Row<string>, below: Row<string>[]): boolean {
  // Files that were joined have their header more than once.
  const others = below.filter((row) => row.cells.some((cell, column) => cell !== cells[column]));
  return cells.some(
    (cell, column) => !isGap(cell) && !isCommonName(cell) && others.some((row) => row.cells[column] === cell),
  );
}

/** The columns that have only numbers or dates in these rows. */
export function columnsOfValues(rows: Row<string>[], least = 1): number[] {
  const columns = Array.from({ length: Math.max(0, ...rows.map(filledWidth)) }, (_, column) => column);
  return columns.filter((column) => cellsOf(rows, column).length >= least && cellsOf(rows, column).every(isValue));
}

/** Whether a row has text, and nothing like data, in these columns. */
export function hasNamesIn(row: Row, columns: number[]): boolean {
  const cells = columns.map((column) => asText(row.cells[column])).filter((cell) => !isGap(cell));
  return cells.length > 0 && !cells.some(isDataLike);
}
