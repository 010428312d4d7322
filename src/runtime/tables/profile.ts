import type { Profile } from "../../common/views.ts";
import { briefText, typeOfValues } from "./cell-text.ts";
import type { Grid } from "./grid.ts";

const BARS = 12;
const COMMONEST = 3;
const MAX_VALUE_LENGTH = 24;

export function profileOf(grid: Grid, name: string): Profile {
  const present: unknown[] = [];
  for (let row = 0; row < grid.length; row++) {
    const cell = grid.at(row, name);
    const isGap = cell === null || cell === undefined || Number.isNaN(cell instanceof Date ? cell.getTime() : cell);
    if (!isGap) present.push(cell);
  }
  const type = typeOfValues(present);
  const spread = /^(?:number|bigint|Date)$/.test(type) ? rangeOf(present, type) : commonestOf(present);
  return { name, type: grid.typeOf?.(name) || type, gaps: grid.length - present.length, ...spread };
}

function rangeOf(present: unknown[], type: string): Pick<Profile, "values" | "counts"> {
  const sorted = Float64Array.from(present, Number).sort();
  const at = (index: number): number => sorted.at(index) ?? NaN;
  const median = at((sorted.length - 1) >> 1) / 2 + at(sorted.length >> 1) / 2;
  const spell = (value: number): string =>
    type === "Date"
      ? briefText(new Date(value))
      : String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  const mean = type === "Date" ? "" : `, mean ${spell(sorted.reduce((sum, value) => sum + value, 0) / sorted.length)}`;
  const values = `${spell(at(0))} to ${spell(at(-1))}, median ${spell(median)}${mean}`;
  return { values, counts: histogramOf(sorted.filter(Number.isFinite)) };
}

function histogramOf(sorted: Float64Array): number[] {
  const [least = 0, most = 0] = [sorted[0], sorted.at(-1)];
  // Ratings from 1 to 5 get five bars, with no empty ones between.
  const bars = most === least || (most - least < BARS && sorted.every(Number.isInteger)) ? most - least + 1 : BARS;
  const counts = new Array<number>(bars).fill(0);
  for (const value of sorted) {
    const bar = Math.min(bars - 1, Math.floor(((value - least) / (most - least)) * bars) || 0);
    counts[bar] = (counts[bar] ?? 0) + 1;
  }
  return counts;
}

function commonestOf(present: unknown[]): Pick<Profile, "values" | "counts"> {
  const tally = new Map<unknown, number>();
  for (const value of present) tally.set(value, (tally.get(value) ?? 0) + 1);
  const ranked = [...tally].sort((a, b) => b[1] - a[1]);
  const named = ranked.slice(0, COMMONEST).map(([value, count]) => {
    const text = briefText(value).replace(/\s+/g, " ") || '""';
    return `${text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text} (${count.toLocaleString("en")})`;
  });
  const rest = ranked.length > COMMONEST ? ` and ${(ranked.length - COMMONEST).toLocaleString("en")} more` : "";
  return { values: named.join(", ") + rest, counts: ranked.slice(0, BARS).map(([, count]) => count) };
}
