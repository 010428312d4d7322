/** The values of Parquet's plain types. The library would round some, so it is made to give those as stored. */
import type { SchemaElement } from "hyparquet";
import type { NumberKind } from "../../common/contract.ts";
import { MergedType } from "../columns/merged-type.ts";
import { readNumber } from "../columns/numbers.ts";

/** A column, or a part of one. It is shown all its values first, since their type may depend on them. */
export interface Field {
  see?(stored: unknown): void;
  convert?(stored: unknown): unknown;
  /** How to pack its values, if all turned out to have a number. That spares making a value only to pack it. */
  packing?(): { kind: NumberKind; toNumber(stored: unknown): number } | undefined;
  type(): string;
}

export interface TimeSettings {
  /** Whether timestamps are to be text, with all their digits. */
  asText: boolean;
  noteRounded(): void;
}

const DAY_MS = 86_400_000;
const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const MIN_SAFE = -MAX_SAFE;
/** Any number of this many digits survives the trip through a double. */
const SAFE_DIGITS = 15;

/** Where the field converts the values itself, this takes the annotation off `element`, so the library does not. */
export function leafOf(element: SchemaElement, times: TimeSettings): Field {
  const { type, converted_type: converted = "", logical_type: logical } = element;
  const annotation = logical?.type ?? converted.replace(/_(?:MILLIS|MICROS)$/, "");
  const unit = logical && "unit" in logical ? logical.unit : converted.replace(/^TIME(?:STAMP)?_/, "");
  const digits = DIGITS[unit as keyof typeof DIGITS];
  const takeOver = (field: Field, leftAs?: "UTF8"): Field => {
    element.converted_type = leftAs;
    element.logical_type = undefined;
    return field;
  };
  if (logical?.type === "DECIMAL") return takeOver(decimal(logical.scale, logical.precision));
  if (annotation === "DECIMAL") return takeOver(decimal(element.scale ?? 0, element.precision ?? Infinity));
  if (annotation === "DATE") return takeOver(date((days) => Number(days) * DAY_MS));
  if (annotation === "TIMESTAMP") return takeOver(timestamp(digits, times));
  if (annotation === "TIME") return takeOver(text((stored) => spellInstant(stored, digits).slice(11, -1)));
  if (type === "INT96") return timestamp(DIGITS.NANOS, times);
  if (["STRING", "UTF8", "ENUM", "JSON"].includes(annotation)) return takeOver({ type: () => "string" }, "UTF8");
  if (annotation === "UUID") return { type: () => "string" };
  if (annotation === "NULL") return { type: () => "null" };
  if (annotation === "GEOMETRY" || annotation === "GEOGRAPHY") return ofAnyShape();
  if (type === "BOOLEAN") return { packing: () => ({ kind: "boolean", toNumber: Number }), type: () => "boolean" };
  if (type === "INT64") return integer();
  if (annotation === "FLOAT16" || !type?.endsWith("BYTE_ARRAY")) return real();
  // A view would take its whole page along to the runtime.
  return takeOver({ convert: (bytes) => new Uint8Array(bytes as Uint8Array), type: () => "Uint8Array<ArrayBuffer>" });
}

export function ofAnyShape(): Field {
  const merged = new MergedType();
  return { see: (value) => merged.add(value), type: () => merged.spell() };
}

function text(convert: (stored: unknown) => string): Field {
  return { convert, type: () => "string" };
}

function date(toTime: (stored: unknown) => number): Field {
  return {
    packing: () => ({ kind: "Date", toNumber: toTime }),
    convert: (stored) => new Date(toTime(stored)),
    type: () => "Date",
  };
}

/** Among packed numbers, NaN would be a gap. */
function real(): Field {
  let hasNaN = false;
  return {
    see: (stored) => void (hasNaN ||= Number.isNaN(stored)),
    packing: () => (hasNaN ? undefined : { kind: "number", toNumber: Number }),
    type: () => "number",
  };
}

/** Writers use 64 bits for any integer, so they are numbers if all can be. */
function integer(): Field {
  let areSafe = true;
  return {
    see: (stored) => void (areSafe &&= (stored as bigint) <= MAX_SAFE && (stored as bigint) >= MIN_SAFE),
    convert: (stored) => (areSafe ? Number(stored) : stored),
    packing: () => (areSafe ? { kind: "number", toNumber: Number } : undefined),
    type: () => (areSafe ? "number" : "bigint"),
  };
}

/** Numbers if each gives back its digits, and otherwise text, as in a CSV file. */
function decimal(scale: number, precision: number): Field {
  let areExact = true;
  const spell = (stored: unknown): string => {
    const unscaled = stored instanceof Uint8Array ? fromBytes(stored) : BigInt(stored as number | bigint);
    const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
    return `${unscaled < 0n ? "-" : ""}${scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
  };
  const see = (stored: unknown): void => void (areExact &&= !Number.isNaN(readNumber(spell(stored), ".")));
  return {
    see: precision > SAFE_DIGITS ? see : undefined,
    convert: (stored) => (areExact ? Number(spell(stored)) : spell(stored)),
    type: () => (areExact ? "number" : "string"),
  };
}

function fromBytes(bytes: Uint8Array): bigint {
  const unsigned = bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(bytes.length * 8, unsigned);
}

/** `digits` is how many of the stored number's are the fraction of a second. */
function timestamp(digits: number, { asText, noteRounded }: TimeSettings): Field {
  if (asText) return text((stored) => spellInstant(stored, digits));
  const perMs = 10n ** BigInt(digits - 3);
  return date((stored) => {
    const rest = (stored as bigint) % perMs;
    if (rest !== 0n) noteRounded();
    return Number((stored as bigint) / perMs) - (rest < 0n ? 1 : 0);
  });
}

function spellInstant(stored: unknown, digits: number): string {
  const [count, perSecond] = [BigInt(stored as number | bigint), 10n ** BigInt(digits)];
  const fraction = ((count % perSecond) + perSecond) % perSecond;
  const seconds = new Date(Number((count - fraction) / perSecond) * 1000).toISOString().slice(0, -5);
  return `${seconds}${fraction === 0n ? "" : `.${String(fraction).padStart(digits, "0")}`}Z`;
}
