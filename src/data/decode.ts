import { decodeText, unicodeFormOf } from "../common/text.ts";
import { CsvError, type CsvSource, spellOption } from "./check-options.ts";
import { lineAt } from "./records.ts";

/** What Windows saves as "ANSI" in Western Europe and the Americas. */
const ASSUMED = "windows-1252";

/** The text of a file's bytes, without a byte-order mark. */
export function decode(
  bytes: Uint8Array,
  encoding: string | undefined,
  source: CsvSource,
  warn: (text: string) => void,
): string {
  const { label } = source;
  const chosen = encoding ?? unicodeFormOf(bytes);
  if (/^(?:80,75,3,4|208,207,17,224)$/.test(bytes.subarray(0, 4).join())) {
    throw new CsvError(`${label} is a workbook or an archive, not text. Save it as CSV`);
  }
  try {
    return decodeAs(chosen, bytes);
  } catch (error) {
    if (error instanceof RangeError) throw new CsvError(`${label}: cannot read the encoding "${chosen}"`);
    if (encoding !== undefined || chosen !== "utf-8") throw new CsvError(`${label} is not valid ${chosen}`);
    const lenient = decodeText(bytes);
    const count = (pattern: RegExp): number => lenient.match(pattern)?.length ?? 0;
    if (count(/[\x80-\ufffc]/g) > count(/\ufffd/g) * 2) {
      const line = lineAt(lenient, lenient.indexOf("\ufffd"));
      warn(`${label}:${line}: the file was read as UTF-8, but has bytes that are not. They show as \ufffd.`);
      return lenient;
    }
    const remedy = spellOption(source, "encoding", "windows-1250");
    warn(`${label} is not Unicode, so it was read as ${ASSUMED}. Name its encoding to settle it, as in ${remedy}.`);
    return decodeAs(ASSUMED, bytes);
  }
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  // Unless it streams, Node 20 takes windows-1252 for Latin-1, which has no euro sign.
  return decoder.encoding === ASSUMED ? decoder.decode(bytes, { stream: true }) : decoder.decode(bytes);
}
