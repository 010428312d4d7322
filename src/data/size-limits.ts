/** docs/limits.md states these. The rows of more would not fit into the 4 GB that JavaScript engines allow. */
import { formatSize, plural } from "../common/text.ts";
import { DataError } from "./read-context.ts";

const MAX_BYTES = 500_000_000;
const MAX_ROWS = 50_000_000;
const MAX_CELLS = 250_000_000;
const REMEDY = "Split it, or read it piece by piece with a package";

export function checkSize(label: string, size: number, verb: "has" | "unpacks to" = "has"): void {
  if (size <= MAX_BYTES) return;
  const limit = formatSize(MAX_BYTES);
  const amount = formatSize(size) === limit ? `more than ${limit}` : formatSize(size);
  throw new DataError(`${label} ${verb} ${amount}, and the limit for a data file is ${limit}. ${REMEDY}`);
}

/** A small Parquet file can stand for billions of cells. */
export function checkShape(label: string, rows: number, cells: number): void {
  if (rows <= MAX_ROWS && cells <= MAX_CELLS) return;
  const limit = rows > MAX_ROWS ? plural(MAX_ROWS, "row") : plural(MAX_CELLS, "cell");
  throw new DataError(`${label} has more than ${limit}, which is the limit for a data file. ${REMEDY}`);
}
