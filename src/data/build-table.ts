import type { Table } from "../common/contract.ts";
import { typeColumns } from "./columns/column-types.ts";
import { type Column, toTable } from "./columns/pack.ts";
import { TextColumn } from "./columns/text-column.ts";
import { ValueColumn } from "./columns/value-column.ts";
import { bodyRows } from "./layout/body-rows.ts";
import type { Layout } from "./layout/find-layout.ts";
import { type Cell, filledWidth, type Row, type Sheet } from "./layout/sheet.ts";
import { checkColumnNames, givenType, type ReadContext } from "./read-context.ts";
import { checkShape } from "./size-limits.ts";
import type { Work } from "./work.ts";

/** Gives each column of a text file or a workbook its name and its type. */
export function* buildTable(sheet: Sheet, layout: Layout, context: ReadContext): Work<Table> {
  const isText = sheet.separator !== undefined;
  const written = [...layout.names];
  const columns: (TextColumn | ValueColumn)[] = [];
  const lengths: number[] = [];
  const addColumns = (): void => {
    for (const name of uniqueNames(written).slice(columns.length)) {
      const column = isText || givenType(context, name) ? new TextColumn(name, context) : new ValueColumn(name);
      for (const length of lengths) column.add(new Array<Cell>(length).fill(""), () => 0);
      columns.push(column);
    }
  };
  addColumns();
  checkColumnNames(context, uniqueNames(written));

  let length = 0;
  for (const { rows, progress } of bodyRows(sheet, layout, context)) {
    const width = isText ? 0 : rows.reduce((most, row) => Math.max(most, filledWidth(row)), 0);
    while (written.length < width) written.push("");
    checkShape(context.label, (length += rows.length), length * written.length);
    if (written.length > columns.length) addColumns();
    for (const [index, column] of columns.entries()) column.add(cellsAt(rows, index), (at) => rows[at]?.line ?? 0);
    lengths.push(rows.length);
    yield progress;
  }

  const isUsed = (index: number): boolean => !!written[index] || columns[index]?.isEmpty === false;
  while (columns.length > layout.minCells && !isUsed(columns.length - 1)) columns.pop();
  const ofText = columns.filter((column) => column instanceof TextColumn);
  const typed = typeColumns(ofText, sheet.separator, context);
  const needingText = ofText.filter((column) => !typed.get(column) && !column.hasAllText());
  if (needingText.length > 0) yield* readTextAgain(sheet, layout, context, needingText, columns);
  const finished = columns.map((column): Column =>
    column instanceof ValueColumn ? column.finish() : (typed.get(column) ?? column.asText()),
  );
  // In a workbook, an empty column with no name is a margin.
  return toTable(
    finished.filter((_, index) => isText || isUsed(index)),
    lengths,
  );
}

/** For columns that had numbers for so long that their text was not kept, and turned out to be text after all. */
function* readTextAgain(
  sheet: Sheet,
  layout: Layout,
  context: ReadContext,
  needingText: TextColumn[],
  columns: unknown[],
): Work<void> {
  let batch = 0;
  for (const { rows, progress } of bodyRows(sheet, layout, { ...context, warn() {} })) {
    for (const column of needingText) column.keepText(batch, cellsAt(rows, columns.indexOf(column)));
    batch++;
    yield progress;
  }
}

function cellsAt(rows: Row[], column: number): Cell[] {
  const cells = new Array<Cell>(rows.length).fill("");
  for (let at = 0; at < rows.length; at++) cells[at] = (rows[at] as Row).cells[column] ?? "";
  return cells;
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
