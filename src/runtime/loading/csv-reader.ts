/** `csv()` returns at once, so its parser is loaded ahead of the first code that names it. */
import type { readTable } from "../../data/read-table.ts";

let reader: typeof readTable | undefined;

export function provideCsvReader(given: typeof readTable): void {
  reader = given;
}

/** Gives nothing if there is nothing to wait for. */
export function supplyCsvReader(code: string): Promise<void> | undefined {
  if (reader || !/\bcsv\b/.test(code)) return undefined;
  return import("../../data/read-table.ts").then(({ readTable }) => provideCsvReader(readTable));
}

export function csvReader(): typeof readTable {
  if (!reader) throw new Error("csv() is loaded for code that names it. Call it by its name");
  return reader;
}
