/** Rows as columns, which cross from one thread to another many times as fast as objects do. */
export interface Table {
  length: number;
  columns: Column[];
}

export type Column = { name: string; hasGaps: boolean } & (
  | /** NaN is a gap. A date is its milliseconds. */ { type: "number" | "boolean" | "Date"; values: Float64Array }
    /** The cells end to end, and where each ends. An empty one is a gap. */
  | { type: "string"; text: string; ends: Uint32Array }
);

export type Cell = string | number | boolean | Date | null;

export function cellAt(column: Column, row: number): Cell {
  if (column.type === "string") return column.text.slice(row && column.ends[row - 1], column.ends[row]) || null;
  const value = column.values[row] as number;
  if (Number.isNaN(value)) return null;
  if (column.type === "number") return value;
  return column.type === "Date" ? new Date(value) : value === 1;
}

export function toRows({ length, columns }: Table): Record<string, Cell>[] {
  // Copies of it share one shape, and have even a column named `__proto__` as a property of their own.
  const template: Record<string, Cell> = Object.fromEntries(columns.map(({ name }) => [name, null]));
  const rows = new Array<Record<string, Cell>>(length);
  for (let index = 0; index < length; index++) {
    const row = { ...template };
    for (const column of columns) row[column.name] = cellAt(column, index);
    rows[index] = row;
  }
  return rows;
}

export function typeOfColumn({ type, hasGaps }: Column): string {
  return hasGaps ? `${type} | null` : type;
}
