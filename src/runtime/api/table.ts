import { rendered } from "../display/mime-bundle.ts";
import { frameGrid } from "../tables/data-frames.ts";
import { asHtmlTable, asPlainTable, DEFAULT_ROWS, excerptOf } from "../tables/draw-grid.ts";
import { tableBundler } from "../tables/show-table.ts";
import { sourceOf } from "../tables/table-source.ts";
import { toGrid } from "../tables/to-grid.ts";
import type { Rendered } from "./markup.ts";

export interface TableOptions {
  /** Which columns to show, in order. */
  columns?: readonly string[];
  /** The rows of a page, and those that a notebook saves. The default is 20. */
  maxRows?: number;
}

/** A table of records, of arrays, of a data frame, or of columns such as `{ x: [1, 2], y: [3, 4] }`. Rows may be ragged. */
export function table(data: Iterable<unknown> | object, options: TableOptions = {}): Rendered {
  const { maxRows = DEFAULT_ROWS } = options;
  if (!(maxRows >= 1)) throw new RangeError(`maxRows must be at least 1, not ${maxRows}`);
  const grid = toGrid(data, "table");
  const excerpt = excerptOf(grid, options.columns, maxRows);
  const still = { "text/plain": asPlainTable(excerpt), "text/html": asHtmlTable(excerpt) };
  const rows = Array.isArray(data) ? data.slice() : undefined;
  const source = sourceOf(grid, [...(options.columns ?? grid.columns)], { isFrame: !!frameGrid(data), rows });
  return rendered(still, {}, tableBundler(source, maxRows));
}
