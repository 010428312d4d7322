import { inFileOrder } from "../../data/column-order.ts";

/** Data of any shape as rows and columns. Making one reads no cell. */
export interface Grid {
  length: number;
  columns: string[];
  at(row: number, column: string): unknown;
  /** Where the data states them itself. */
  typeOf?(column: string): string;
  labelOf?(row: number): unknown;
}

/** Records, arrays, or an object of columns. */
export function plainGrid(data: object): Grid {
  if (Symbol.iterator in data) return rowGrid(Array.isArray(data) ? data : [...(data as Iterable<unknown>)]);
  const columns = new Map<string, unknown>(Object.entries(data));
  const lists = [...columns.values()].filter(isList);
  if (lists.length === 0) {
    return rowGrid([...columns].map(([key, value]) => ({ key, ...(isRecord(value) ? value : { value }) })));
  }
  return {
    length: lists.reduce((longest, { length }) => Math.max(longest, length), 0),
    columns: [...columns.keys()],
    at(row, name) {
      const column = columns.get(name);
      return isList(column) ? column[row] : column;
    },
  };
}

/** The columns are the keys of the rows in `sample`. */
export function rowGrid(rows: unknown[], sample: unknown[] = rows): Grid {
  const asRecord = (row: unknown): object => (isRecord(row) ? row : { value: row });
  const columns = new Set<string>();
  for (const row of sample) for (const key of Object.keys(asRecord(row))) columns.add(key);
  const at: Grid["at"] = (index, column) => {
    const row = asRecord(rows[index]);
    return Object.hasOwn(row, column) || !(column in Object.prototype) ? Reflect.get(row, column) : undefined;
  };
  return { length: rows.length, columns: inFileOrder(columns), at };
}

/** The indexes to show of `length` things, with `undefined` where some are left out. */
export function ends(length: number, most: number): (number | undefined)[] {
  const range = (from: number, count: number): number[] => Array.from({ length: count }, (_, index) => from + index);
  const tail = Math.floor(most / 2);
  return length <= most ? range(0, length) : [...range(0, most - tail), undefined, ...range(length - tail, tail)];
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Date);
}
