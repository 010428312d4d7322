/** `csv()` returns at once, so its parser is loaded ahead of the first code that names it. */
import type { Script } from "../../common/contract.ts";
import type { readCsvAtOnce } from "../../data/read-data.ts";

let reader: typeof readCsvAtOnce | undefined;

export function provideCsvReader(given: typeof readCsvAtOnce): void {
  reader = given;
}

/** Gives nothing if there is nothing to wait for. */
export function supplyCsvReader({ name, code }: Script): Promise<void> | undefined {
  if (reader || !/\bcsv\b/.test(code)) return undefined;
  // As for d3, which has a `csv` of its own.
  if (name.startsWith("bundle:") && !code.includes('"tsnb"')) return undefined;
  return import("../../data/read-data.ts").then(({ readCsvAtOnce }) => provideCsvReader(readCsvAtOnce));
}

export function csvReader(): typeof readCsvAtOnce {
  if (!reader) throw new Error("csv() is loaded for code that names it. Call it by its name");
  return reader;
}
