import Papa from "papaparse";
import { countOf, type Piece } from "../decode.ts";
import type { Row, Rows } from "../layout/sheet.ts";

export interface Dialect {
  separator: string;
  /** False for tab-separated text in which a quote is a character like any other. */
  hasQuotes: boolean;
}

/** A record's quotes do not pair up. */
export class QuoteFault extends Error {
  readonly line: number;

  constructor(line: number) {
    super("a quote is not closed, or has more text after it");
    this.line = line;
  }
}

interface Parsed {
  rows: Row<string>[];
  /** The line, and the offset, of the first record that was not read. */
  line: number;
  end: number;
  followsGap: boolean;
  /** Why that one was not. */
  fault?: "open quote" | "stray quote";
}

/** The records that are not empty, of pieces of whole lines. */
export function* readRecords(pieces: Iterable<Piece>, dialect: Dialect): Iterable<Rows<string>> {
  let place = { line: 1, followsGap: false };
  let [held, retryLength] = ["", 0];
  for (const { text: more, progress } of pieces) {
    const text = (held += more);
    // A quoted cell may have line breaks, and so go on in the next piece.
    // Parsing again only at twice the length keeps a huge one linear.
    if (progress < 1 && text.length < retryLength) continue;
    const cut = progress < 1 && dialect.hasQuotes ? endOfPairedQuotes(text) : text.length;
    const mended = withQuotesFirst(text.slice(0, cut), dialect.separator);
    const { rows, line, end, followsGap, fault } = parseRecords(mended, dialect, place);
    if (fault === "stray quote" || (fault && progress === 1)) throw new QuoteFault(line);
    place = { line, followsGap };
    held = mended.slice(end) + text.slice(cut);
    retryLength = held.length * 2;
    yield { rows, progress };
  }
}

/** After the last line that leaves no quote open. A lone one, as in `5" disk`, misleads this, but not the parser. */
function endOfPairedQuotes(text: string): number {
  if (countOf('"', text) % 2 === 0) return text.length;
  let isOpen = true;
  for (let at = text.length - 1; at > 0; at--) {
    if (text[at] === '"') isOpen = !isOpen;
    else if (text[at] === "\n" && !isOpen) return at + 1;
  }
  return text.length;
}

/** Reads up to the first record whose quotes do not pair up. Lines must end in `\n`. */
export function parseRecords(
  text: string,
  dialect: Dialect,
  { line, followsGap } = { line: 1, followsGap: false },
): Parsed {
  const { data, errors } = split(text, dialect);
  const hasBreaksInCells = data.length <= countOf("\n", text);
  const sound = errors[0]?.row ?? data.length;
  const rows: Row<string>[] = [];
  let end = 0;
  for (let at = 0; at < sound && end < text.length; at++) {
    const [cells, start] = [data[at] as string[], end];
    const lines = hasBreaksInCells ? countOf("\n", cells.join("")) + 1 : 1;
    for (let left = lines; left > 0; left--) end = text.indexOf("\n", end) + 1 || text.length;
    const isFilled = trim(cells, text, start, end);
    if (isFilled) rows.push({ cells, line, followsGap });
    followsGap = !isFilled;
    line += lines;
  }
  // V8 puts the parser's closures among the old objects, from where they would keep every row until a full collection.
  data.length = 0;
  const isStray = errors.some(({ row, code }) => row === sound && code === "InvalidQuotes");
  return { rows, line, end, followsGap, fault: errors[0] && (isStray ? "stray quote" : "open quote") };
}

function split(text: string, { separator, hasQuotes }: Dialect): Papa.ParseResult<string[]> {
  const chunks: Papa.ParseResult<string[]>[] = [];
  // Its fast mode knows no quotes. With no `chunk`, it would keep a second list of the rows.
  const config = {
    delimiter: separator,
    newline: "\n" as const,
    fastMode: !hasQuotes,
    chunk: chunks.push.bind(chunks),
  };
  Papa.parse(text, config);
  return chunks[0] as Papa.ParseResult<string[]>;
}

/** Takes off the spaces around each cell, but not those within quotes. Says whether anything is left. */
function trim(cells: string[], text: string, start: number, end: number): boolean {
  let isFilled = false;
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index] as string;
    const trimmed = cell.trim();
    if (trimmed) isFilled = true;
    if (trimmed.length < cell.length && !text.slice(start, end).includes(`"${cell.replaceAll('"', '""')}"`)) {
      cells[index] = trimmed;
    }
  }
  return isFilled;
}

/** Mends `1, "Lyon, France"`, where the parser would not see a quoted cell, and Excel's `="007"`, which keeps zeros. */
export function withQuotesFirst(text: string, separator: string): string {
  if (separator === " " || !/[ =]"/.test(text)) return text;
  const literal = separator.replace(/[^\w\s]/g, "\\$&");
  return text.replace(new RegExp(`(^|${literal}) *=?("[^"]*(?:""[^"]*)*")(?= *(?:${literal}|$))`, "gm"), "$1$2");
}
