import { roomAfter, roundedText } from "../../common/number-text.ts";
import { escapeHtml, plural } from "../../common/text.ts";
import { drawTable } from "../globals/console-table.ts";
import { briefText, cellText, ELLIPSIS, typeOfValues } from "./cell-text.ts";
import { ends, type Grid } from "./grid.ts";

export const DEFAULT_ROWS = 20;
const MAX_COLUMNS = 40;
/** In characters. A longer cell shows the rest on hover. */
const MAX_WIDTH = 40;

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

export function asHtmlTable({ labels, columns, shape, isWhole }: Excerpt): string {
  const drawn = columns.map(drawColumn);
  const rows = labels.map((label, row) => {
    const head = `<th style="text-align:right;${FAINT}">${escapeHtml(label)}</th>`;
    return `<tr>${head}${drawn.map(({ cells }) => cells[row]).join("")}</tr>`;
  });
  const caption = isWhole || rows.length === 0 ? shape : `${shape}. Only this part is saved in the notebook.`;
  return frameTable(`<td></td>${drawn.map(({ head }) => head).join("")}`, rows, caption);
}

/** A wide table scrolls. JupyterLab would rather squeeze its columns. */
export function frameTable(head: string, rows: string[], caption: string): string {
  const style = "margin:0;table-layout:auto;font-variant-numeric:tabular-nums";
  const table = `<table style="${style}"><thead><tr>${head}</tr></thead><tbody>${rows.join("")}</tbody></table>`;
  return `<div style="overflow:auto;max-height:560px">${table}</div><p style="margin:0.3em 0 0;${FAINT}"><small>${caption}</small></p>`;
}

function drawColumn({ name, type, cells }: ShownColumn): { head: string; cells: string[] } {
  const isNumber = (cell: unknown): boolean => typeof cell === "number" || typeof cell === "bigint";
  const isNumeric = cells.some(isNumber) && !cells.some((cell) => typeof cell === "string");
  const align = `text-align:${isNumeric ? "right" : "left"}`;
  const exact = cells.map((cell) => (cell === OMITTED ? ELLIPSIS : briefText(cell)));
  const texts = cells.map((cell, row) => (typeof cell === "number" && cell ? roundedText(cell) : (exact[row] ?? "")));
  const rooms = roomAfter(isNumeric ? texts : []);
  return {
    head: `<th style="${align}">${escapeHtml(name)}<br><small style="${FAINT}">${escapeHtml(type)}</small></th>`,
    cells: cells.map((cell, row) => {
      const [text = "", room = 0] = [texts[row], rooms[row]];
      const isLong = text.length > MAX_WIDTH;
      const styles = [
        align,
        ...(isNumber(cell) && room > 0 ? [`padding-right:calc(0.5em + ${room}ch)`] : []),
        ...(cell === null ? [FAINT] : []),
        ...(!isNumber(cell) && /[\s-]/.test(text) ? ["white-space:nowrap"] : []),
        ...(isLong ? [`max-width:${MAX_WIDTH * 0.6}em;overflow:hidden;text-overflow:ellipsis`] : []),
      ];
      const title = isLong || text !== exact[row] ? ` title="${escapeHtml(exact[row] ?? "")}"` : "";
      return `<td style="${styles.join(";")}"${title}>${escapeHtml(text)}</td>`;
    }),
  };
}
