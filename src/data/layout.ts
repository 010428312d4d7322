/** Works out from the start of a file what separates its cells, and where its header is. */
import { DateReader } from "./dates.ts";
import { readNumber } from "./numbers.ts";
import { eachRecord, QuoteFault, withQuotesFirst } from "./records.ts";

interface Row {
  cells: string[];
  start: number;
  /** Whether an empty row is above it. */
  followsGap: boolean;
}

/** Where two fit alike, the earlier wins: in `price, EUR;kg` over `1,5;2`, the commas are text and decimal marks. */
const SEPARATORS = ["\t", ";", "|", ","];
const SAMPLE = { characters: 100_000, rows: 200 };
const MAX_TITLE_ROWS = 30;

/** Nothing for a single column. */
export function findSeparator(text: string, usual: string): string | undefined {
  let best: { separator: string; fit: number } | undefined;
  for (const separator of SEPARATORS) {
    const { rows, isSound } = sample(withQuotesFirst(text.slice(0, SAMPLE.characters), separator), separator);
    const body = rows.slice(headerIndex(rows));
    const width = body[0]?.cells.length ?? 0;
    const fitting = body.filter(({ cells }) => cells.length === width).length;
    // `note` over `tea; milk` is one column, unless the file's name promises that separator.
    const isCredible = width > 1 && (body.length === rows.length || separator === usual || fitting > 1);
    const fit = isCredible ? fitting / (rows.length + (isSound ? 0 : 1)) : 0;
    if (fit > (best?.fit ?? 0)) best = { separator, fit };
  }
  return best?.separator;
}

/** The offset of the header, below any title. */
export function findHeader(text: string, separator: string): number {
  const { rows } = sample(text.slice(0, SAMPLE.characters), separator);
  return rows[headerIndex(rows)]?.start ?? 0;
}

/** Whether cells are names. Years and dates can be, as in `country,2024,2025`, but not as the first. */
export function looksLikeHeader(cells: string[]): boolean {
  const values = cells.filter(isValue);
  const arePeriods = values.length > 1 && values.every((cell) => /^(?:19|20)\d\d$/.test(cell) || isDate(cell));
  return values.length === 0 || (arePeriods && !isValue(cells[0] ?? ""));
}

export function isValue(cell: string): boolean {
  return !Number.isNaN(readNumber(cell, ".")) || !Number.isNaN(readNumber(cell, ",")) || isDate(cell);
}

function isDate(cell: string): boolean {
  return (["dmy", "mdy"] as const).some((order) => !Number.isNaN(new DateReader(order).read(cell)));
}

function sample(text: string, separator: string): { rows: Row[]; isSound: boolean } {
  const rows: Row[] = [];
  let previousEnd = 0;
  const take = (cells: string[], start: number, end: number): void => {
    if (rows.length < SAMPLE.rows) rows.push({ cells, start, followsGap: start > previousEnd });
    previousEnd = end;
  };
  try {
    eachRecord(text, { separator, hasQuotes: true }, take);
    return { rows, isSound: true };
  } catch (error) {
    if (!(error instanceof QuoteFault)) throw error;
    return { rows, isSound: rows.length === SAMPLE.rows };
  }
}

/** Rows above it are only passed over if they plainly are a title. Otherwise the rows below them will not fit. */
function headerIndex(rows: Row[]): number {
  const length = commonest(rows.map(({ cells }) => cells.length));
  const width = Math.max(...rows.filter(({ cells }) => cells.length === length).map(filledWidth));
  const isComment = ({ cells }: Row): boolean => cells.length !== length && /^(?:#|\/\/)/.test(cells[0] ?? "");
  // A row of merged cells that group the columns is half empty.
  const isFull = (row: Row): boolean => filledWidth(row) >= width && row.cells.filter(Boolean).length * 2 > width;
  const index = rows.findIndex((row) => isFull(row) && !isComment(row));
  const header = rows[index];
  if (!header || index > MAX_TITLE_ROWS || !looksLikeHeader(header.cells)) return 0;
  const standsOut = rows[index + 1]?.cells.some(isValue) ?? false;
  // A spreadsheet fills a title's row up with separators. `name,` may as well be a header that lacks a name.
  const isLone = (row: Row): boolean => filledWidth(row) === 1 && (row.cells.length === 1 || width > 2);
  const isTitle = header.followsGap || standsOut || rows.slice(0, index).every((row) => isLone(row) || isComment(row));
  return isTitle ? index : 0;
}

function filledWidth({ cells }: Row): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** The greater of two that are as common. */
function commonest(lengths: number[]): number {
  const countOf = (length: number): number => lengths.filter((other) => other === length).length;
  return [...new Set(lengths)].sort((a, b) => countOf(b) - countOf(a) || b - a)[0] ?? 0;
}
