import { wholeText } from "./cell-text.ts";

/** What a cell is sorted by. Numbers come before text, and a gap is `undefined`. */
type Key = number | bigint | string | undefined;

/** As in a dictionary, and "item 2" before "item 10". */
const collate = new Intl.Collator(undefined, { numeric: true }).compare;

/** A stretch of no more rows is sorted whole. */
const SHORT = 512;
const SAMPLE = 128;

/**
 * Some rows in the order of one column. Collating a million texts takes some ten seconds, so this is a quicksort that
 * only goes on with the stretches that are looked at. Equal rows keep their order, and gaps come last either way.
 */
export class RowOrder {
  readonly #rows: Uint32Array;
  readonly #keys: Key[] = [];
  /** Indexes into `#rows` and `#keys`. */
  readonly #order: Uint32Array;
  /** Each holds the right rows, in any order. */
  #unsorted: [start: number, end: number][];
  readonly #sign: number;

  constructor(rows: Uint32Array, cellOf: (row: number) => unknown, isDescending: boolean) {
    this.#rows = rows;
    this.#order = new Uint32Array(rows.length);
    for (let at = 0; at < rows.length; at++) {
      this.#order[at] = at;
      this.#keys.push(keyOf(cellOf(rows[at] as number)));
    }
    this.#unsorted = [[0, rows.length]];
    this.#sign = isDescending ? -1 : 1;
  }

  slice(from: number, to: number): number[] {
    const waiting = this.#unsorted;
    this.#unsorted = [];
    for (let stretch; (stretch = waiting.pop());) {
      const [start, end] = stretch;
      if (end <= from || start >= to) this.#unsorted.push(stretch);
      else if (end - start <= SHORT || (from <= start && end <= to)) this.#sort(start, end);
      else {
        const middle = this.#split(start, end, this.#pivotNear(start, end, from > start ? from : to));
        waiting.push([start, middle], [middle + 1, end]);
      }
    }
    return Array.from(this.#order.subarray(from, to), (at) => this.#rows[at] as number);
  }

  readonly #compare = (a: number, b: number): number => {
    const [left, right] = [this.#keys[a], this.#keys[b]];
    if (left === right) return a - b;
    if (left === undefined || right === undefined) return left === undefined ? 1 : -1;
    return this.#sign * compareKeys(left, right) || a - b;
  };

  #sort(start: number, end: number): void {
    this.#order.subarray(start, end).sort(this.#compare);
  }

  /** The place of a row that belongs a little way from `wanted`, towards the middle, so that one split leaves few. */
  #pivotNear(start: number, end: number, wanted: number): number {
    const places = Array.from({ length: SAMPLE }, () => start + Math.floor(Math.random() * (end - start)));
    places.sort((a, b) => this.#compare(this.#order[a] as number, this.#order[b] as number));
    const share = (wanted - start) / (end - start);
    return places[Math.floor(share * SAMPLE) + (share < 0.5 ? 4 : -5)] as number;
  }

  /** Puts the pivot in its place, with all that belongs before it there, and gives that place. */
  #split(start: number, end: number, pivotPlace: number): number {
    const order = this.#order;
    const pivot = order[pivotPlace] as number;
    order[pivotPlace] = order[end - 1] as number;
    let middle = start;
    for (let at = start; at < end - 1; at++) {
      const row = order[at] as number;
      if (this.#compare(row, pivot) > 0) continue;
      order[at] = order[middle] as number;
      order[middle++] = row;
    }
    order[end - 1] = order[middle] as number;
    order[middle] = pivot;
    return middle;
  }
}

function keyOf(value: unknown): Key {
  if (typeof value === "string" || typeof value === "bigint") return value;
  if (value === null || value === undefined) return undefined;
  if (typeof value !== "number" && typeof value !== "boolean" && !(value instanceof Date)) return wholeText(value);
  return Number.isNaN(Number(value)) ? undefined : Number(value);
}

function compareKeys(left: NonNullable<Key>, right: NonNullable<Key>): number {
  if (typeof left === "string") return typeof right === "string" ? collate(left, right) : 1;
  if (typeof right === "string" || left < right) return -1;
  return left > right ? 1 : 0;
}
