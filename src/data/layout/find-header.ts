/** Works out from the first rows of a file which of them is the header. */
import { isCommonName, isValue, looksLikeHeader, recursBelow } from "./name-or-data.ts";
import { filledCount, filledWidth, type Row } from "./sheet.ts";

export const SAMPLE_ROWS = 200;
const MAX_TITLE_ROWS = 30;

export function startsLikeComment({ cells: [first] }: Row): boolean {
  return typeof first === "string" && (first.startsWith("#") || first.startsWith("//"));
}

/** `# unit: C` is a remark. `#id`, `#ff0000` and `# of rooms` are not. */
export function readsLikeComment({ cells: [first] }: Row): boolean {
  return typeof first === "string" && /^(?:#+|\/\/)\s(?!of\b)|^##/.test(first);
}

/** The first rows, of which comments do not count, since some files start with hundreds. */
export function takeSample<Of extends Row>(rows: Of[]): Of[] {
  let count = 0;
  const end = rows.findIndex((row) => !readsLikeComment(row) && ++count > SAMPLE_ROWS);
  return end < 0 ? rows : rows.slice(0, end);
}

/** How many rows at the start are comments. The last may be the header all the same, as `# x,y` and `#,name` are. */
export function countComments(rows: Row<string>[]): number {
  const count = rows.findIndex((row) => !startsLikeComment(row));
  const [last, next, ...below] = rows.slice(Math.max(count - 1, 0));
  if (count <= 0 || !last || !next) return 0;
  const length = commonest([next, ...below].map(({ cells }) => cells.length));
  const isFull = (row: Row): boolean => row.cells.length === length && filledCount(row) * 2 > length;
  if (!isFull(last)) return count;
  const isAboveNames = looksLikeHeader(next, below) && (readsLikeComment(last) || hasNameAboveValue(next, below));
  if (isAboveNames && (length > 1 || readsLikeComment(last))) return count;
  // All rows from the header on may start with `#`, as colours do.
  let first = count - 1;
  while (first > 0 && isFull(rows[first - 1] as Row) && !readsLikeComment(rows[first - 1] as Row)) first--;
  return first;
}

/** Passes over only what plainly is a title. In doubt it gives 0, and a row that does not fit is then an error. */
export function headerIndex(rows: Row<string>[]): number {
  const length = commonest(rows.map(({ cells }) => cells.length));
  const widths = rows.filter(({ cells }) => cells.length === length).map(filledWidth);
  const index = indexBelowTitle(rows, length, Math.max(0, ...widths));
  if (index > 0) return index;
  // A remark beside one row makes that row the widest, and the header then seems to lack a name.
  const other = indexBelowTitle(rows, length, commonest(widths));
  const isPlain = rows.slice(0, other).every((row) => filledCount(row) === 1);
  return other > 0 && isPlain && hasNameAboveValue(rows[other] as Row<string>, rows.slice(other + 1)) ? other : 0;
}

function indexBelowTitle(rows: Row<string>[], length: number, width: number): number {
  const starts = rows.filter((row) => filledCount(row) > 1).map(({ cells }) => cells.findIndex(Boolean));
  // A table need not start in a spreadsheet's first column.
  const margin = starts.length > 0 ? Math.min(...starts) : 0;
  const isComment = (row: Row): boolean => row.cells.length !== length && startsLikeComment(row);
  // A row of merged cells that group the columns is half empty.
  const isFull = (row: Row): boolean => filledWidth(row) >= width && filledCount(row) * 2 > width - margin;
  const index = rows.findIndex((row) => isFull(row) && !isComment(row));
  const [header, ...below] = rows.slice(index);
  if (index <= 0 || !header || index > MAX_TITLE_ROWS || !looksLikeHeader(header, below)) return 0;
  if (header.followsGap || below[0]?.cells.some(isValue)) return index;
  // A spreadsheet fills a title's row up with separators. `name,` may as well be a header that lacks a name.
  const isLone = (row: Row<string>): boolean =>
    filledCount(row) === 1 &&
    filledWidth(row) <= margin + 1 &&
    (row.cells.length === 1 || (!isNameOverData(row, header, below) && (width > 2 || header.cells.some(isCommonName))));
  return rows.slice(0, index).every((row) => isLone(row) || isComment(row)) ? index : 0;
}

/** Tells `name,,` above `Ada,soup,tea` from `Guests,,` above `name,dish,drink`. */
function isNameOverData(lone: Row<string>, next: Row<string>, below: Row<string>[]): boolean {
  const word = lone.cells.find(Boolean) ?? "";
  if (next.cells.some(isCommonName)) return false;
  return isCommonName(word) || /^\p{Ll}[\p{L}\d_]*$/u.test(word) || recursBelow(next, below);
}

/** Whether a row has text where the next one has a number or a date. */
function hasNameAboveValue({ cells }: Row<string>, below: Row<string>[]): boolean {
  return below[0]?.cells.some((cell, column) => isValue(cell) && !!cells[column] && !isValue(cells[column])) ?? false;
}

/** The greater of two that are as common. */
function commonest(lengths: number[]): number {
  const countOf = (length: number): number => lengths.filter((other) => other === length).length;
  return [...new Set(lengths)].sort((a, b) => countOf(b) - countOf(a) || b - a)[0] ?? 0;
}
