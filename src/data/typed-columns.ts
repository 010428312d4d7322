import type { Column, Table } from "../common/contract.ts";
import { noteColumnOrder } from "./column-order.ts";

export type Cell = string | number | boolean | Date | null;

export function cellAt(column: Column, row: number): Cell {
  if (column.type === "string") return column.text.slice(row && column.ends[row - 1], column.ends[row]) || null;
  const value = column.values[row] as number;
  if (Number.isNaN(value)) return null;
  if (column.type === "number") return value;
  return column.type === "Date" ? new Date(value) : value === 1;
}

export function toRows({ length, columns }: Table): Record<string, Cell>[] {
  noteColumnOrder(columns.map(({ name }) => name));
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
