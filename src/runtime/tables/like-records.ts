import { DISPLAY, presenterOf } from "../display/mime-bundle.ts";
import { DEFAULT_ROWS } from "./draw-grid.ts";
import { ends, type Grid, rowGrid } from "./grid.ts";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");
const MAX_SEARCHED = 10_000;

/** Nothing unless a value is an array of like records. Only the rows that would show are looked at. */
export function recordsGrid(value: object): Grid | undefined {
  if (!Array.isArray(value) || value.length === 0 || INSPECT in value) return undefined;
  const sample = ends(value.length, DEFAULT_ROWS).flatMap((index): unknown[] =>
    index === undefined ? [] : [value[index]],
  );
  if (!sample.every(isPlainRecord)) return undefined;
  const grid = rowGrid(value, sample);
  const isAlike = (row: object): boolean =>
    Object.getPrototypeOf(row) === Object.getPrototypeOf(sample[0]) &&
    Object.keys(row).length * 2 >= grid.columns.length;
  const shareKey = grid.columns.some((key) => sample.every((row) => Object.hasOwn(row, key)));
  return shareKey && sample.every(isAlike) ? grid : undefined;
}

/** With the keys that only rows in the middle have, if there are few enough rows to look at them all. */
export function allColumns({ columns }: Grid, rows: unknown[]): string[] {
  return rows.length > MAX_SEARCHED ? columns : [...new Set([...columns, ...rowGrid(rows).columns])];
}

/** Not a `Date` or a `Map`, nothing with its own way to show, and nothing whose getters showing it would run. */
function isPlainRecord(row: unknown): row is object {
  if (Object.prototype.toString.call(row) !== "[object Object]" || presenterOf(row)) return false;
  const properties = Object.values(Object.getOwnPropertyDescriptors(row));
  const hasHook = INSPECT in (row as object) || DISPLAY in (row as object);
  return !hasHook && properties.some(({ enumerable }) => enumerable) && properties.every((each) => "value" in each);
}
