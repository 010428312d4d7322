import type { NumberKind, PackedCells } from "../../common/contract.ts";
import { asText } from "../layout/sheet.ts";
import { isGap } from "./gaps.ts";
import { type Column, packNumbers } from "./pack.ts";

export type LineOf = (row: number) => number;

/** One way to read a column, which is tried on batch after batch until a cell does not fit. */
export class Reading {
  fault: { cell: string; line: number } | undefined;
  readonly #kind: NumberKind;
  readonly #read: (cell: string) => number;
  #batches: PackedCells[] = [];
  #hasGaps = false;

  /** `read` gives NaN for a cell that it cannot read. */
  constructor(kind: NumberKind, read: (cell: string) => number) {
    this.#kind = kind;
    this.#read = read;
  }

  /** Gives the values, unless a cell does not fit. */
  add(cells: unknown[], lineOf: LineOf): Float64Array | undefined {
    const values = this.valuesOf(cells, lineOf);
    if (values) this.#batches.push(packNumbers(this.#kind, values));
    return values;
  }

  /** Like `add`, but keeps nothing. */
  valuesOf(cells: unknown[], lineOf: LineOf): Float64Array | undefined {
    if (this.fault) return undefined;
    const values = new Float64Array(cells.length);
    for (let row = 0; row < cells.length; row++) {
      const cell = cells[row];
      if (!Number.isNaN((values[row] = cell === "" ? NaN : this.#valueOf(cell)))) continue;
      if (!isGap(cell) && !Number.isNaN(cell)) {
        this.fault = { cell: asText(cell), line: lineOf(row) };
        this.#batches = [];
        return undefined;
      }
      this.#hasGaps = true;
    }
    return values;
  }

  keep(values: Float64Array): void {
    this.#batches.push(packNumbers(this.#kind, values));
  }

  /** For a batch that another way has read alike. */
  keepLastOf(other: Reading): void {
    this.#batches.push(other.#batches.at(-1) as PackedCells);
    this.#hasGaps ||= other.#hasGaps;
  }

  has(value: number): boolean {
    return this.#batches.some((batch) => "unit" in batch && batch.values.includes(value));
  }

  toColumn(name: string): Column {
    return { name, type: this.#hasGaps ? `${this.#kind} | null` : this.#kind, batches: this.#batches };
  }

  #valueOf(cell: unknown): number {
    if (typeof cell === "string") return this.#read(cell.trim());
    return (cell instanceof Date ? "Date" : typeof cell) === this.#kind ? Number(cell) : this.#read(asText(cell));
  }
}

/** Two ways that may both fit, such as with the day or the month first. */
export class TwoReadings {
  /** The first cell that they read differently. */
  difference: { cell: string; values: [number, number] } | undefined;
  /** Whether any such cell has a comma. */
  differsAtComma = false;
  readonly first: Reading;
  readonly second: Reading;
  readonly #mustAgree: (() => boolean) | undefined;

  /** `mustAgree` tells after the first has read a batch whether the second can be spared that. */
  constructor(first: Reading, second: Reading, mustAgree?: () => boolean) {
    this.first = first;
    this.second = second;
    this.#mustAgree = mustAgree;
  }

  /** The ways that fit all cells so far. */
  fitting(): Reading[] {
    return [this.first, this.second].filter(({ fault }) => !fault);
  }

  isInDoubt(): boolean {
    return this.difference !== undefined && this.fitting().length === 2;
  }

  add(cells: unknown[], lineOf: LineOf): void {
    const { first, second } = this;
    const a = first.add(cells, lineOf);
    if (a && !second.fault && this.#mustAgree?.()) return second.keepLastOf(first);
    const b = second.valuesOf(cells, lineOf);
    if (!b) return;
    let areAlike = a !== undefined;
    for (let row = 0; a && row < a.length; row++) {
      if (Object.is(a[row], b[row])) continue;
      const cell = asText(cells[row]).trim();
      areAlike = false;
      this.difference ??= { cell, values: [a[row] as number, b[row] as number] };
      this.differsAtComma ||= cell.includes(",");
    }
    if (areAlike) second.keepLastOf(first);
    else second.keep(b);
  }
}
