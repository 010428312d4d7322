import { rendered } from "../display/mime-bundle.ts";
import { asHtmlTable, asPlainTable, DEFAULT_ROWS, excerptOf } from "../tables/draw-grid.ts";
import { toGrid } from "../tables/to-grid.ts";
import type { Rendered } from "./markup.ts";

export interface TableOptions {
  /** Which columns to show, in order. */
  columns?: readonly string[];
  /** A longer table shows its two ends. The default is 20. */
  maxRows?: number;
}

/** A table of records, of arrays, of a data frame, or of columns such as `{ x: [1, 2], y: [3, 4] }`. Rows may be ragged. */
export function table(data: Iterable<unknown> | object, options: TableOptions = {}): Rendered {
  const { maxRows = DEFAULT_ROWS } = options;
  if (!(maxRows >= 1)) throw new RangeError(`maxRows must be at least 1, not ${maxRows}`);
  const excerpt = excerptOf(toGrid(data, "table"), options.columns, maxRows);
  return rendered({ "text/plain": asPlainTable(excerpt), "text/html": asHtmlTable(excerpt) });
}
