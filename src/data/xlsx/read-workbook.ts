import type { Table } from "../../common/contract.ts";
import { messageOf } from "../../common/errors.ts";
import { buildTable } from "../build-table.ts";
import { isAmong, skippedLines } from "../check-options.ts";
import { findLayout } from "../layout/find-layout.ts";
import type { Rows } from "../layout/sheet.ts";
import { DataError, type ReadContext, spellNames, spellOption } from "../read-context.ts";
import type { Work } from "../work.ts";
import { fillCells, type Merge, mergesOf, withMerges } from "./merged-cells.ts";
import { openWorkbook } from "./open-workbook.ts";
import { timeFormatsOf } from "./serial-dates.ts";
import { addressOf, type Lookups, readRows, readStrings } from "./sheet-cells.ts";

export function* readWorkbook(bytes: Uint8Array, context: ReadContext): Work<Table> {
  try {
    return yield* readSheet(bytes, context);
  } catch (error) {
    if (error instanceof DataError) throw error;
    throw new DataError(`${context.label} is damaged or cut off, so it cannot be read (${messageOf(error)})`);
  }
}

function* readSheet(bytes: Uint8Array, context: ReadContext): Work<Table> {
  const { label, options, warn } = context;
  const { cells: xml, strings, styles, is1904, others } = openWorkbook(bytes, context);
  let uncomputed: string | undefined;
  const lookups: Lookups = {
    strings: strings ? yield* withoutProgress(readStrings(strings)) : [],
    formats: timeFormatsOf(styles),
    is1904,
    noteUncomputed: (line, column) => void (uncomputed ??= addressOf(line, column)),
  };
  const [merges, skipped] = [mergesOf(xml), skippedLines(options)];
  function* read(chosen: Merge[], use: Parameters<typeof withMerges>[2]): Iterable<Rows> {
    for (const { rows, progress } of withMerges(readRows(xml, lookups), chosen, use)) {
      yield { rows: rows.filter(({ line }) => !isAmong(line, skipped)), progress };
    }
  }

  // In a header of two rows, a name that spans both counts for the lower one.
  const tall = merges.filter(({ top, bottom }) => bottom > top);
  const layout = findLayout(
    {
      read: () => read(tall, (cells, { left }, value) => fillCells(cells, left, left, value)),
      endOfHeader: (line) => Math.max(line, ...tall.filter(({ top }) => top === line).map(({ bottom }) => bottom)),
    },
    context,
  );
  const inBody = merges.filter(({ top }) => top > layout.bodyStartsAfter);
  let unfilled: string | undefined;
  const readBody = (): Iterable<Rows> =>
    read(inBody, (cells, { range, left, right }, value) => {
      if (options.merged === "fill") fillCells(cells, left, right, value);
      else unfilled ??= range;
    });
  const table = yield* buildTable({ read: readBody }, layout, context);

  if (table.length === 0 && options.sheet === undefined && others[0] !== undefined) {
    const remedy = `To read another, add ${spellOption(context, "sheet", others[0])}`;
    warn(`${label}: its first sheet has no rows. It also has: ${spellNames(others)}. ${remedy}.`);
  }
  if (unfilled && options.merged === undefined) {
    const remedy = `Add ${spellOption(context, "merged", "fill")} to give it to all, or "first" if that is right`;
    warn(
      `${label}: the value of merged cells, as in ${unfilled}, went to the first, and the others are null. ${remedy}.`,
    );
  }
  if (uncomputed) {
    const remedy = "Open the workbook in a spreadsheet program, and save it";
    warn(`${label}: formulas, as in ${uncomputed}, were saved with no values, and are null. ${remedy}.`);
  }
  return table;
}

/** Keeps the bar at 0 while the shared strings are read, since the sheet then counts from 0 itself. */
function* withoutProgress<T>(work: Work<T>): Work<T> {
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    yield 0;
  }
}
