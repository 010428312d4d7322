import { escapeHtml } from "../../common/text.ts";
import type { Profile } from "../../common/views.ts";
import { rendered } from "../display/mime-bundle.ts";
import { drawTable } from "../globals/console-table.ts";
import { FAINT, frameTable, shapeOf } from "../tables/draw-grid.ts";
import { profileOf } from "../tables/profile.ts";
import { toGrid } from "../tables/to-grid.ts";
import type { Rendered } from "./markup.ts";

const HEAD = ["column", "type", "gaps", "values", "histogram"];
const BLOCKS = " ▁▂▃▄▅▆▇█";
const BAR = { width: 7, step: 8, height: 22 };

/** Shows each column with its gaps, its range or commonest values, and a histogram. It takes what `table` takes. */
export function summary(data: Iterable<unknown> | object): Rendered {
  const grid = toGrid(data, "summary");
  const profiles = grid.columns.map((name) => profileOf(grid, name));
  const shape = shapeOf(grid.length, grid.columns.length);
  const lines = profiles.map(({ name, type, gaps, values, counts }) => {
    const blocks = scaled(counts, BLOCKS.length - 1).map((height) => BLOCKS[height]);
    return [name, type, gaps.toLocaleString("en"), values, blocks.join("")];
  });
  const head = HEAD.map((title) => `<th style="text-align:${title === "gaps" ? "right" : "left"}">${title}</th>`);
  return rendered({
    "text/plain": `${drawTable(HEAD, lines)}\n${shape}`,
    "text/html": frameTable(head.join(""), profiles.map(drawRow), shape),
  });
}

/** A bar with anything in it has some height. */
function scaled(counts: number[], height: number): number[] {
  return counts.map((count) => count && Math.ceil((count / Math.max(...counts)) * height));
}

function drawRow({ name, type, gaps, values, counts }: Profile): string {
  const bars = scaled(counts, BAR.height).map(
    (height, index) =>
      `<rect x="${index * BAR.step}" y="${BAR.height - height}" width="${BAR.width}" height="${height}"/>`,
  );
  const size = `width="${counts.length * BAR.step}" height="${BAR.height}"`;
  const look = 'fill="currentColor" opacity="0.6" style="display:block"';
  const cells = [
    `<th style="text-align:left">${escapeHtml(name)}</th>`,
    `<td style="text-align:left;${FAINT}">${escapeHtml(type)}</td>`,
    `<td style="text-align:right;${gaps ? "" : FAINT}">${gaps.toLocaleString("en")}</td>`,
    `<td style="text-align:left">${escapeHtml(values)}</td>`,
    `<td><svg role="img" aria-label="Counts: ${counts.join(", ")}" ${size} ${look}>${bars.join("")}</svg></td>`,
  ];
  return `<tr>${cells.join("")}</tr>`;
}
