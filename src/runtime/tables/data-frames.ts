/** The data frames of well-known libraries, recognised by their members. Only what tsnb uses of each is declared. */
import type { Grid } from "./grid.ts";

interface Vector {
  get(row: number): unknown;
}

interface ArqueroTable {
  numRows(): number;
  columnNames(): string[];
  /** Its rows are counted as the table is filtered and ordered. */
  getter(name: string): (row: number) => unknown;
}

interface ArrowType {
  scale?: number;
}

interface ArrowTable {
  numRows: number;
  schema: { fields: { name: string; type: ArrowType }[] };
  getChildAt(index: number): Vector | null;
}

interface DanfoFrame {
  shape: number[];
  columns: string[];
  dtypes: string[];
  index: unknown[];
  values: unknown[];
  $isSeries: boolean;
}

interface PolarsFrame {
  getColumn(name: string): Vector & { dtype: unknown; length: number };
}

/** Nothing for any other value. */
export function frameGrid(value: object): Grid | undefined {
  const has = (...methods: string[]): boolean =>
    methods.every((name) => typeof Reflect.get(value, name) === "function");
  if (isPolars(value)) return fromPolars(value);
  if (has("numRows", "columnNames", "getter", "indices")) return fromArquero(value as ArqueroTable);
  if (has("getChildAt") && Array.isArray((value as Partial<ArrowTable>).schema?.fields)) {
    return fromArrow(value as ArrowTable);
  }
  return has("iloc", "head") && "$isSeries" in value ? fromDanfo(value as DanfoFrame) : undefined;
}

export function isPolars(value: object): value is PolarsFrame {
  return typeof Reflect.get(value, "getColumn") === "function" && typeof Reflect.get(value, "toRecords") === "function";
}

function fromArquero(table: ArqueroTable): Grid {
  const getters = once((name) => table.getter(name));
  return { length: table.numRows(), columns: table.columnNames(), at: (row, name) => getters(name)(row) };
}

function fromArrow(table: ArrowTable): Grid {
  const { fields } = table.schema;
  const columns = fields.map(({ name }) => name);
  const find = once((name) => {
    const index = columns.indexOf(name);
    const type = fields[index]?.type;
    return { vector: table.getChildAt(index), type: String(type), scale: type?.scale };
  });
  return {
    length: table.numRows,
    columns,
    typeOf: (name) =>
      find(name)
        .type.replace(/^Dictionary<\w+, (.*)>$/, "$1")
        .replace("[object Object]", ""),
    at(row, name) {
      const { vector, type, scale } = find(name);
      const value = vector?.get(row);
      // Arrow gives a date as its milliseconds, and a decimal as its digits.
      if (typeof value === "number" && /^(?:Date|Timestamp)/.test(type)) return new Date(value);
      if (ArrayBuffer.isView(value) && scale !== undefined) return Number(`${String(value)}e${-scale}`);
      return typeof Object(value).toJSON === "function" && !(value instanceof Date) ? Object(value).toJSON() : value;
    },
  };
}

function fromDanfo({ shape, columns, dtypes, index, values, $isSeries }: DanfoFrame): Grid {
  return {
    length: shape[0] ?? 0,
    columns,
    at: (row, name) => ($isSeries ? values[row] : (values[row] as unknown[])[columns.indexOf(name)]),
    typeOf: (name) => dtypes[columns.indexOf(name)] ?? "",
    labelOf: (row) => index[row],
  };
}

function fromPolars(frame: PolarsFrame): Grid {
  const series = once((name) => frame.getColumn(name));
  const typeOf = once((name) => String(series(name).dtype).replace(/^DataType\((.*)\)$/, "$1"));
  // Its proxy answers `frame.height` with a column of that name, if it has one.
  const columns = Object.keys(frame);
  return {
    length: columns[0] === undefined ? 0 : series(columns[0]).length,
    columns,
    typeOf,
    at: (row, name) => series(name).get(row),
  };
}

function once<T>(make: (column: string) => T): (column: string) => T {
  const made = new Map<string, T>();
  return (column) => made.get(column) ?? (made.set(column, make(column)).get(column) as T);
}
