import type { CsvOptions } from "./csv-options.ts";
import type { Table } from "../common/contract.ts";
import { plural } from "../common/text.ts";
import { CellList } from "./cell-list.ts";
import { type RawColumn, typeColumns } from "./column-types.ts";
import { decode } from "./decode.ts";
import { findHeader, findSeparator, isValue, looksLikeHeader } from "./layout.ts";
import { readNumber } from "./numbers.ts";
import { checkOptions, CsvError, type CsvSource, spellOption } from "./check-options.ts";
import { type Dialect, eachRecord, lineAt, QuoteFault, withQuotesFirst } from "./records.ts";

export { fromAttributes } from "./check-options.ts";

export interface ReadTable extends Table {
  warnings: string[];
}

/** The part of a file from its header on. */
interface Body extends Dialect {
  text: string;
  /** As in `sales.csv:3`, for an offset into `text`. */
  placeAt(offset: number): string;
}

/** Stands in as the separator of a single column. */
const NONE = "\u001f";

/** Reads separated values as people save them, and gives each column a type. The text is parsed once. */
export function readTable(data: string | Uint8Array, options: CsvOptions, source: CsvSource): ReadTable {
  checkOptions(options, source);
  const warnings: string[] = [];
  const warn = (text: string): void => void warnings.push(text);
  let body = findBody(typeof data === "string" ? data : decode(data, options.encoding, source, warn), options, source);
  let split;
  try {
    split = splitColumns(body, options, source);
  } catch (error) {
    if (!(error instanceof QuoteFault)) throw error;
    if (body.separator !== "\t") throw new CsvError(`${body.placeAt(error.offset)}: ${error.message}`);
    split = splitColumns((body = { ...body, hasQuotes: false }), options, source);
  }
  const { header, columns, length } = split;
  if (options.header === undefined && !looksLikeHeader(header) && header.filter(isValue).length * 2 >= header.length) {
    const [none, first] = [false, true].map((value) => spellOption(source, "header", value));
    warn(
      `${source.label}: the first row was taken for the columns' names, but looks like data. To settle it, add ${none} or ${first}.`,
    );
  }
  const unknown = Object.keys(options.columns ?? {}).find((name) => !columns.some((column) => column.name === name));
  if (unknown !== undefined) {
    const names = columns.map(({ name }) => JSON.stringify(name)).join(", ");
    throw new CsvError(`${source.label} has no column "${unknown}". It has: ${names}`);
  }
  const placeOf = (row: number): string => {
    const starts: number[] = [];
    eachRecord(body.text, body, (_, start) => starts.push(start));
    return body.placeAt(starts[starts.length - length + row] ?? 0);
  };
  return {
    length,
    warnings,
    columns: typeColumns(columns, { source, options, separator: body.separator, placeOf, warn }),
  };
}

function findBody(raw: string, { separator: given, header }: CsvOptions, source: CsvSource): Body {
  // DOS ends a file with Ctrl+Z.
  const whole = raw
    .slice(raw.startsWith("\ufeff") ? 1 : 0, raw.endsWith("\u001a") ? -1 : undefined)
    .replace(/\r\r?\n|\r/g, "\n");
  const zero = whole.slice(0, 4096).indexOf("\0");
  if (zero >= 0) {
    throw new CsvError(`${source.label}:${lineAt(whole, zero)}: there is a zero byte, so this is not text`);
  }
  // Excel's way to name the separator.
  const [hint = "", hinted] = /^"?sep=(.)"?\1*\n/i.exec(whole) ?? [];
  let start = hint.length;
  if (typeof header === "number") {
    start = 0;
    for (let line = 1; line < header; line++) start = whole.indexOf("\n", start) + 1 || whole.length;
    if (start === whole.length) throw new CsvError(`${source.label} has no line ${header} to be its header`);
  }
  const rest = whole.slice(start);
  const separator = given ?? hinted ?? findSeparator(rest, source.usualSeparator) ?? separatorForOne(rest, source);
  const text = withQuotesFirst(rest, separator);
  const title = header === undefined ? findHeader(text, separator) : 0;
  const linesAbove = lineAt(whole, start) - 1;
  const placeAt = (offset: number): string => `${source.label}:${linesAbove + lineAt(text, title + offset)}`;
  return { text: text.slice(title), separator, hasQuotes: true, placeAt };
}

/** A comma in a file of one column is a row that does not fit, unless all such rows are numbers like `1,5`. */
function separatorForOne(text: string, { usualSeparator }: CsvSource): string {
  const withCommas = text
    .slice(0, 100_000)
    .split("\n")
    .filter((line) => line.includes(","));
  const areNumbers = withCommas.length > 0 && withCommas.every((line) => !Number.isNaN(readNumber(line.trim(), ",")));
  return areNumbers ? NONE : usualSeparator;
}

function splitColumns(
  body: Body,
  options: CsvOptions,
  source: CsvSource,
): { header: string[]; columns: RawColumn[]; length: number } {
  let header: string[] = [];
  let lists: CellList[] = [];
  /** Separators at the end of a line, with nothing after them, may be there or not. */
  let least = 0;
  let length = 0;
  eachRecord(body.text, body, (cells, start) => {
    if (lists.length === 0) {
      lists = cells.map(() => new CellList());
      least = cells.findLastIndex(Boolean) + 1;
      if (options.header !== false) return void (header = cells.map((cell) => cell.trim()));
    }
    if (cells.length !== lists.length && (cells.length < least || cells.slice(lists.length).some(Boolean))) {
      const remedy =
        length === 0 ? `. If the header is on another line, name that, as in ${spellOption(source, "header", 2)}` : "";
      const first = options.header === false ? "first row" : "header";
      throw new CsvError(
        `${body.placeAt(start)}: this row has ${plural(cells.length, "cell")}, and the ${first} has ${lists.length}${remedy}`,
      );
    }
    for (let index = 0; index < lists.length; index++) lists[index]?.add(cells[index] ?? "");
    length++;
  });
  while (lists.length > least && lists.at(-1)?.find(Boolean) === -1) lists.pop();
  const names = uniqueNames(lists.map((_, index) => header[index] ?? ""));
  return { header, length, columns: lists.map((cells, index) => ({ name: names[index] ?? "", cells })) };
}

/** A second `total` becomes `total_2`, and a third column with no name `column3`. */
function uniqueNames(written: string[]): string[] {
  const [reserved, taken] = [new Set(written), new Set<string>()];
  return written.map((name, index) => {
    const stem = name || `column${index + 1}`;
    let unique = stem;
    for (let count = 2; taken.has(unique) || (unique !== name && reserved.has(unique)); count++) {
      unique = `${stem}_${count}`;
    }
    taken.add(unique);
    return unique;
  });
}
