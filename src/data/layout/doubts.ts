/** Warns of rows that were read as they stand, but may not be what they were taken for. */
import { isGap } from "../columns/gaps.ts";
import { type ReadContext, spellOption } from "../read-context.ts";
import {
  cellsOf,
  columnsOfValues,
  hasNamesIn,
  isCommonName,
  isDataLike,
  isValue,
  isYear,
  namesPeriod,
  recursBelow,
} from "./name-or-data.ts";
import { asText, filledCount, filledWidth, isFilled, quoteRow, type Row, type Sheet, spellLines } from "./sheet.ts";

/** Survey tools write up to this many lines of questions and units below the names. */
const MAX_EXTRA_HEADERS = 2;
export const MAX_FOOTER_ROWS = 20;

const TOTAL = /^(?:(?:grand |sub)?totals?|sum|summe|gesamt(?:summe|ergebnis)?|total général|totaal|totale)[:\s]*$/i;
const NOTE = /^(?:[*†©]|(?:sources?|notes?|quelle|generated|exported|copyright)\b)|:\s/i;

export function doubtHeader(sheet: Sheet, header: Row<string>, below: Row<string>[], context: ReadContext): void {
  const { label, options, warn } = context;
  const place = spellLines(sheet, [header.line]);
  const confirm = spellOption(context, "header", header.line);
  const width = Math.max(...[header, ...below].map(filledWidth));
  const used = Array.from({ length: width }, (_, column) => column).filter((column) =>
    [header, ...below].some(({ cells }) => cells[column]),
  );
  const extra = extraHeaders(below);
  if (extra.length === 0 && continuesHeader(header, below)) extra.push(below[0] as Row<string>);
  if (looksLikeData(header, below)) {
    const remedy = `To settle it, add ${spellOption(context, "header", false)} or ${confirm}`;
    warn(`${label}: ${place} was taken for the columns' names, but looks like data. ${remedy}.`);
  } else if (filledCount(header) * 2 < used.length) {
    const finding = `${place} was taken for the header, but names only ${filledCount(header)} of ${used.length} columns`;
    warn(`${label}: ${finding}. Add ${confirm} if that is right, or name another.`);
  } else if (extra.length > 0 && options.skip === undefined) {
    const lines = extra.map(({ line }) => line);
    const finding = `${spellLines(sheet, lines)} (${quoteRow(extra[0] as Row)}) may belong to the header, but was read as data`;
    const remedy = `Add ${spellOption(context, "skip", lines.join())} to leave that out, or ${confirm} to keep it`;
    warn(`${label}: ${finding}. ${remedy}.`);
  }
}

function looksLikeData(header: Row<string>, below: Row<string>[]): boolean {
  const isOfYears = isCommonName(header.cells[0] ?? "") || hasRunOfYears(header, below);
  const suspects = [...header.cells.entries()].filter(
    ([column, cell]) => isDataLike(cell) && !namesPeriod(cell, cellsOf(below, column)) && !(isOfYears && isYear(cell)),
  );
  const isAlone = below.length === 0 && isValue(header.cells[0] ?? "");
  if (isAlone || (suspects.length > 0 && suspects.length * 2 >= filledCount(header))) return true;
  // A name above a column of numbers shows a header, whatever else is in it.
  const namesNumbers = header.cells.some((cell, column) => {
    const cells = cellsOf(below, column);
    return !isGap(cell) && !isDataLike(cell) && cells.length > 0 && cells.every(isValue);
  });
  if (namesNumbers) return false;
  if (suspects.length > 0) return true;
  const isLikeItsColumn = header.cells.some((cell, column) => blendsIn(cell, cellsOf(below, column)));
  return !isOfYears && !header.cells.some(isCommonName) && (isLikeItsColumn || recursBelow(header, below));
}

/** As in `1990,1995,2000`, where the numbers below one of them may happen to look like years too. */
function hasRunOfYears({ cells }: Row<string>, below: Row<string>[]): boolean {
  const years = cells.filter(isYear).map(Number);
  const steps = years.slice(1).map((year, at) => Math.abs(year - (years[at] as number)));
  const namesOne = cells.some((cell, column) => isYear(cell) && namesPeriod(cell, cellsOf(below, column)));
  return namesOne && steps.length > 0 && steps.every((step) => step > 0 && step <= 10);
}

