import type { ColumnType, CsvOptions } from "./csv-options.ts";
import type { Column } from "../common/contract.ts";
import { booleanReadersFor, forceBoolean, isPlainlyBoolean } from "./booleans.ts";
import type { CellList } from "./cell-list.ts";
import { DateReader, FIRST_SHORT_YEAR } from "./dates.ts";
import { type DecimalMark, forceNumber, readNumber } from "./numbers.ts";
import { CsvError, type CsvSource, spellColumnType, spellOption } from "./check-options.ts";

export interface RawColumn {
  name: string;
  cells: CellList;
}

export interface Typing {
  source: CsvSource;
  options: CsvOptions;
  separator: string;
  /** As in `sales.csv:3`. */
  placeOf(row: number): string;
  warn(text: string): void;
}

/** NaN for a cell that it cannot read. */
type Reader = (cell: string) => number;

/** A column as numbers with each decimal mark that fits it. */
type Readings = Partial<Record<DecimalMark, Float64Array>>;

const GAP =
  /^(?:n\.?a\.?|#?n\/a|#na|#(?:div\/0|value|ref|num|null)!|<na>|nan|nat|null|none|nil|\\n|[-–—?.]|--|\.\.|)$/i;

export function typeColumns(columns: RawColumn[], typing: Typing): Column[] {
  const given = new Map(Object.entries(typing.options.columns ?? {}));
  const numbers = columns.map(({ name, cells }) =>
    (given.get(name) ?? "number") === "number"
      ? readNumbers(cells, given.has(name) ? forceNumber : readNumber, typing)
      : {},
  );
  const marks = marksOfFile(numbers, typing);
  return columns.map((column, index) => {
    const type = given.get(column.name);
    const isOpen = type === undefined && column.cells.find((cell) => !isGap(cell)) >= 0;
    const typed =
      ((isOpen || type === "number") && asNumbers(column, numbers[index] ?? {}, marks, typing)) ||
      (isOpen && asBooleans(column)) ||
      ((isOpen || type === "date") && asDates(column, type !== undefined, typing));
    return typed || asGiven(column, type ?? "string", marks[0] ?? ".", typing);
  });
}

function isGap(cell: string): boolean {
  return GAP.test(cell.trim());
}

/** Nothing if a cell is neither a gap nor read. */
function readAll(cells: CellList, read: Reader): Float64Array | undefined {
  const values = new Float64Array(cells.length);
  for (let row = 0; row < cells.length; row++) {
    const cell = cells.at(row).trim();
    if (Number.isNaN((values[row] = cell ? read(cell) : NaN)) && cell && !isGap(cell)) return undefined;
  }
  return values;
}

function toColumn({ name }: RawColumn, type: "number" | "boolean" | "Date", values: Float64Array): Column {
  return { name, type, values, hasGaps: values.includes(NaN) };
}

function firstDifference(a: Float64Array, b: Float64Array): number {
  return a === b ? -1 : a.findIndex((value, row) => !Object.is(value, b[row]));
}

function readNumbers(cells: CellList, read: typeof readNumber, { options: { decimal } }: Typing): Readings {
  const withMark = (mark: DecimalMark): Float64Array | undefined => readAll(cells, (cell) => read(cell, mark));
  if (decimal) return { [decimal]: withMark(decimal) };
  const withPoint = withMark(".");
  return { ".": withPoint, ",": cells.holds(".") || cells.holds(",") ? withMark(",") : withPoint };
}

/** The marks that some column can only be read with. One program saved the file, so that settles `1,234` in another. */
function marksOfFile(numbers: Readings[], { options: { decimal } }: Typing): DecimalMark[] {
  if (decimal) return [decimal];
  return ([".", ","] as const).filter((mark) => numbers.some((each) => each[mark] && !(each["."] && each[","])));
}

function asNumbers(column: RawColumn, readings: Readings, marks: DecimalMark[], typing: Typing): Column | undefined {
  const { ".": withPoint, ",": withComma } = readings;
  const row = withPoint && withComma ? firstDifference(withPoint, withComma) : -1;
  // Where commas are decimal marks, semicolons separate. With any other separator, 1.234 is what it looks like.
  const isPlain =
    typing.separator !== ";" && !column.cells.holds(",") && (typing.separator === "," || marks.length === 0);
  const settled = marks.length === 1 ? readings[marks[0] ?? "."] : undefined;
  const values = row < 0 || isPlain ? (withPoint ?? withComma) : settled;
  if (!values && row >= 0) {
    const [comma, point] = [",", "."].map((mark) => spellOption(typing.source, "decimal", mark));
    leaveOpen(column, row, `could be ${withPoint?.[row]} or ${withComma?.[row]}`, `${point} or ${comma}`, typing);
  }
  return values && toColumn(column, "number", values);
}

function asBooleans(column: RawColumn): Column | undefined {
  const word = column.cells.at(column.cells.find((cell) => !isGap(cell))).trim();
  for (const reader of booleanReadersFor(word)) {
    const values = readAll(column.cells, reader);
    if (values && (isPlainlyBoolean(word) || (values.includes(0) && values.includes(1)))) {
      return toColumn(column, "boolean", values);
    }
  }
  return undefined;
}

function asDates(column: RawColumn, mayRound: boolean, typing: Typing): Column | undefined {
  const { name, cells } = column;
  const readers = [new DateReader("dmy", { mayRound }), new DateReader("mdy", { mayRound })] as const;
  const dayFirst = readAll(cells, readers[0].read);
  const monthFirst = dayFirst && !readers[0].hasUsedOrder ? dayFirst : readAll(cells, readers[1].read);
  const row = dayFirst && monthFirst ? firstDifference(dayFirst, monthFirst) : -1;
  const spell = (type: ColumnType): string => spellColumnType(typing.source, name, type);
  if (row >= 0) {
    leaveOpen(column, row, "could have the day or the month first", `${spell("dmy")} or ${spell("mdy")}`, typing);
    return undefined;
  }
  const values = dayFirst ?? monthFirst;
  if (values && !mayRound && readers[dayFirst ? 0 : 1].hasShortYears) {
    const span = `${FIRST_SHORT_YEAR} to ${FIRST_SHORT_YEAR + 99}`;
    const remedy = `Say ${spell("date")} if that is right, or "string" to keep the text`;
    typing.warn(
      `${typing.source.label}: column "${name}" has years of two digits, which were read as ${span}. ${remedy}.`,
    );
  }
  return values && toColumn(column, "Date", values);
}

/** Tells of a column that can be read two ways: with an error, if the user has asked for it not to be text. */
function leaveOpen({ name, cells }: RawColumn, row: number, doubt: string, remedy: string, typing: Typing): void {
  const finding = `${typing.source.label}: in column "${name}", ${cells.at(row).trim()} ${doubt}`;
  if (Object.hasOwn(typing.options.columns ?? {}, name)) throw new CsvError(`${finding}. To settle it, add ${remedy}`);
  typing.warn(`${finding}, so the column stays text. To settle it, add ${remedy}.`);
}

function asGiven(column: RawColumn, type: ColumnType, mark: DecimalMark, { placeOf }: Typing): Column {
  const { name, cells } = column;
  if (type === "string") return { name, type, ...cells.pack() };
  const others = { number: (cell: string) => forceNumber(cell, mark), boolean: forceBoolean };
  const isDate = type !== "number" && type !== "boolean";
  const read = isDate ? new DateReader(type === "mdy" ? type : "dmy", { mayRound: true }).read : others[type];
  const values = readAll(cells, read);
  if (values) return toColumn(column, isDate ? "Date" : type, values);
  const row = cells.find((cell) => !isGap(cell) && Number.isNaN(read(cell.trim())));
  throw new CsvError(
    `${placeOf(row)}: column "${name}" has ${JSON.stringify(cells.at(row))}, which cannot be read as "${type}"`,
  );
}
