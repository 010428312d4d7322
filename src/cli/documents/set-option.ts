import { UserError } from "../../common/errors.ts";

export interface Setting {
  name: string;
  /** What its value may mean, as source code, likeliest first. The variable's type decides. */
  values: string[];
}

/** Reads the `name=value` of `--set`. */
export function readSetting(text: string): Setting {
  const [, name, value = ""] = /^([\p{ID_Start}$_][\p{ID_Continue}$]*)=(.*)$/su.exec(text) ?? [];
  if (!name) throw new UserError(`--set needs name=value, not "${text}"`);
  const isDate =
    /^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?$/.test(value) &&
    new Date(value.slice(0, 10)).toJSON()?.startsWith(value.slice(0, 10));
  const values = [
    ...asJson(value),
    spell(value),
    ...asNumber(value),
    ...(/^-?(?:0|[1-9]\d*)$/.test(value) ? [`${value}n`] : []),
    ...(isDate && !Number.isNaN(Date.parse(value)) ? [`new Date(${spell(value)})`] : []),
  ];
  return { name, values };
}

/** The numbers that people write and JSON lacks, such as `.5`, `+3`, `1_000`, `0xff` and `Infinity`. */
function asNumber(text: string): string[] {
  if (/^(?:[+-]?Infinity|NaN)$/.test(text)) return [text];
  const digits = text.replace(/(?<=[\da-f])_(?=[\da-f])/gi, "");
  const value = /^[+-]?[\d.]\S*$/.test(digits) ? Number(digits) : NaN;
  const losesDigits = !/^[^x]*[.e]/i.test(digits) && !Number.isSafeInteger(value);
  return Number.isFinite(value) && !losesDigits ? [Object.is(value, -0) ? "-0" : String(value)] : [];
}

function asJson(text: string): string[] {
  try {
    const value: unknown = JSON.parse(text);
    const losesDigits =
      typeof value === "number" && (!Number.isFinite(value) || (/^-?\d+$/.test(text) && !Number.isSafeInteger(value)));
    // Quotes that got past the shell are part of the text.
    return typeof value === "string" || losesDigits ? [] : [spell(value)];
  } catch {
    return [];
  }
}

/** In a literal, a plain `__proto__` key would set the prototype, and two of the escaped characters end a line. */
function spell(value: unknown): string {
  return JSON.stringify(value)
    .replace(/"(?:[^"\\]|\\.)*":?/g, (text) => (text === '"__proto__":' ? '["__proto__"]:' : text))
    .replace(/[\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);
}
