import type { Table } from "../../common/contract.ts";
import { buildTable } from "../build-table.ts";
import { checkOptions, skippedLines } from "../check-options.ts";
import { countOf, type Piece, type Pieces, withText } from "../decode.ts";
import { findLayout } from "../layout/find-layout.ts";
import { withWarningsHeld, DataError, type ReadContext, spellOption } from "../read-context.ts";
import { describeWrongFile, signatureOf } from "../signatures.ts";
import { checkSize } from "../size-limits.ts";
import { wholeLines } from "../whole-lines.ts";
import { doAtOnce, type Work } from "../work.ts";
import { findSeparator, NO_SEPARATOR } from "./find-separator.ts";
import { type Dialect, QuoteFault, readRecords } from "./records.ts";

const SAMPLE_CHARACTERS = 100_000;

export function readCsvAtOnce(data: string | Uint8Array, context: ReadContext): Table {
  try {
    checkOptions(context, "csv");
    checkSize(context.label, data.length);
    return doAtOnce(readCsv(data, ",", context));
  } catch (error) {
    // Code may tell the faults of `csv()` by this name.
    if (error instanceof DataError) error.name = "CsvError";
    throw error;
  }
}

/** Reads separated values as people save them. `usual` is the separator that the file's name suggests. */
export function readCsv(data: string | Uint8Array, usual: string, context: ReadContext): Work<Table> {
  if (typeof data !== "string") refuseOtherFormats(data, context);
  return withText(data, context, (pieces, trial) => readPieces(pieces, usual, trial));
}

function* readPieces(pieces: Pieces, usual: string, context: ReadContext): Work<Table> {
  const { label, options, warn } = context;
  const top = startOf(wholeLines(pieces()));
  const zero = top.slice(0, 4096).indexOf("\0");
  if (zero >= 0) {
    throw new DataError(`${label}:${countOf("\n", top, 0, zero) + 1}: there is a zero byte, so this is not text`);
  }
  // Excel's way to name the separator.
  const hinted = /^"?sep=(.)"?\1*\n/i.exec(top)?.[1];
  const skipped = skippedLines(options);
  if (hinted && options.header !== 1) skipped.push([1, 1]);
  const lines = (): Iterable<Piece> => wholeLines(pieces(), skipped);
  const start = skipped.length > 0 ? startOf(lines()) : top;

  const wrongFile = describeWrongFile(top, label);
  if (wrongFile) {
    warn(`${wrongFile}.`);
    const quiet = { ...context, options: { header: true, comment: "" }, warn() {} };
    return yield* readAs(lines, { separator: NO_SEPARATOR, hasQuotes: false }, start, quiet);
  }
  if (/^\s*(?:\[\s*)?\{\s*"[^"]*"\s*:/.test(top)) {
    const type = /^\s*\{.*\}$/.test(top.split("\n", 1)[0] ?? "") ? "jsonl" : "json";
    const remedy = context.isImport ? `Import it ${spellOption(context, "type", type)}` : "Use JSON.parse or readRows";
    if (options.separator === undefined) throw new DataError(`${label} is JSON, not separated values. ${remedy}`);
  }
  const separator = options.separator ?? hinted ?? findSeparator(start.replace(/^\n+/, ""), usual);
  try {
    return yield* readAs(lines, { separator, hasQuotes: true }, start, context);
  } catch (error) {
    if (!(error instanceof QuoteFault)) throw error;
    if (separator === "\t") return yield* readAs(lines, { separator, hasQuotes: false }, start, context);
    const remedy = `Mend that line, or leave it out ${context.isImport ? "" : "with "}${spellOption(context, "skip", error.line)}`;
    throw new DataError(`${label}:${error.line}: ${error.message}. ${remedy}`);
  }
}

function readAs(lines: () => Iterable<Piece>, dialect: Dialect, start: string, context: ReadContext): Work<Table> {
  const sheet = {
    read: () => readRecords(lines(), dialect),
    separator: dialect.separator,
    isQuoted: /^"[^\n]*"\n"/.test(start),
  };
  return withWarningsHeld(context, (trial) => buildTable(sheet, findLayout(sheet, trial), trial));
}

function startOf(pieces: Iterable<Piece>): string {
  let start = "";
  for (const { text } of pieces) {
    if ((start += text).length >= SAMPLE_CHARACTERS && /[^\n]/.test(start)) break;
  }
  const first = start.search(/[^\n]|$/);
  return start.slice(0, first + SAMPLE_CHARACTERS);
}

function refuseOtherFormats(bytes: Uint8Array, context: ReadContext): void {
  const signature = signatureOf(bytes);
  if (!signature) return;
  const what = { zip: "a workbook or an archive", compound: "a workbook", gzip: "compressed", parquet: "Parquet" };
  const type = signature === "parquet" ? signature : "xlsx";
  const remedy = context.isImport ? `Import it ${spellOption(context, "type", type)}` : "Use `await readRows(bytes)`";
  throw new DataError(`${context.label} is ${what[signature]}, not text. ${remedy}`);
}
