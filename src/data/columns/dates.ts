export type DateOrder = "dmy" | "mdy";

// prettier-ignore
const MONTHS = [
  "january", "february", "march", "april", "may", "june",
  "july", "august", "september", "october", "november", "december",
];

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
/** With dots, a short year needs `01.02.26`, since `1.2.26` is a version. */
const YEAR_LAST = /^(?!\d\.\d\d?\.\d\d(?!\d)|\d\d\.\d\.\d\d(?!\d))(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const DAY_AND_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)(?!\d)/i;
const NAME_AND_DAY = /^([a-z]{3,9})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?,?[-/ ](\d{4}|\d\d)(?!\d)/i;
const TIME =
  /^(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s?([ap])m)?(?: ?(?:Z|UTC|GMT))?(?: ?([+-])(\d\d)(?::?(\d\d))?)?$/i;

/** A year of two digits is taken to be within the hundred from this one. */
export const FIRST_SHORT_YEAR = 1950;
const DAY_MS = 86_400_000;

/** Reads the dates of one column, as UTC unless they name a zone. */
export class DateReader {
  hasShortYears = false;
  /** Whether any date so far could mean another in the other order. */
  hasUsedOrder = false;
  readonly #order: DateOrder;
  /** Whether to drop what is finer than a millisecond, which a `Date` cannot hold. */
  readonly #mayRound: boolean;
  /** A long file has few different days, and looking one up is faster than reading it. */
  readonly #days = new Map<string, number>();

  constructor(order: DateOrder, { mayRound = false } = {}) {
    this.#order = order;
    this.#mayRound = mayRound;
  }

  /** Milliseconds since 1970, or NaN. */
  readonly read = (cell: string): number => {
    const known = this.#days.get(cell);
    if (known !== undefined) return known;
    const text = cell.replace(WEEKDAY, "");
    const [written, year, month, day] = this.#partsOf(text) ?? [];
    if (!written || !year) return NaN;
    const date = midnightOf(this.#fullYear(year), Number(month), Number(day));
    if (written.length < text.length) return date + this.#timeOf(text.slice(written.length));
    this.#days.set(cell, date);
    return date;
  };

  #partsOf(text: string): [written: string, year?: string, month?: string | number, day?: string] | undefined {
    let parts;
    if ((parts = YEAR_FIRST.exec(text))) return [parts[0], parts[1], parts[3], parts[4]];
    if ((parts = DAY_AND_NAME.exec(text))) return [parts[0], parts[3], monthOf(parts[2]), parts[1]];
    if ((parts = NAME_AND_DAY.exec(text))) return [parts[0], parts[3], monthOf(parts[1]), parts[2]];
    if (!(parts = YEAR_LAST.exec(text))) return undefined;
    this.hasUsedOrder = true;
    const [written, first, , second, year] = parts;
    return this.#order === "dmy" ? [written, year, second, first] : [written, year, first, second];
  }

  #fullYear(year: string): number {
    if (year.length > 2) return Number(year);
    this.hasShortYears = true;
    return FIRST_SHORT_YEAR + ((Number(year) + 100 - (FIRST_SHORT_YEAR % 100)) % 100);
  }

  #timeOf(text: string): number {
    const [, hour, minute, second = 0, fraction = "", half, sign, zoneHours = 0, zoneMinutes = 0] =
      TIME.exec(text) ?? [];
    const isValid = Number(hour) <= (half ? 12 : 23) && Number(minute) < 60 && Number(second) < 60;
    if (!isValid || (!this.#mayRound && /[1-9]/.test(fraction.slice(3)))) return NaN;
    const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
    const offset = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
    return (
      ((hours * 60 + Number(minute) - offset) * 60 + Number(second)) * 1000 +
      Number(fraction.padEnd(3, "0").slice(0, 3))
    );
  }
}

function monthOf(name = ""): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

/** NaN for the 30th of February, which `Date` would take for a day in March. */
function midnightOf(year: number, month: number, day: number): number {
  // `Date.UTC` takes the year 1 for 1901. The calendar repeats after 400 years, which have this many days.
  const time = Date.UTC(year + 400, month - 1, day);
  const isReal = month >= 1 && month <= 12 && day >= 1 && time < Date.UTC(year + 400, month, 1);
  return isReal ? time - 146_097 * DAY_MS : NaN;
}
