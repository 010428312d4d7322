/** A workbook stores a date as a number of days. Only the cell's format tells it from any other number. */
import { doAtOnce } from "../work.ts";
import { readXml, unescapeXml } from "./read-xml.ts";

export type TimeFormat = "date" | "time" | "duration";

const DAY_MS = 86_400_000;
/** The days from each epoch to 1970. */
const DAYS_TO_1970 = { 1900: 25_569, 1904: 24_107 };
const LAST_DAY = 2_958_465;

/** By the number of a cell's style. */
export function timeFormatsOf(styles: Uint8Array | undefined): (TimeFormat | undefined)[] {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let section = "";
  const open = (name: string, attributes: () => Record<string, string | undefined>): void => {
    if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(name)) section = name;
    else if (name === "xf" && section === "cellXfs") ids.push(Number(attributes().numFmtId));
    else if (name === "numFmt" && section === "numFmts") {
      codes.set(Number(attributes().numFmtId), unescapeXml(attributes().formatCode ?? ""));
    }
  };
  if (styles) doAtOnce(readXml(styles, { open }));
  return ids.map((id) => (codes.has(id) ? formatOfCode(codes.get(id) as string) : builtInFormat(id)));
}

/** By the ids of Excel's own formats. 14 to 22 and 45 to 47 are the usual ones, and the rest East Asian and Thai. */
function builtInFormat(id: number): TimeFormat | undefined {
  const isIn = (...ranges: [number, number][]): boolean => ranges.some(([first, last]) => id >= first && id <= last);
  if (id === 46 || id === 79) return "duration";
  if (isIn([18, 21], [32, 33], [45, 47], [75, 76], [78, 80])) return "time";
  return isIn([14, 22], [27, 36], [50, 58], [71, 81]) ? "date" : undefined;
}

function formatOfCode(code: string): TimeFormat | undefined {
  // Text in quotes, an escaped letter, and a colour or a currency in brackets are shown as they are.
  const [letters = ""] = code.replace(/"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^[\]]*\]|general/gi, "").split(";");
  if (letters.includes("[")) return "duration";
  if (/[dy]/i.test(letters)) return "date";
  if (/[hs]/i.test(letters)) return "time";
  return /m/i.test(letters) ? "date" : undefined;
}

/** A time with no day, and a duration, become text such as `09:30:00`. A number that is no date stays a number. */
export function fromSerial(serial: number, format: TimeFormat, is1904: boolean): Date | string | number {
  const days = Math.floor(serial);
  const time = Math.round((serial - days) * DAY_MS);
  if (Math.abs(serial) > LAST_DAY + 1) return serial;
  const isOfNoDay = days === 0 && (format === "time" || !is1904);
  if (format === "duration" || isOfNoDay) return spellTime(days * DAY_MS + time);
  // Excel counts a 29th of February in 1900, which there was not.
  const leap = !is1904 && serial > 0 && serial < 60 ? 1 : 0;
  return new Date((days + leap - DAYS_TO_1970[is1904 ? 1904 : 1900]) * DAY_MS + time);
}

function spellTime(ms: number): string {
  const hours = String(Math.floor(Math.abs(ms) / 3_600_000)).padStart(2, "0");
  const rest = new Date(Math.abs(ms)).toISOString().slice(13, 23).replace(".000", "");
  return `${ms < 0 ? "-" : ""}${hours}${rest}`;
}
