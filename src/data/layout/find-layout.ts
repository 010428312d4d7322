import { DataError, type ReadContext, spellOption } from "../read-context.ts";
import { doubtHeader } from "./doubts.ts";
import { countComments, headerIndex, SAMPLE_ROWS, takeSample } from "./find-header.ts";
import { isValue } from "./name-or-data.ts";
import { asText, filledWidth, quoteRow, type Row, type Sheet, spellLines } from "./sheet.ts";

/** Where in a sheet the table is. */
export interface Layout {
  /** As written, so some may be blank or alike. There is one for each column that the first rows have. */
  names: string[];
  /** The rows of data are below this line. */
  bodyStartsAfter: number;
  /** How many cells a row must have. Separators at the end of a line, with nothing after them, may be there or not. */
  minCells: number;
  /** Whether there are comments above the header. */
  hasComments: boolean;
  /** The first rows of data. */
  sample: Row<string>[];
}

export function findLayout(sheet: Sheet, context: ReadContext): Layout {
  const { label, options, warn } = context;
  const rows = sampleOf(sheet, options.comment);
  if (typeof options.header === "number" && rows.length === 0) {
    throw new DataError(`${label} has no ${spellLines(sheet, [options.header])} to be its header`);
  }
  const isGuessed = options.header === undefined;
  const mayHaveComments = options.comment === undefined && (isGuessed || options.header === false);
  const comments = mayHaveComments ? countComments(rows) : 0;
  const rest = rows.slice(comments);
  const isWrittenByR = sheet.isQuoted === true && lacksFirstName(rest, true);
  let index = comments + (isGuessed && !isWrittenByR ? headerIndex(rest) : 0);
  const end = isGuessed ? (sheet.endOfHeader?.(rows[index]?.line ?? 0) ?? 0) : 0;
  while ((rows[index + 1]?.line ?? Infinity) <= end) index++;

  const [first, ...below] = rows.slice(index);
  if (!first) return { names: [], bodyStartsAfter: 0, minCells: 0, hasComments: false, sample: [] };
  if (index > 0) warn(describePassedOver(sheet, rows.slice(0, index), first, context));
  const [minCells, hasComments] = [filledWidth(first), comments > 0];
  if (options.header === false) {
    return {
      names: first.cells.map(() => ""),
      bodyStartsAfter: first.line - 1,
      minCells,
      hasComments,
      sample: [first, ...below],
    };
  }
  const names = first.cells.map((cell) => cell.trim());
  if (!isWrittenByR && !lacksFirstName([first, ...below], false)) {
    if (isGuessed) doubtHeader(sheet, first, below, context);
    return { names, bodyStartsAfter: first.line, minCells, hasComments, sample: below };
  }
  if (isGuessed && !isWrittenByR) {
    const finding =
      "each row has one cell more than the header, so the first was taken for a row's name, as R writes it";
    warn(`${label}: ${finding}. Add ${spellOption(context, "header", first.line)} if that is right.`);
  }
  return { names: ["", ...names], bodyStartsAfter: first.line, minCells: minCells + 1, hasComments, sample: below };
}

function sampleOf(sheet: Sheet, comment: string | undefined): Row<string>[] {
  let rows: Row[] = [];
  for (const batch of sheet.read()) {
    rows = takeSample([
      ...rows,
      ...batch.rows.filter(({ cells }) => !comment || !asText(cells[0]).startsWith(comment)),
    ]);
    if (rows.length >= SAMPLE_ROWS) break;
  }
  const width = sheet.separator === undefined ? rows.reduce((most, row) => Math.max(most, filledWidth(row)), 0) : 0;
  return rows.map(({ cells, line, followsGap }) => {
    const texts = Array.from({ length: width || cells.length }, (_, column) => asText(cells[column]));
    return { cells: texts, line, followsGap };
  });
}

/** R's `write.table` starts each row with its name, which is its own or its number, and gives that column none. */
function lacksFirstName([header, ...below]: Row<string>[], isQuoted: boolean): boolean {
  const length = (header?.cells.length ?? 0) + 1;
  const rowNames = below.map(({ cells }) => cells[0] ?? "");
  const isOneShort =
    below.every(({ cells }) => cells.length === length) && below.some((row) => filledWidth(row) === length);
  if (!isOneShort || new Set(rowNames).size < rowNames.length) return false;
  // With quotes, a title looks the same, but the names below it have no number among them.
  if (isQuoted) return below[0]?.cells.some(isValue) || below[1]?.cells.some(isValue) !== true;
  const areCounted = rowNames.every((name, index) => name === String(index + 1));
  return length > 2 && below.length > 1 && (areCounted || !rowNames.some(isValue));
}

function describePassedOver(sheet: Sheet, passed: Row[], first: Row, context: ReadContext): string {
  const [top = first] = passed;
  const lines = passed.map(({ line }) => line);
  const finding = `${context.label}: passed over ${spellLines(sheet, lines)} (${quoteRow(top)})`;
  if (context.options.header === false) {
    const [mark = "#"] = /^\/\//.exec(asText(top.cells[0])) ?? [];
    return `${finding} as comments. Add ${spellOption(context, "comment", mark)} if that is right, or "" to keep them.`;
  }
  const taken = `${spellLines(sheet, [first.line])} for the header`;
  return `${finding}, and took ${taken}. Add ${spellOption(context, "header", first.line)} if that is right, or name another.`;
}
