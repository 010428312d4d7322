import { frameGrid } from "./data-frames.ts";
import { type Grid, plainGrid } from "./grid.ts";

/** For what is given to the function named `caller`. */
export function toGrid(data: unknown, caller: string): Grid {
  if (typeof data !== "object" || data === null) {
    throw new TypeError(`${caller}() needs records, arrays or an object of columns`);
  }
  return frameGrid(data) ?? plainGrid(data);
}
