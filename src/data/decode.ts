import { unicodeFormOf } from "../common/text.ts";
import { withWarningsHeld, DataError, type ReadContext, spellOption } from "./read-context.ts";
import type { Work } from "./work.ts";

/** What Windows saves as "ANSI" in Western Europe and the Americas. */
const ASSUMED = "windows-1252";

/** Small enough that the rows of one piece are garbage before V8 would move them to its old space, which is slow. */
const PIECE = 131_072;

export interface Piece {
  text: string;
  /** How much of the file has been given, with this. It is 1 for the last piece alone. */
  progress: number;
}

/** A file's text, without a byte-order mark. It can be gone through more than once. */
export type Pieces = () => Iterable<Piece>;

/** Has `read` go through a file's text. If the text turns out not to be UTF-8, it starts again with another. */
export function* withText<T>(
  data: string | Uint8Array,
  context: ReadContext,
  read: (pieces: Pieces, context: ReadContext) => Work<T>,
): Work<T> {
  if (typeof data === "string") return yield* read(() => slices(data.replace(/^\ufeff/, "")), context);
  const { label, options } = context;
  const chosen = options.encoding ?? unicodeFormOf(data);
  try {
    new TextDecoder(chosen);
  } catch {
    throw new DataError(`${label}: cannot read the encoding "${chosen}"`);
  }
  try {
    return yield* withWarningsHeld(context, (trial) => read(() => decodeAs(chosen, data, true), trial));
  } catch (error) {
    if (!(error instanceof Undecodable)) throw error;
    if (options.encoding !== undefined || chosen !== "utf-8") throw new DataError(`${label} is not valid ${chosen}`);
  }
  return yield* read(yield* decodeLeniently(data, context), context);
}

class Undecodable extends Error {}

function* decodeLeniently(data: Uint8Array, context: ReadContext): Work<Pieces> {
  const { label, warn } = context;
  let [good, bad, line] = [0, 0, 1];
  for (const { text } of decodeAs("utf-8", data)) {
    if (bad === 0) line += countOf("\n", text.split("\ufffd", 1)[0] ?? "");
    good += text.match(/[\x80-\ufffc]/g)?.length ?? 0;
    bad += countOf("\ufffd", text);
    yield 0;
  }
  if (good > bad * 2) {
    warn(`${label}:${line}: the file was read as UTF-8, but has bytes that are not. They show as \ufffd.`);
    return () => decodeAs("utf-8", data);
  }
  const remedy = spellOption(context, "encoding", "windows-1250");
  warn(`${label} is not Unicode, so it was read as ${ASSUMED}. Name its encoding to settle it, as in ${remedy}.`);
  return () => decodeAs(ASSUMED, data);
}

function* slices(text: string): Iterable<Piece> {
  for (let at = 0; at === 0 || at < text.length; at += PIECE) {
    yield { text: text.slice(at, at + PIECE), progress: Math.min(1, (at + PIECE) / text.length) };
  }
}

export function* decodeAs(encoding: string, bytes: Uint8Array, fatal = false): Iterable<Piece> {
  const decoder = new TextDecoder(encoding, { fatal, ignoreBOM: true });
  const isUtf8 = decoder.encoding === "utf-8";
  for (let at = 0, end; at === 0 || at < bytes.length; at = end) {
    end = at + PIECE;
    // Node is several times as fast with whole characters as with a stream.
    for (let more = 0; isUtf8 && more < 3 && ((bytes[end] ?? 0) & 0xc0) === 0x80; more++) end++;
    // Unless it streams, Node 20 takes windows-1252 for Latin-1, which has no euro sign.
    const stream = !isUtf8 && (end < bytes.length || decoder.encoding === ASSUMED);
    let text;
    try {
      text = decoder.decode(bytes.subarray(at, end), { stream });
    } catch {
      throw new Undecodable();
    }
    yield { text: at === 0 ? text.replace(/^\ufeff/, "") : text, progress: Math.min(1, end / bytes.length) };
  }
}

export function countOf(character: string, text: string, start = 0, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf(character, start); at >= 0 && at < end; at = text.indexOf(character, at + 1)) {
    count++;
    if (at === end - 1) break;
  }
  return count;
}
