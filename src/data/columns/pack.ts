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
  const unit = kind === "Date" && values.every((value) => !(value % DAY_MS)) ? DAY_MS : 1;
  const scaled = unit === 1 ? values : values.map((value) => value / unit);
  let [largest, areWhole] = [0, true];
  for (let at = 0; at < scaled.length; at++) {
    const value = scaled[at] as number;
    if (!Object.is(Math.fround(value), value)) return { kind, unit, values: scaled };
    areWhole &&= Object.is(value | 0, value);
    largest = Math.max(largest, Math.abs(value));
  }
  if (!areWhole || largest >= 2 ** 15) return { kind, unit, values: new Float32Array(scaled) };
  return { kind, unit, values: largest < 2 ** 7 ? new Int8Array(scaled) : new Int16Array(scaled) };
}

/** An empty one is a gap. */
export function packText(cells: string[]): PackedCells {
  const lengths = new Uint32Array(cells.length);
  let longest = 0;
  for (let at = 0; at < cells.length; at++) longest = Math.max(longest, (lengths[at] = (cells[at] as string).length));
  return { kind: "string", text: cells.join(""), lengths: longest < 2 ** 8 ? new Uint8Array(lengths) : lengths };
}

/** For values that have their types, with `null` for a gap. */
export function packValues(values: unknown[]): PackedCells {
  const first = values.find((value) => value !== null);
  const kind = first instanceof Date ? "Date" : typeof first;
  const areAll = (test: (value: unknown) => boolean): boolean => values.every((value) => value === null || test(value));
  if (kind === "string" && areAll((value) => typeof value === "string" && value !== "")) {
    return packText(values.map((value) => (value ?? "") as string));
  }
  const isAlike = (value: unknown): boolean =>
    (kind === "Date" ? value instanceof Date : typeof value === kind) && !Number.isNaN(Number(value));
  if ((kind === "number" || kind === "boolean" || kind === "Date") && areAll(isAlike)) {
    const numbers = new Float64Array(values.length);
    for (let at = 0; at < values.length; at++) numbers[at] = Number(values[at] ?? NaN);
    return packNumbers(kind, numbers);
  }
  return { kind: "any", values };
}
