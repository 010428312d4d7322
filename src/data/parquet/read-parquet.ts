import { parquetMetadata, parquetRead, type ParquetReadOptions, parquetSchema } from "hyparquet";
import type { PackedCells, Table } from "../../common/contract.ts";
import { messageOf } from "../../common/errors.ts";
import { asGiven } from "../columns/column-types.ts";
import { type Column, packNumbers, packValues, toTable } from "../columns/pack.ts";
import { TextColumn } from "../columns/text-column.ts";
import { checkColumnNames, DataError, givenType, type ReadContext, spellColumnType } from "../read-context.ts";
import { checkShape, checkSize } from "../size-limits.ts";
import { between, type Pause } from "../work.ts";
import { fieldOf } from "./nested-fields.ts";
import type { Field } from "./leaves.ts";

const BATCH = 8192;

/** Some values of a column, as the library has decoded them. */
type Page = ArrayLike<unknown>;

/** The part of a page that falls into a batch, and its first `row` there. */
interface Run {
  page: Page;
  start: number;
  count: number;
  row: number;
}

export async function readParquet(bytes: Uint8Array, context: ReadContext, pause: Pause): Promise<Table> {
  const { label } = context;
  const metadata = await withParquetErrors(label, () => parquetMetadata(bytes));
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns.flatMap((chunk) => chunk.meta_data ?? []));
  const sum = (sizes: bigint[]): number => sizes.reduce((total, size) => total + Number(size), 0);
  checkSize(label, sum(chunks.map((chunk) => chunk.total_uncompressed_size)), "unpacks to");
  const groups = metadata.row_groups.map((group) => Number(group.num_rows));
  const length = groups.reduce((total, rows) => total + rows, 0);
  checkShape(label, length, sum(chunks.map((chunk) => chunk.num_values)));

  const nodes = parquetSchema(metadata).children;
  const names = nodes.map(({ element }) => element.name);
  checkColumnNames(context, names);
  const twice = names.find((name, at) => names.indexOf(name) < at);
  if (twice !== undefined) {
    throw new DataError(`${label} has two columns named "${twice}". Write it again with one renamed`);
  }
  const rounded = new Set<string>();
  const fields = nodes.map((node) => {
    const { name } = node.element;
    return fieldOf(node, { asText: givenType(context, name) === "string", noteRounded: () => rounded.add(name) });
  });
  const needsCodecs = chunks.some(({ codec }) => codec !== "UNCOMPRESSED" && codec !== "SNAPPY");
  const compressors = needsCodecs ? (await import("./parquet-codecs.ts")).codecs : undefined;
  const file = {
    byteLength: bytes.length,
    slice: (start: number, end?: number) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  const options = { file, metadata, compressors, utf8: false, useOffsetIndex: false, parsers: PARSERS };
  const lengths = Array.from({ length: Math.ceil(length / BATCH) }, (_, at) => Math.min(BATCH, length - at * BATCH));

  const columns: Column[] = [];
  const text = { length: 0 };
  for (const [at, name] of names.entries()) {
    const part = between(at / names.length, (at + 1) / names.length, pause);
    const field = fields[at] as Field;
    const pages = await readPages({ ...options, columns: [name] }, groups, field, label, between(0, 0.7, part));
    columns.push(await packColumn(name, field, pages, lengths, text, context, between(0.7, 1, part)));
  }
  for (const name of [...rounded].filter((each) => !givenType(context, each))) {
    const remedy = `Say ${spellColumnType(context, name, "date")} if that will do, or "string" to keep all digits`;
    context.warn(
      `${label}: column "${name}" has times finer than the milliseconds of a Date, which were cut. ${remedy}.`,
    );
  }
  return toTable(columns, lengths);
}

/** Keeps the library from rounding the INT96 timestamps of Spark and Impala, which have no annotation to take off. */
const PARSERS = { timestampFromNanoseconds: (nanoseconds: bigint) => nanoseconds };

async function withParquetErrors<T>(label: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw new DataError(
      `${label} cannot be read as Parquet. It may be cut off, damaged or encrypted (${messageOf(error)})`,
    );
  }
}

/** One row group at a time, so that a stop gets through. `groups` are their numbers of rows. */
async function readPages(
  options: ParquetReadOptions,
  groups: number[],
  { see }: Field,
  label: string,
  pause: Pause,
): Promise<Page[]> {
  const pages: Page[] = [];
  let rowStart = 0;
  for (const [at, rows] of groups.entries()) {
    const [first, rowEnd] = [pages.length, rowStart + rows];
    await withParquetErrors(label, async () => {
      if (rows > 0) {
        await parquetRead({ ...options, rowStart, rowEnd, onChunk: ({ columnData }) => pages.push(columnData) });
      }
      const count = pages.slice(first).reduce((total, page) => total + page.length, 0);
      if (count !== rows) throw new Error(`column "${options.columns}" lacks rows`);
    });
    for (const page of pages.slice(first)) for (let row = 0; see && row < page.length; row++) see(page[row]);
    rowStart = rowEnd;
    await pause((at + 1) / groups.length);
  }
  return pages;
}

/** `lengths` are those of the batches, which are the same for each column, as pages are not. `text` counts for all columns. */
async function packColumn(
  name: string,
  { convert, packing, type }: Field,
  pages: Page[],
  lengths: number[],
  text: { length: number },
  context: ReadContext,
  pause: Pause,
): Promise<Column> {
  const given = givenType(context, name) && new TextColumn(name, context);
  const batches: PackedCells[] = [];
  const packed = given ? undefined : packing?.();
  let [next, taken] = [0, 0];
  for (const [at, length] of lengths.entries()) {
    const runs: Run[] = [];
    for (let row = 0; row < length;) {
      const page = pages[next] as Page;
      const count = Math.min(length - row, page.length - taken);
      runs.push({ page, start: taken, count, row });
      row += count;
      if ((taken += count) === page.length) [next, taken] = [next + 1, 0];
    }
    if (packed) batches.push(packNumbers(packed.kind, numbersOf(runs, length, packed.toNumber)));
    else if (given) given.add(valuesOf(runs, length, convert), (row) => at * BATCH + row + 1);
    else batches.push(packValues(valuesOf(runs, length, convert)));
    // A dictionary lets a small file stand for any amount of text.
    const last = batches.at(-1);
    if (last?.kind === "string") checkSize(context.label, (text.length += last.text.length), "unpacks to");
    await pause(at / lengths.length);
  }
  return given ? asGiven(given, context) : { name, type: type(), batches };
}

function numbersOf(runs: Run[], length: number, toNumber: (stored: unknown) => number): Float64Array {
  const numbers = new Float64Array(length);
  for (const { page, start, count, row } of runs) {
    for (let at = 0; at < count; at++) {
      const stored = page[start + at];
      numbers[row + at] = stored === null || stored === undefined ? NaN : toNumber(stored);
    }
  }
  return numbers;
}

function valuesOf(runs: Run[], length: number, convert: Field["convert"]): unknown[] {
  const values = new Array<unknown>(length).fill(null);
  for (const { page, start, count, row } of runs) {
    for (let at = 0; at < count; at++) values[row + at] = convert ? convert(page[start + at]) : page[start + at];
  }
  return values;
}