/** `NA` above numbers, or a code like `K-17` above codes of the same form. */
function blendsIn(cell: string, below: string[]): boolean {
  if (cell === "" || below.length === 0) return false;
  if (isGap(cell)) return below.every(isValue);
  const formOf = (text: string): string =>
    text
      .replace(/\d+/g, "9")
      .replace(/\p{Lu}/gu, "A")
      .replace(/\p{Ll}/gu, "a");
  return /\d/.test(cell) && !isValue(cell) && below.every((other) => formOf(other) === formOf(cell));
}

/** A header's second line has nothing below the first name, as `,Q1,Q2` has below `Region,Sales,Sales`. */
function continuesHeader(header: Row<string>, [row, ...rest]: Row<string>[]): boolean {
  if (row?.cells[0] !== "" || rest.length === 0 || !rest.every(({ cells }) => cells[0])) return false;
  const filled = [...row.cells.entries()].filter(([, cell]) => cell !== "");
  const areNames = filled.every(([column, cell]) => {
    const cells = cellsOf(rest, column);
    return !cells.includes(cell) && (!isDataLike(cell) || namesPeriod(cell, cells));
  });
  // Otherwise it may be a record that lacks its first cell, and whose text is its own as that of the others is.
  const standsOut = filled.some(([column]) => {
    const cells = cellsOf(rest, column);
    return cells.some(isValue) || new Set(cells).size < cells.length;
  });
  return areNames && (standsOut || new Set(header.cells).size < header.cells.length);
}

/** The first rows, if they have text in each column that has only numbers or dates further down. */
function extraHeaders(below: Row<string>[]): Row<string>[] {
  for (let count = MAX_EXTRA_HEADERS; count > 0; count--) {
    const [top, rest] = [below.slice(0, count), below.slice(count)];
    const typed = columnsOfValues(rest, 2);
    if (top.length === count && top.every((row) => hasNamesIn(row, typed))) return top;
  }
  return [];
}

/** A spreadsheet fills a note's row up with separators, so it fits like any other. `last` are the last rows. */
export function doubtFooter(sheet: Sheet, last: Row[], sample: Row<string>[], context: ReadContext): void {
  let start = last.length;
  while (start > 0 && (isTotal(last[start - 1] as Row) || filledCount(last[start - 1] as Row) === 1)) start--;
  const body = sample.filter(({ line }) => line < (last[start]?.line ?? 0));
  const isWide = body.filter((row) => filledCount(row) > 1).length * 2 > body.length;
  const first = last.findIndex((row, index) => index >= start && isWide && standsApart(row, body));
  const footer = first < 0 ? [] : last.slice(first);
  if (!footer[0]) return;
  const lines = footer.map(({ line }) => line);
  const finding = `${spellLines(sheet, lines)} (${quoteRow(footer[0])}) may be a footer, but was read as data`;
  const remedy = `Add ${spellOption(context, "footer", footer.length)} to leave that out, or 0 to keep it`;
  context.warn(`${context.label}: ${finding}. ${remedy}.`);
}

function isTotal({ cells }: Row): boolean {
  return TOTAL.test(asText(cells.find(isFilled)));
}

function standsApart(row: Row, body: Row<string>[]): boolean {
  const column = row.cells.findIndex(isFilled);
  const [text, above] = [asText(row.cells[column]), cellsOf(body, column)];
  if (isTotal(row)) return !above.some((cell) => TOTAL.test(cell));
  if (row.followsGap && !body.slice(1).some(({ followsGap }) => followsGap)) return true;
  if (isValue(text) || isGap(text)) return false;
  const words = (cell: string): number => cell.split(" ").length;
  const isProse = words(text) > 3 && above.every((cell) => words(cell) * 2 <= words(text));
  return isProse || above.every(isValue) || (NOTE.test(text) && !above.some((cell) => NOTE.test(cell)));
}
