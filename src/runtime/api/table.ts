import { plural } from "../../common/text.ts";
import { drawTable } from "../globals/console-table.ts";
import { escapeHtml, rendered } from "../display/mime-bundle.ts";
import { session } from "../session/api-session.ts";
import type { Rendered } from "./markup.ts";

export interface TableOptions {
  /** Which columns to show, in order. */
  columns?: readonly string[];
  /** A longer table shows its two ends. The default is 20. */
  maxRows?: number;
}

interface Grid {
  length: number;
  columns: string[];
  at(row: number, column: string): unknown;
}

const MAX_COLUMNS = 40;
const MAX_CELL_LENGTH = 200;
const GAP = "…";

/** A table of records, of arrays, or of columns such as `{ x: [1, 2], y: [3, 4] }`. Rows may be ragged. */
export function table(data: Iterable<unknown> | object, options: TableOptions = {}): Rendered {
  const { maxRows = 20 } = options;
  if (!(maxRows >= 1)) throw new RangeError(`maxRows must be at least 1, not ${maxRows}`);
  const grid = toGrid(data);
  const allColumns = options.columns ?? grid.columns;
  const columns = ends(allColumns.length, MAX_COLUMNS).map((index) =>
    index === undefined ? undefined : allColumns[index],
  );
  const rows = ends(grid.length, maxRows).map((row) => ({
    label: String(row ?? GAP),
    cells: columns.map((column) => (row === undefined || column === undefined ? GAP : grid.at(row, column))),
  }));
  const head = ["", ...columns.map((column) => column ?? GAP)];
  const size = `${plural(grid.length, "row")} × ${plural(allColumns.length, "column")}`;
  const caption = grid.length === 0 || grid.length > maxRows || allColumns.length > MAX_COLUMNS ? size : "";

  // No colours of our own, so that it follows the front end's theme.
  const isText = columns.map((_, index) =>
    rows.some(({ cells }) => typeof cells[index] === "string" && cells[index] !== GAP),
  );
  const cell = (tag: string, text: string, index: number): string =>
    `<${tag} style="text-align:${isText[index] ? "left" : "right"}">${escapeHtml(text)}</${tag}>`;
  const body = rows.map(
    ({ label, cells }) =>
      `<tr>${cell("th", label, -1)}${cells.map((value, index) => cell("td", show(value), index)).join("")}</tr>`,
  );
  const header = head.map((title, index) => cell("th", title, index - 1)).join("");
  const text = drawTable(
    head,
    rows.map(({ label, cells }) => [label, ...cells.map((value) => show(value).replace(/\s+/g, " "))]),
  );
  return rendered({
    "text/plain": `${text}\n${caption}`.trim(),
    "text/html": `<table><thead><tr>${header}</tr></thead><tbody>${body.join("")}</tbody></table>${caption && `<p>${caption}</p>`}`,
  });
}

function toGrid(data: unknown): Grid {
  if (typeof data !== "object" || data === null) {
    throw new TypeError("table() needs records, arrays or an object of columns");
  }
  if (Symbol.iterator in data) return fromRows([...(data as Iterable<unknown>)]);
  const columns = new Map<string, unknown>(Object.entries(data));
  const lists = [...columns.values()].filter(isList);
  if (lists.length === 0) {
    return fromRows([...columns].map(([key, value]) => ({ key, ...(isRecord(value) ? value : { value }) })));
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

function fromRows(values: unknown[]): Grid {
  const rows = values.map((row) => (isRecord(row) ? row : { value: row }));
  const columns = new Set<string>();
  for (const row of rows) for (const key of Object.keys(row)) columns.add(key);
  const at: Grid["at"] = (index, column) => {
    const row = rows[index] ?? {};
    return Object.hasOwn(row, column) || !(column in Object.prototype) ? Reflect.get(row, column) : undefined;
  };
  return { length: rows.length, columns: [...columns], at };
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof Date);
}

/** The indexes to show of `length` things, with `undefined` where some are left out. */
function ends(length: number, most: number): (number | undefined)[] {
  const range = (from: number, count: number): number[] => Array.from({ length: count }, (_, index) => from + index);
  const tail = Math.floor(most / 2);
  return length <= most ? range(0, length) : [...range(0, most - tail), undefined, ...range(length - tail, tail)];
}

function show(value: unknown): string {
  if (value === undefined) return "";
  const text = typeof value === "string" ? value : session().inspect(value, { depth: 1, breakLength: Infinity });
  return text.length > MAX_CELL_LENGTH ? text.slice(0, MAX_CELL_LENGTH) + GAP : text;
}
