import type { NumberKind, PackedCells, Table } from "../../common/contract.ts";
import { spellKey } from "./merged-type.ts";

export interface Column {
  name: string;
  /** As TypeScript spells it. */
  type: string;
  batches: PackedCells[];
}

/** `lengths` are those of the batches. */
export function toTable(columns: Column[], lengths: number[]): Table {
  const batches = lengths.map((length, at) => ({
    length,
    columns: columns.map((each) => each.batches[at] as PackedCells),
  }));
  return {
    length: lengths.reduce((sum, length) => sum + length, 0),
    names: columns.map(({ name }) => name),
    rowType: `{ ${columns.map(({ name, type }) => `${spellKey(name)}: ${type}`).join("; ")} }`,
    batches: batches.filter(({ length }) => length > 0),
  };
}

const DAY_MS = 86_400_000;

/** NaN is a gap. The kernel keeps them for the next import, so they get the narrowest array that loses nothing. */
export function packNumbers(kind: NumberKind, values: Float64Array): PackedCells {
  const days = kind === "Date" ? inWholeDays(values) : undefined;
  const [unit, scaled] = days ? [DAY_MS, days] : [1, values];
  let largest = 0;
  for (let at = 0; at < scaled.length; at++) {
    const value = scaled[at] as number;
    if (Math.fround(value) !== value && !Number.isNaN(value)) return { kind, unit, values: scaled };
    const size = Object.is(value | 0, value) ? Math.abs(value) : Infinity;
    if (size > largest) largest = size;
  }
  if (largest >= 2 ** 15) return { kind, unit, values: new Float32Array(scaled) };
  return { kind, unit, values: largest < 2 ** 7 ? new Int8Array(scaled) : new Int16Array(scaled) };
}

function inWholeDays(times: Float64Array): Float64Array | undefined {
  const days = new Float64Array(times.length);
  for (let at = 0; at < times.length; at++) {
    const time = times[at] as number;
    if ((days[at] = Math.round(time / DAY_MS)) * DAY_MS !== time && !Number.isNaN(time)) return undefined;
  }
  return days;
}

/** An empty cell is a gap. A column with at most 256 different texts, such as countries, stores each once. */
export function packText(cells: (string | null)[]): PackedCells {
  const [words, codes] = [new Map<string, number>(), new Uint8Array(cells.length)];
  for (let at = 0; at < cells.length; at++) {
    const cell = cells[at] ?? "";
    let code = words.get(cell);
    if (code === undefined) words.set(cell, (code = words.size));
    if (code >= 2 ** 8) return endToEnd(cells.map((each) => each ?? ""));
    codes[at] = code;
  }
  return { ...endToEnd([...words.keys()]), codes };
}

function endToEnd(cells: string[]): Extract<PackedCells, { kind: "string" }> {
  const lengths = new Uint32Array(cells.length);
  let longest = 0;
  for (let at = 0; at < cells.length; at++) longest = Math.max(longest, (lengths[at] = (cells[at] as string).length));
  return { kind: "string", text: cells.join(""), lengths: longest < 2 ** 8 ? new Uint8Array(lengths) : lengths };
}

/** For values that have their types, with `null` for a gap. */
export function packValues(values: unknown[]): PackedCells {
  const first = values.find((value) => value !== null);
  const kind = first instanceof Date ? "Date" : typeof first;
  if (kind === "string" && values.every((value) => value === null || (typeof value === "string" && value !== ""))) {
    return packText(values as (string | null)[]);
  }
  if (kind !== "number" && kind !== "boolean" && kind !== "Date") return { kind: "any", values };
  const numbers = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const isAlike = kind === "Date" ? value instanceof Date : typeof value === typeof first;
    if (Number.isNaN((numbers[at] = isAlike ? Number(value) : NaN)) && value !== null) return { kind: "any", values };
  }
  return packNumbers(kind, numbers);
}
