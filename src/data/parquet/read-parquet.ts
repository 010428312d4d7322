import { parquetMetadata, type ParquetScan, parquetScan, parquetSchema } from "hyparquet";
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

/** Some rows of a row group. */
interface Span {
  group: number;
  start: number;
  length: number;
}

export async function readParquet(bytes: Uint8Array, context: ReadContext, pause: Pause): Promise<Table> {
  const { label } = context;
  const metadata = await blaming(label, () => parquetMetadata(bytes));
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns.flatMap((chunk) => chunk.meta_data ?? []));
  const sum = (sizes: bigint[]): number => sizes.reduce((total, size) => total + Number(size), 0);
  checkSize(label, sum(chunks.map((chunk) => chunk.total_uncompressed_size)), "unpacks to");
  checkShape(
    label,
    sum(metadata.row_groups.map((group) => group.num_rows)),
    sum(chunks.map((chunk) => chunk.num_values)),
  );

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
  // A scan holds on to what it has read, so each column gets its own.
  const scan = (): Promise<ParquetScan> =>
    blaming(label, () =>
      parquetScan({ file, metadata, compressors, utf8: false, useOffsetIndex: false, parsers: PARSERS }),
    );
  const spans = spansOf(await scan());

  const columns: Column[] = [];
  for (const [at, name] of names.entries()) {
    const part = between(at / names.length, (at + 1) / names.length, pause);
    const field = fields[at] as Field;
    const groups = await readGroups(await scan(), name, field, label, between(0, 0.7, part));
    columns.push(await packColumn(name, field, groups, spans, context, between(0.7, 1, part)));
  }
  for (const name of [...rounded].filter((each) => !givenType(context, each))) {
    const remedy = `Say ${spellColumnType(context, name, "date")} if that will do, or "string" to keep all digits`;
    context.warn(
      `${label}: column "${name}" has times finer than the milliseconds of a Date, which were cut. ${remedy}.`,
    );
  }
  return toTable(
    columns,
    spans.map(({ length }) => length),
  );
}

/** The old timestamps of Spark and Impala are known by no annotation, and so come through here. */
const PARSERS = { timestampFromNanoseconds: (nanoseconds: bigint) => nanoseconds };

async function blaming<T>(label: string, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    throw new DataError(
      `${label} cannot be read as Parquet. It may be cut off, damaged or encrypted (${messageOf(error)})`,
    );
  }
}

function spansOf({ ranges }: ParquetScan): Span[] {
  return ranges.flatMap(({ rowStart, rowEnd }, group) =>
    Array.from({ length: Math.ceil((rowEnd - rowStart) / BATCH) }, (_, at) => ({
      group,
      start: at * BATCH,
      length: Math.min(BATCH, rowEnd - rowStart - at * BATCH),
    })),
  );
}

async function readGroups(
  scan: ParquetScan,
  column: string,
  { see }: Field,
  label: string,
  pause: Pause,
): Promise<ArrayLike<unknown>[]> {
  const groups: ArrayLike<unknown>[] = [];
  for (const { rowStart, rowEnd } of scan.ranges) {
    const stored = await blaming(label, async () => {
      const values = await scan.readColumn({ column, rowStart, rowEnd });
      if (values.length !== rowEnd - rowStart) throw new Error(`column "${column}" lacks rows`);
      return values;
    });
    for (let row = 0; see && row < stored.length; row++) see(stored[row]);
    await pause(groups.push(stored) / scan.ranges.length);
  }
  return groups;
}

async function packColumn(
  name: string,
  { convert, toTime, type }: Field,
  groups: ArrayLike<unknown>[],
  spans: Span[],
  context: ReadContext,
  pause: Pause,
): Promise<Column> {
  const given = givenType(context, name) && new TextColumn(name, context);
  const batches: PackedCells[] = [];
  let first = 1;
  for (const [at, { group, start, length }] of spans.entries()) {
    const stored = groups[group] as ArrayLike<unknown>;
    if (toTime && !given) {
      const times = new Float64Array(length);
      for (let row = 0; row < length; row++) times[row] = toTime(stored[start + row]);
      batches.push(packNumbers("Date", times));
    } else {
      const values = new Array<unknown>(length).fill(null);
      for (let row = 0; row < length; row++) values[row] = convert ? convert(stored[start + row]) : stored[start + row];
      if (given) given.add(values, (row) => first + row);
      else batches.push(packValues(values));
    }
    first += length;
    await pause(at / spans.length);
  }
  return given ? asGiven(given, context) : { name, type: type(), batches };
}
