import stringWidth from "string-width";
import type { Formatter } from "../host.ts";

/** Lays out data as Node's `console.table` does. */
export function consoleTable(data: object, only: readonly string[] | undefined, inspect: Formatter["inspect"]): string {
  const show = (value: unknown): string => {
    const isLarge = isObject(value) && !Array.isArray(value) && Object.keys(value).length > 2;
    return inspect(value, { depth: isLarge ? -1 : 0, maxArrayLength: 3, breakLength: Infinity });
  };
  if (data instanceof Map) {
    const rows = [...data].map(([key, value], index) => [String(index), show(key), show(value)]);
    return drawTable(["(iteration index)", "Key", "Values"], rows);
  }
  if (data instanceof Set) {
    const rows = [...data].map((value, index) => [String(index), show(value)]);
    return drawTable(["(iteration index)", "Values"], rows);
  }

  const entries: [string, unknown][] = Object.entries(data);
  const keys = only ?? entries.flatMap(([, row]) => (isObject(row) ? Object.keys(row) : []));
  const columns = Object.keys(Object.fromEntries(keys.map((key) => [key, true])));
  const hasValues = !only && entries.some(([, row]) => !isObject(row));
  const rows = entries.map(([index, row]) => [
    index,
    ...columns.map((key) => (isObject(row) && Object.hasOwn(row, key) ? show(Reflect.get(row, key)) : "")),
    ...(hasValues ? [isObject(row) ? "" : show(row)] : []),
  ]);
  return drawTable(["(index)", ...columns, ...(hasValues ? ["Values"] : [])], rows);
}

function isObject(value: unknown): value is object {
  return Object(value) === value;
}

export function drawTable(head: string[], rows: string[][]): string {
  const widths = head.map((title, column) =>
    rows.reduce((widest, row) => Math.max(widest, stringWidth(row[column] ?? "")), stringWidth(title)),
  );
  const rule = (left: string, middle: string, right: string): string =>
    left + widths.map((width) => "─".repeat(width + 2)).join(middle) + right;
  const line = (cells: string[]): string =>
    `│ ${cells.map((cell, column) => cell + " ".repeat((widths[column] ?? 0) - stringWidth(cell))).join(" │ ")} │`;
  return [rule("┌", "┬", "┐"), line(head), rule("├", "┼", "┤"), ...rows.map(line), rule("└", "┴", "┘")].join("\n");
}
