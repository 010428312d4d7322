import type { PackedCells } from "../../common/contract.ts";
import type { ColumnType } from "../data-options.ts";
import { asText } from "../layout/sheet.ts";
import { givenType, type ReadContext } from "../read-context.ts";
import { booleanReadersFor, forceBoolean } from "./booleans.ts";
import { DateReader } from "./dates.ts";
import { isGap } from "./gaps.ts";
import { type DecimalMark, forceNumber, readNumber } from "./numbers.ts";
import { type Column, packText } from "./pack.ts";
import { type LineOf, Reading, TwoReadings } from "./reading.ts";

/** The text of so many batches is kept whatever they hold, so that a small file is never read twice. */
const ALWAYS_KEPT = 4;

/**
 * A column whose type is in its cells' text, or is given. It reads each batch in all ways that have fitted so far, and
 * keeps the text only where that seems needed, since the text of a large file would take most of the memory.
 */
export class TextColumn {
  readonly name: string;
  readonly given: ColumnType | undefined;
  isEmpty = true;
  /** The first cell that is not a gap. */
  firstValue: string | undefined;
  /** With a decimal point, and with a comma. */
  numbers: TwoReadings | undefined;
  booleans: Reading[] = [];
  /** With the day first, and with the month. */
  dates: TwoReadings | undefined;
  readonly #dateReaders: [DateReader, DateReader];
  readonly #texts: (PackedCells | undefined)[] = [];
  /** The lengths of the batches before the first value. */
  readonly #blanks: number[] = [];
  readonly #decimal: DecimalMark | undefined;

  constructor(name: string, context: ReadContext) {
    this.name = name;
    this.given = givenType(context, name);
    this.#decimal = context.options.decimal;
    const settings = { mayRound: this.given !== undefined };
    this.#dateReaders = [
      new DateReader(this.given === "mdy" ? "mdy" : "dmy", settings),
      new DateReader("mdy", settings),
    ];
    if (this.given) this.#chooseReadings("");
  }

  add(cells: unknown[], lineOf: LineOf): void {
    this.isEmpty &&= cells.every((cell) => cell === "");
    if (!this.given && this.firstValue === undefined) this.#lookForValue(cells as string[]);
    for (const reading of this.#readings()) reading.add(cells, lineOf);
    const isTyped = [this.numbers, this.dates].some((both) => both?.fitting().length && !both.isInDoubt());
    const isNeeded = this.given
      ? this.given === "string"
      : this.#texts.length < ALWAYS_KEPT || !(isTyped || this.booleans.some(({ fault }) => !fault));
    if (isNeeded) this.keepText(this.#texts.length, cells);
    else this.#texts.push(undefined);
  }

  keepText(batch: number, cells: unknown[]): void {
    this.#texts[batch] ??= packText(this.given ? cells.map(asText) : (cells as string[]));
  }

  hasAllText(): boolean {
    return !this.#texts.includes(undefined);
  }

  hasShortYears(): boolean {
    return this.#dateReaders.some((reader) => reader.hasShortYears);
  }

  asText(): Column {
    const batches = this.#texts as PackedCells[];
    const hasGaps = batches.some((batch) => batch.kind === "string" && batch.lengths.includes(0));
    return { name: this.name, type: hasGaps ? "string | null" : "string", batches };
  }

  #readings(): (Reading | TwoReadings)[] {
    return [this.numbers, this.dates, ...this.booleans].filter((reading) => reading !== undefined);
  }

  #lookForValue(cells: string[]): void {
    this.firstValue = cells.find((cell) => !isGap(cell))?.trim();
    if (this.firstValue === undefined) return void this.#blanks.push(cells.length);
    this.#chooseReadings(this.firstValue);
    for (const length of this.#blanks) {
      for (const reading of this.#readings()) reading.add(new Array<string>(length).fill(""), () => 0);
    }
  }

  #chooseReadings(firstValue: string): void {
    const { given } = this;
    if (!given || given === "number") {
      const read = given ? forceNumber : readNumber;
      const withMark = (mark: DecimalMark): Reading => new Reading("number", (cell) => read(cell, mark));
      // Where one way is given, both are that way.
      const decimal = this.#decimal;
      this.numbers = new TwoReadings(withMark(decimal ?? "."), withMark(decimal ?? ","), () => decimal !== undefined);
    }
    if (!given || given === "boolean") {
      const readers = given ? [forceBoolean] : booleanReadersFor(firstValue);
      this.booleans = readers.map((read) => new Reading("boolean", read));
    }
    if (!given || given === "date" || given === "dmy" || given === "mdy") {
      const [first, other] = this.#dateReaders;
      const second = given === "dmy" || given === "mdy" ? first : other;
      const mustAgree = (): boolean => first === second || !first.hasUsedOrder;
      this.dates = new TwoReadings(new Reading("Date", first.read), new Reading("Date", second.read), mustAgree);
    }
  }
}
