import { escapeHtml, plural } from "../../common/text.ts";
import { drawTable } from "../globals/console-table.ts";
import { briefText, cellText, ELLIPSIS, typeOfValues } from "./cell-text.ts";
import { ends, type Grid } from "./grid.ts";

export const DEFAULT_ROWS = 20;
const MAX_COLUMNS = 40;

/** No colours of our own, so that a table follows the front end's theme. */
export const FAINT = "opacity:0.65;font-weight:normal";

/** Stands for the rows or columns that are left out. */
const OMITTED = Symbol("omitted");

interface ShownColumn {
  name: string;
  type: string;
  cells: unknown[];
}

/** The part of a grid that shows. */
export interface Excerpt {
  labels: string[];
  columns: ShownColumn[];
  shape: string;
  isWhole: boolean;
}

export function excerptOf(grid: Grid, names: readonly string[] = grid.columns, maxRows = DEFAULT_ROWS): Excerpt {
  const rows = ends(grid.length, maxRows);
  const columns = ends(names.length, MAX_COLUMNS).map((index): ShownColumn => {
    const name = names[index ?? -1];
    if (name === undefined) return { name: ELLIPSIS, type: "", cells: rows.map(() => OMITTED) };
    const cells = rows.map((row) => (row === undefined ? OMITTED : grid.at(row, name)));
    return { name, cells, type: grid.typeOf?.(name) || typeOfValues(cells.filter((cell) => cell !== OMITTED)) };
  });
  return {
    labels: rows.map((row) => (row === undefined ? ELLIPSIS : String(grid.labelOf?.(row) ?? row))),
    columns,
    shape: shapeOf(grid.length, names.length),
    isWhole: grid.length > 0 && grid.length <= maxRows && names.length <= MAX_COLUMNS,
  };
}

export function shapeOf(rows: number, columns: number): string {
  return `${plural(rows, "row")} × ${plural(columns, "column")}`;
}

export function asPlainTable({ labels, columns, shape, isWhole }: Excerpt): string {
  const textOf = (cell: unknown): string => (cell === OMITTED ? ELLIPSIS : cellText(cell).replace(/\s+/g, " "));
  const rows = labels.map((label, row) => [label, ...columns.map(({ cells }) => textOf(cells[row]))]);
  return `${drawTable(["", ...columns.map(({ name }) => name)], rows)}\n${isWhole ? "" : shape}`.trim();
}

export function asHtmlTable({ labels, columns, shape }: Excerpt): string {
  const drawn = columns.map(drawColumn);
  const rows = labels.map((label, row) => {
    const head = `<th style="text-align:right;${FAINT}">${escapeHtml(label)}</th>`;
    return `<tr>${head}${drawn.map(({ cells }) => cells[row]).join("")}</tr>`;
  });
  return frameTable(`<td></td>${drawn.map(({ head }) => head).join("")}`, rows, shape);
}

/** A wide table scrolls. JupyterLab would rather squeeze its columns. */
export function frameTable(head: string, rows: string[], caption: string): string {
  const style = "margin:0;table-layout:auto;font-variant-numeric:tabular-nums";
  const table = `<table style="${style}"><thead><tr>${head}</tr></thead><tbody>${rows.join("")}</tbody></table>`;
  return `<div style="overflow-x:auto">${table}</div><p style="margin:0.3em 0 0;${FAINT}"><small>${caption}</small></p>`;
}

function drawColumn({ name, type, cells }: ShownColumn): { head: string; cells: string[] } {
  const isNumber = (cell: unknown): boolean => typeof cell === "number" || typeof cell === "bigint";
  const isNumeric = cells.some(isNumber) && !cells.some((cell) => typeof cell === "string");
  const align = `text-align:${isNumeric ? "right" : "left"}`;
  const texts = cells.map((cell) => (cell === OMITTED ? ELLIPSIS : briefText(cell)));
  const fractions = texts.map((text) => (isNumeric ? fractionWidth(text) : 0));
  const widest = fractions.reduce((a, b) => Math.max(a, b), 0);
  return {
    head: `<th style="${align}">${escapeHtml(name)}<br><small style="${FAINT}">${escapeHtml(type)}</small></th>`,
    cells: cells.map((cell, row) => {
      // Room for the digits that it lacks puts the decimal points in line.
      const room = isNumber(cell) ? widest - (fractions[row] ?? 0) : 0;
      const styles = [
        align,
        ...(room > 0 ? [`padding-right:calc(0.5em + ${room}ch)`] : []),
        ...(cell === null ? [FAINT] : []),
        ...(cell instanceof Date ? ["white-space:nowrap"] : []),
      ];
      return `<td style="${styles.join(";")}">${escapeHtml(texts[row] ?? "")}</td>`;
    }),
  };
}

/** In widths of a digit, of which a point takes about half. */
function fractionWidth(text: string): number {
  const digits = /\.(\d+)$/.exec(text)?.[1];
  return digits ? digits.length + 0.5 : 0;
}
