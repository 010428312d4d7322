import type { Cell, Rows } from "../layout/sheet.ts";
import { columnOf } from "./sheet-cells.ts";

/** Lines count from 1, and columns from 0. */
export interface Merge {
  /** As in `A2:A4`. */
  range: string;
  top: number;
  bottom: number;
  left: number;
  right: number;
}

const WINDOW = 65_536;

/** A sheet lists its merges after its cells, but we need them first. So this reads just its end, back to the cells. */
export function mergesOf(xml: Uint8Array): Merge[] {
  let tail = "";
  for (let size = WINDOW; !tail.includes("sheetData") && size < xml.length * 4 + WINDOW; size *= 4) {
    tail = new TextDecoder().decode(xml.subarray(Math.max(0, xml.length - size)));
  }
  const found = tail.matchAll(/<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)/g);
  return Array.from(found, ([, left = "", top, right = "", bottom]) => ({
    range: `${left}${top}:${right}${bottom}`,
    top: Number(top),
    bottom: Number(bottom),
    left: columnOf(left),
    right: columnOf(right),
  })).sort((a, b) => a.top - b.top);
}

/** Calls `use` for each row that a merge reaches, if the merge's first cell has a value. */
export function* withMerges(
  batches: Iterable<Rows>,
  merges: Merge[],
  use: (cells: Cell[], merge: Merge, value: Cell) => void,
): Iterable<Rows> {
  let next = 0;
  let open: { merge: Merge; value: Cell }[] = [];
  for (const batch of batches) {
    for (const { cells, line } of merges.length > 0 ? batch.rows : []) {
      open = open.filter(({ merge }) => merge.bottom >= line);
      for (let merge; (merge = merges[next]) && merge.top <= line; next++) {
        const value = merge.top === line ? (cells[merge.left] ?? "") : "";
        if (value !== "") open.push({ merge, value });
      }
      for (const { merge, value } of open) use(cells, merge, value);
    }
    yield batch;
  }
}

export function fillCells(cells: Cell[], left: number, right: number, value: Cell): void {
  while (cells.length <= right) cells.push("");
  cells.fill(value, left, right + 1);
}
