/** Chooses among the ways that a column's cells can be read, once all have been seen. */
import type { ColumnType } from "../data-options.ts";
import { DataError, type ReadContext, spellColumnType, spellNames, spellOption } from "../read-context.ts";
import { isPlainlyBoolean } from "./booleans.ts";
import { FIRST_SHORT_YEAR } from "./dates.ts";
import type { Column } from "./pack.ts";
import type { Reading, TwoReadings } from "./reading.ts";
import type { TextColumn } from "./text-column.ts";

/** The decimal point is the first way to read numbers, and the comma the second. */
type Mark = "first" | "second";

/** Gives nothing for a column that is text. */
export function typeColumns(
  columns: TextColumn[],
  separator: string | undefined,
  context: ReadContext,
): Map<TextColumn, Column | undefined> {
  // The marks that some column can only be read with. One program saved the file, so that settles `1,234` in another.
  const marks = (["first", "second"] as const).filter((mark) =>
    columns.some(({ numbers }) => numbers?.fitting().length === 1 && !numbers[mark].fault),
  );
  if (separator === ",") doubtDecimalCommas(columns, context);
  return new Map(
    columns.map((column) => {
      const reading =
        asNumbers(column, marks, separator ?? ",", context) ?? asBooleans(column) ?? asDates(column, context);
      if (!reading && column.given && column.given !== "string") throw unreadable(column, marks, context);
      return [column, reading?.toColumn(column.name)];
    }),
  );
}

/** For a column of values that have types, and for which another is given. */
export function asGiven(column: TextColumn, context: ReadContext): Column {
  return typeColumns([column], undefined, context).get(column) ?? column.asText();
}

function asNumbers(column: TextColumn, marks: Mark[], separator: string, context: ReadContext): Reading | undefined {
  const { numbers } = column;
  if (!numbers?.difference || !numbers.isInDoubt()) return numbers?.fitting()[0];
  // Where commas are decimal marks, semicolons separate. With any other separator, 1.234 is what it looks like.
  if (separator !== ";" && !numbers.differsAtComma && (separator === "," || marks.length === 0)) return numbers.first;
  if (marks.length === 1) return numbers[marks[0] as Mark];
  const [point, comma] = [".", ","].map((mark) => spellOption(context, "decimal", mark));
  reportAmbiguity(
    column,
    numbers,
    `could be ${numbers.difference.values.join(" or ")}`,
    `${point} or ${comma}`,
    context,
  );
  return undefined;
}

/** Where commas separate, a quoted `2,3` is as often the answers to a question as a number. */
function doubtDecimalCommas(columns: TextColumn[], context: ReadContext): void {
  const withCommas = columns.filter(({ numbers }) => numbers?.first.fault && !numbers.second.fault);
  const isListLike = ({ given, numbers }: TextColumn): boolean =>
    !given && /^\d+,\d+$/.test(numbers?.first.fault?.cell.trim() ?? "");
  const [column, ...others] = withCommas.filter(isListLike);
  if (!column) return;
  const cell = column.numbers?.first.fault?.cell.trim() ?? "";
  const also = others.length > 0 ? ` The same goes for ${spellNames(others.map(({ name }) => name))}.` : "";
  const finding = `in column "${column.name}", ${cell} was read as ${cell.replace(",", ".")}, but could be a list`;
  const remedy = `${spellOption(context, "decimal", ",")} or ${spellColumnType(context, column.name, "string")}`;
  context.warn(`${context.label}: ${finding}. To settle it, add ${remedy}.${also}`);
}

function asBooleans({ booleans, given, firstValue = "" }: TextColumn): Reading | undefined {
  return booleans.find(
    (each) => !each.fault && (given || isPlainlyBoolean(firstValue) || (each.has(0) && each.has(1))),
  );
}

function asDates(column: TextColumn, context: ReadContext): Reading | undefined {
  const { name, dates, given } = column;
  const spell = (type: ColumnType): string => spellColumnType(context, name, type);
  if (dates?.isInDoubt()) {
    reportAmbiguity(
      column,
      dates,
      "could have the day or the month first",
      `${spell("dmy")} or ${spell("mdy")}`,
      context,
    );
    return undefined;
  }
  const [reading] = dates?.fitting() ?? [];
  if (reading && !given && column.hasShortYears()) {
    const span = `${FIRST_SHORT_YEAR} to ${FIRST_SHORT_YEAR + 99}`;
    const remedy = `Say ${spell("date")} if that is right, or "string" to keep the text`;
    context.warn(`${context.label}: column "${name}" has years of two digits, which were read as ${span}. ${remedy}.`);
  }
  return reading;
}

/** Tells of a column that can be read two ways: with an error, if the user has asked for it not to be text. */
function reportAmbiguity(
  column: TextColumn,
  both: TwoReadings,
  doubt: string,
  remedy: string,
  context: ReadContext,
): void {
  const finding = `${context.label}: in column "${column.name}", ${both.difference?.cell} ${doubt}`;
  if (column.given) throw new DataError(`${finding}. To settle it, add ${remedy}`);
  context.warn(`${finding}, so the column stays text. To settle it, add ${remedy}.`);
}

function unreadable(
  { name, given, numbers, dates, booleans }: TextColumn,
  marks: Mark[],
  { label }: ReadContext,
): Error {
  const ways =
    numbers && marks[0]
      ? [numbers[marks[0]]]
      : [numbers, dates].flatMap((both) => (both ? [both.first, both.second] : []));
  // The way that got furthest is the one that was meant.
  const [fault] = [...ways, ...booleans].flatMap(({ fault }) => fault ?? []).sort((a, b) => b.line - a.line);
  return new DataError(
    `${label}:${fault?.line}: column "${name}" has ${JSON.stringify(fault?.cell)}, which cannot be read as "${given}"`,
  );
}
