import { roundedText } from "../../common/number-text.ts";
import { wholeText } from "./cell-text.ts";
import type { Grid } from "./grid.ts";

const DAY_MS = 86_400_000;

/** The indexes of the rows in which some cell has this text, in any case. */
export function searchRows({ length, columns, at }: Grid, search: string): Uint32Array {
  const found = new Uint32Array(length);
  const matches = matcherOf(search);
  let count = 0;
  for (let row = 0; row < length; row++) {
    let isFound = search === "";
    for (let column = 0; !isFound && column < columns.length; column++) {
      isFound = matches(at(row, columns[column] as string));
    }
    if (isFound) found[count++] = row;
  }
  return found.slice(0, count);
}

/** Writing out numbers and dates takes most of a search's time, so that is left out where they cannot have the text. */
function matcherOf(search: string): (value: unknown) => boolean {
  const pattern = new RegExp(search.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"), "iu");
  const mayBeNumber = /^[\d.e+-]+$/i.test(search);
  const mayBeDate = /^[\d.:tz+-]+$/i.test(search);
  const dateText = dateWriter();
  return (value) => {
    if (typeof value === "string") return pattern.test(value);
    if (typeof value === "number" && Number.isFinite(value)) {
      if (!mayBeNumber) return false;
      // One may type what the table shows, as 0.6667 for two thirds.
      return pattern.test(String(value)) || (search.includes(".") && pattern.test(roundedText(value)));
    }
    if (value instanceof Date && !Number.isNaN(value.getTime())) return mayBeDate && pattern.test(dateText(value));
    return pattern.test(wholeText(value));
  };
}

/** Gives what `wholeText` does, but writes out each day only once. */
function dateWriter(): (date: Date) => string {
  const days = new Map<number, string>();
  const padded = (count: number, width = 2): string => String(Math.floor(count)).padStart(width, "0");
  return (date) => {
    const midnight = Math.floor(date.getTime() / DAY_MS) * DAY_MS;
    let day = days.get(midnight);
    if (day === undefined) days.set(midnight, (day = wholeText(new Date(midnight))));
    const ms = date.getTime() - midnight;
    if (ms === 0) return day;
    const fraction = ms % 1000 ? `.${padded(ms % 1000, 3)}` : "";
    return `${day}T${padded(ms / 3_600_000)}:${padded((ms / 60_000) % 60)}:${padded((ms / 1000) % 60)}${fraction}Z`;
  };
}
