/** The way in to all formats. It loads on first use, and so does the code for workbooks and for Parquet. */
import type { DataContents } from "../common/contract.ts";
import { decodeText } from "../common/text.ts";
import { checkOptions, type Format } from "./check-options.ts";
import { readCsv } from "./csv/read-csv.ts";
import { gunzip } from "./gzip.ts";
import { DataError, type ReadContext } from "./read-context.ts";
import { readJson, readJsonLines } from "./read-json.ts";
import { describeWrongFile, signatureOf, startOf } from "./signatures.ts";
import { checkSize } from "./size-limits.ts";
import { between, doInSteps, type Pause } from "./work.ts";

export { fromAttributes } from "./check-options.ts";
export { readCsvAtOnce } from "./csv/read-csv.ts";
export { moduleSource } from "./module-source.ts";
export { checkSize } from "./size-limits.ts";
export { createPause } from "./work.ts";

/** How much of the time that an archive takes goes into unpacking it. */
const UNPACKING = 0.2;

/** With no `format`, it is one of those that give rows, and the data itself tells which. */
export async function readData(
  bytes: Uint8Array,
  format: Format | undefined,
  context: ReadContext,
  pause: Pause,
): Promise<DataContents> {
  checkSize(context.label, bytes.length);
  // Not by the name: a server may have unpacked it on the way.
  if (signatureOf(bytes) !== "gzip") return readAs(bytes, format, context, pause);
  const inside = await gunzip(bytes, context.label, between(0, UNPACKING, pause));
  return readAs(inside, format, context, between(UNPACKING, 1, pause));
}

async function readAs(
  bytes: Uint8Array,
  given: Format | undefined,
  context: ReadContext,
  pause: Pause,
): Promise<DataContents> {
  const format = given ?? guessFormat(bytes);
  checkOptions(context, format);
  if (format === "text") return readText(bytes, context);
  if (format === "csv" || format === "tsv") {
    return doInSteps(readCsv(bytes, format === "tsv" ? "\t" : ",", context), pause);
  }
  const wrongFile = describeWrongFile(bytes, context.label);
  if (wrongFile) throw new DataError(wrongFile);
  if (format === "json") return doInSteps(readJson(bytes, context), pause);
  if (format === "jsonl") return doInSteps(readJsonLines(bytes, context), pause);
  if (format === "parquet") return (await import("./parquet/read-parquet.ts")).readParquet(bytes, context, pause);
  return doInSteps((await import("./xlsx/read-workbook.ts")).readWorkbook(bytes, context), pause);
}

function guessFormat(bytes: Uint8Array): Format {
  const signature = signatureOf(bytes);
  if (signature) return signature === "parquet" ? "parquet" : "xlsx";
  return /^(?:\{\s*["}]|\[\s*(?:[[{"\d-]|$))/.test(startOf(bytes)) ? "jsonl" : "csv";
}

function readText(bytes: Uint8Array, { label, options: { encoding }, warn }: ReadContext): string {
  let text;
  try {
    text = encoding ? new TextDecoder(encoding).decode(bytes, { stream: true }) : decodeText(bytes);
  } catch {
    throw new DataError(`${label}: cannot read the encoding "${encoding}"`);
  }
  if (!encoding && text.includes("\ufffd")) {
    const remedy = 'Name its encoding, as in with { type: "text", encoding: "windows-1252" }.';
    warn(`${label} is not valid UTF-8, which it was read as. ${remedy}`);
  }
  return text;
}
