import { PAGE_COLUMNS, type TableCell, type TablePage, type TableRow } from "../../common/views.ts";
import { Interrupted } from "../execution/run.ts";
import { briefText, isCutShort, typeOfValues } from "./cell-text.ts";
import { ends, type Grid, rowGrid } from "./grid.ts";

/** A table of no more cells is copied, so that it goes on showing what its cell showed. */
const MAX_COPIED = 100_000;
/** The rows at the ends of a larger one that its types are taken from. */
const TYPE_SAMPLE = 20;

/**
 * The grid that a view pages through, with only the columns that show. `rows` are those of an array, whose order is
 * kept whatever its size. A data frame is left as it is, since reading one can be slow.
 */
export function sourceOf(grid: Grid, columns: string[], from: { isFrame: boolean; rows?: unknown[] }): Grid {
  const { length } = grid;
  const { at: read } = from.rows ? rowGrid(from.rows, []) : grid;
  const at: Grid["at"] = (row, column) => {
    try {
      return read(row, column);
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      return `(${String(error)})`;
    }
  };
  if (from.isFrame || length * columns.length > MAX_COPIED) {
    const sample = ends(length, TYPE_SAMPLE).filter((row) => row !== undefined);
    const typeOf = (name: string): string => grid.typeOf?.(name) || typeOfValues(sample.map((row) => at(row, name)));
    return { ...grid, columns, at, typeOf };
  }
  const copies = new Map(columns.map((name) => [name, Array.from({ length }, (_, row) => at(row, name))]));
  return {
    length,
    columns,
    at: (row, name) => copies.get(name)?.[row],
    typeOf: (name) => typeOfValues(copies.get(name) ?? []),
  };
}

/** `indexes` are the rows to show, of the `found` ones. */
export function pageOf(grid: Grid, indexes: number[], found: number, firstColumn = 0): TablePage {
  const names = grid.columns.slice(firstColumn, firstColumn + PAGE_COLUMNS);
  const rows = indexes.map((index) => {
    const row: TableRow = { index, cells: names.map((name) => toCell(grid.at(index, name))) };
    if (grid.labelOf) row.label = String(grid.labelOf(index));
    return row;
  });
  return { columns: names.map((name) => ({ name, type: grid.typeOf?.(name) ?? "" })), rows, found };
}

function toCell(value: unknown): TableCell {
  if (value === null || (Number.isFinite(value) && !Object.is(value, -0))) return value as number | null;
  const text = briefText(value);
  if (typeof value === "number" || typeof value === "bigint") return { text, isNumber: true };
  return isCutShort(value) ? { text, isCut: true } : text;
}
