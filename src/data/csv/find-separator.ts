import { readNumber } from "../columns/numbers.ts";
import { countComments, headerIndex, SAMPLE_ROWS, takeSample } from "../layout/find-header.ts";
import { parseRecords, withQuotesFirst } from "./records.ts";

/** Where two fit alike, the earlier wins: in `price, EUR;kg` over `1,5;2`, the commas are text and decimal marks. */
const SEPARATORS = ["\t", ";", "|", ","];

/** Stands in as the separator of a single column. */
export const NO_SEPARATOR = "\u001f";

/** Works out from the start of a file what separates its cells. `usual` is the one that its name suggests. */
export function findSeparator(start: string, usual: string): string {
  // R's `write.table` puts spaces between quoted names.
  if (/^"[^"\n]*"(?: "[^"\n]*")+\n/.test(start)) return " ";
  let best: { separator: string; fit: number } | undefined;
  for (const separator of SEPARATORS.filter((each) => start.includes(each))) {
    const fit = fitOf(start, separator, usual);
    if (fit > (best?.fit ?? 0)) best = { separator, fit };
  }
  return best?.separator ?? separatorForOne(start, usual);
}

function fitOf(start: string, separator: string, usual: string): number {
  const parsed = parseRecords(withQuotesFirst(start, separator), { separator, hasQuotes: true });
  const sample = takeSample(parsed.rows);
  const rows = sample.slice(countComments(sample));
  const body = rows.slice(headerIndex(rows));
  const width = body[0]?.cells.length ?? 0;
  const fitting = body.filter(({ cells }) => cells.length === width).length;
  // `note` over `tea; milk` is one column, unless the file's name promises that separator.
  const isCredible = width > 1 && (body.length === rows.length || separator === usual || fitting > 1);
  const isSound = !parsed.fault || sample.length >= SAMPLE_ROWS;
  return isCredible ? fitting / (rows.length + (isSound ? 0 : 1)) : 0;
}

/** A comma in a file of one column is a row that does not fit, unless all such rows are numbers like `1,5`. */
function separatorForOne(start: string, usual: string): string {
  const withCommas = start.split("\n").filter((line) => line.includes(",") && !line.startsWith("# "));
  const areNumbers = withCommas.length > 0 && withCommas.every((line) => !Number.isNaN(readNumber(line.trim(), ",")));
  return areNumbers ? NO_SEPARATOR : usual;
}
