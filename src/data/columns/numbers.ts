export type DecimalMark = "." | ",";

/** Digits in groups: 1,234,567 or India's 12,34,567, also with spaces or apostrophes. */
const FORMS: Record<DecimalMark, RegExp> = {
  ".": /^([+\-−]?)(0|[1-9]\d*|[1-9]\d{0,2}(?:[,'’ \xa0\u202f]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})?(?:\.(\d+))?(e[+-]?\d+)?$/i,
  ",": /^([+\-−]?)(0|[1-9]\d*|[1-9]\d{0,2}(?:[.'’ \xa0\u202f]\d{3})+)?(?:,(\d+))?(e[+-]?\d+)?$/i,
};

/** Any number of this many digits survives the trip through a double. */
const SAFE_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: SAFE_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const [ZERO, MINUS] = [48, 45];

/** Digits, and what stands before and after them. */
const AMOUNT = /^(\D*?)((?:(?<!\p{L})[.,])?\d(?:.*\d)?)(\D*)$/u;
const MAX_AMOUNT_LENGTH = 60;
let currencyCodes: string[] | undefined;

/** NaN for a cell that is no number, or would lose something as one: `007`, a phone's `+4930123456`, 20 digits. */
export function readNumber(cell: string, mark: DecimalMark): number {
  const plain = readPlain(cell, mark.charCodeAt(0));
  if (!Number.isNaN(plain)) return plain;
  // How accountants write a negative number.
  if (/^\(\d.*\)$/.test(cell)) return -readNumber(cell.slice(1, -1), mark);
  if (/^[+-]?inf(?:inity)?$/i.test(cell)) return cell.startsWith("-") ? -Infinity : Infinity;
  const [, sign, grouped = "", fraction = "", exponent = ""] = FORMS[mark].exec(cell) ?? [];
  const whole = grouped.replace(/\D/g, "");
  if (!whole && !fraction) return NaN;
  const size = Number(`${whole}.${fraction}${exponent}`);
  const isWhole = !fraction && !exponent;
  const isExact = isWhole
    ? Number.isSafeInteger(size) && !(sign === "+" && whole.length > 7)
    : keepsDigits(size, whole + fraction);
  if (!isExact) return NaN;
  return sign && sign !== "+" ? -size : size;
}

/** For a column that is said to have numbers, whatever they lose. `$1,200` is 1200, `12%` is 0.12, and `5-` is -5. */
export function forceNumber(cell: string, mark: DecimalMark): number {
  const bare = forceBare(cell, mark);
  if (!Number.isNaN(bare) || cell.length > MAX_AMOUNT_LENGTH) return bare;
  const [, before = "", digits = "", after = ""] = AMOUNT.exec(cell) ?? [];
  const signs = (before + after).replace(/[^-−()]/g, "");
  const unit = (before + after).replace(/[-−+()\s]/g, "");
  // Where the sign comes first, as in $1,200, no comma is a decimal mark before three digits.
  const isGrouped = mark === "," && /[$£¥₹]/.test(before) && /,\d{3}$/.test(digits);
  if (isGrouped || !["", "-", "−", "()"].includes(signs) || !(unit === "%" || unit === "" || isCurrency(unit))) {
    return NaN;
  }
  const size = forceBare(digits, mark);
  // Dividing by 100 would make 0.07% into 0.0007000000000000001.
  const [mantissa, exponent] = size.toExponential().split("e");
  const value = unit === "%" ? Number(`${mantissa}e${Number(exponent) - 2}`) : size;
  return signs && value !== 0 ? -value : value;
}

function forceBare(cell: string, mark: DecimalMark): number {
  const exact = readNumber(cell, mark);
  if (!Number.isNaN(exact) || (mark === "," && cell.includes("."))) return exact;
  const text = cell.replace(mark, ".");
  return /^[+-]?[\d.]+(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

function isCurrency(unit: string): boolean {
  if (/^(?:[A-Z]{0,3}\p{Sc}[A-Z]{0,3}|kr\.?|zł|Kč|Ft|lei|S?Fr\.?|Rs\.?|Rp|RM|R|円|元)$/u.test(unit)) return true;
  return /^[A-Z]{3}$/.test(unit) && (currencyCodes ??= Intl.supportedValuesOf("currency")).includes(unit);
}

/** The usual case, `-12.5`, several times as fast as a pattern. Both operands are exact, so the division rounds right. */
function readPlain(cell: string, mark: number): number {
  const { length } = cell;
  const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
  if (length === start || length > SAFE_DIGITS) return NaN;
  let digits = 0;
  let places = 0;
  for (let at = start; at < length; at++) {
    const code = cell.charCodeAt(at);
    const isLeadingZero = at === start + 1 && digits === 0;
    if (code >= ZERO && code <= ZERO + 9 && !isLeadingZero) digits = digits * 10 + code - ZERO;
    else if (code === mark && places === 0 && at > start && at < length - 1) places = length - 1 - at;
    else return NaN;
  }
  return (start ? -digits : digits) / (POWERS_OF_TEN[places] as number);
}

/** Whether a number gives back the digits that it was read from, as 0.30000000000000004 does. */
function keepsDigits(size: number, digits: string): boolean {
  const significant = digits.slice(digits.search(/[1-9]|$/), digits.search(/(?<=[1-9])0*$/));
  if (size === 0 || size === Infinity || significant.length > 100) return !/[1-9]/.test(digits);
  const forms = [size.toExponential(), size.toExponential(significant.length - 1)];
  return forms.some((form) => form.replace(/\.|e.*/g, "") === significant);
}
