import type { Batch, PackedCells, Table } from "../common/contract.ts";
import { noteColumnOrder } from "./column-order.ts";

/** User code shares these globals, and may replace them. */
const { parse, stringify } = JSON;
const NativeFunction = Function;

export function toRows(table: Table): unknown[] {
  const rows: unknown[] = [];
  const add = rowAdder(table.names, rows);
  for (const batch of table.batches) add(batch);
  return rows;
}

/** Gives a function that puts the rows of a batch at the end of `rows`. */
export function rowAdder(names: string[], rows: unknown[]): (batch: Batch) => void {
  noteColumnOrder(names);
  // A literal makes rows several times as fast as setting keys does, and smaller. Brackets keep `__proto__` a key.
  const members = names.map((name, at) => `${name === "__proto__" ? '["__proto__"]' : stringify(name)}: c[${at}][i]`);
  const makeRow = NativeFunction("c", "i", `return { ${members.join()} }`) as (
    cells: unknown[][],
    at: number,
  ) => object;
  // With null first, whole numbers are kept in the row itself, also in a column that has fractions.
  makeRow(
    names.map(() => [null]),
    0,
  );
  return ({ length, json, columns }) => {
    const cells = columns.map(unpack);
    const parsed = json === undefined ? undefined : (parse(json) as object[]);
    for (let at = 0; at < length; at++) {
      if (!parsed) rows[rows.length] = makeRow(cells, at);
      else rows[rows.length] = names.length > 0 ? { ...parsed[at], ...makeRow(cells, at) } : parsed[at];
    }
  };
}

export function unpack(cells: PackedCells): unknown[] {
  if (cells.kind === "any") return cells.values;
  const length = cells.kind === "string" ? cells.lengths.length : cells.values.length;
  const values = new Array<unknown>(length).fill(null);
  if (cells.kind === "string") {
    for (let at = 0, start = 0; at < length; at++) {
      values[at] = cells.text.slice(start, (start += cells.lengths[at] as number)) || null;
    }
    return cells.codes ? lookUp(cells.codes, values) : values;
  }
  for (let at = 0; at < length; at++) {
    const value = cells.values[at] as number;
    if (Number.isNaN(value)) continue;
    if (cells.kind === "number") values[at] = value;
    else values[at] = cells.kind === "Date" ? new Date(value * cells.unit) : value === 1;
  }
  return values;
}

function lookUp(codes: Uint8Array, words: unknown[]): unknown[] {
  const values = new Array<unknown>(codes.length).fill(null);
  for (let at = 0; at < codes.length; at++) values[at] = words[codes[at] as number];
  return values;
}
