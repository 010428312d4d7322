import { rendered, withPresenter } from "../display/mime-bundle.ts";
import { frameGrid } from "../tables/data-frames.ts";
import { asHtmlTable, asPlainTable, DEFAULT_ROWS, excerptOf } from "../tables/draw-grid.ts";
import { RowSelection } from "../tables/row-selection.ts";
import { tableBundler } from "../tables/show-table.ts";
import { sourceOf } from "../tables/table-source.ts";
import { toGrid } from "../tables/to-grid.ts";
import type { Rendered } from "./markup.ts";
import type { Widget } from "./widget-type.ts";

export interface TableOptions {
  /** Which columns to show, in order. */
  columns?: readonly string[];
  /** The rows of a page, and those that a notebook saves. The default is 20. */
  maxRows?: number;
}

/** The frames of arquero and Arrow, of polars, and of danfo. */
type DataFrame = { numRows: unknown } | { getColumn: unknown } | { iloc: unknown };

type RowOfColumns<Data> = Data[keyof Data] extends ArrayLike<unknown> & object
  ? { -readonly [Name in keyof Data]: Data[Name] extends ArrayLike<infer Cell> ? Cell : never }
  : Record<string, unknown>;

/** A table with a checkbox in each row. Its `value` is the rows that are ticked. */
export function table(data: DataFrame, options: TableOptions & { select: true }): Widget<Record<string, unknown>[]>;
/** A table with a checkbox in each row. Its `value` is the rows that are ticked. */
export function table<Row>(data: Iterable<Row>, options: TableOptions & { select: true }): Widget<Row[]>;
/** A table with a checkbox in each row. Its `value` is the rows that are ticked. */
export function table<Data extends object>(
  data: Data,
  options: TableOptions & { select: true },
): Widget<RowOfColumns<Data>[]>;
/** A table of records, of arrays, of a data frame, or of columns such as `{ x: [1, 2], y: [3, 4] }`. Rows may be ragged. */
export function table(data: Iterable<unknown> | object, options?: TableOptions & { select?: false }): Rendered;
export function table(data: object, options: TableOptions & { select?: boolean } = {}): object {
  const { maxRows = DEFAULT_ROWS } = options;
  if (!(maxRows >= 1)) throw new RangeError(`maxRows must be at least 1, not ${maxRows}`);
  const isObject = typeof data === "object" && data !== null;
  const isFrame = isObject && frameGrid(data) !== undefined;
  const rows = isObject && !isFrame && Symbol.iterator in data ? Array.from(data as Iterable<unknown>) : undefined;
  const grid = toGrid(rows ?? data, "table");
  const excerpt = excerptOf(grid, options.columns, maxRows);
  const still = { "text/plain": asPlainTable(excerpt), "text/html": asHtmlTable(excerpt) };
  const source = sourceOf(grid, [...(options.columns ?? grid.columns)], { isFrame, rows });
  if (!options.select) return rendered(still, {}, tableBundler(source, maxRows));

  const selection = new RowSelection(grid, rows);
  const bundle = tableBundler(source, maxRows, selection);
  return withPresenter(selection.widget, () =>
    selection.isClosed ? undefined : { data: { ...still, ...bundle() }, metadata: {} },
  );
}
