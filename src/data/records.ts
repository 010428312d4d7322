import Papa from "papaparse";

export interface Dialect {
  separator: string;
  /** False for tab-separated text in which a quote is a character like any other. */
  hasQuotes: boolean;
}

/** A record's quotes do not pair up. */
export class QuoteFault extends Error {
  readonly offset: number;

  constructor(offset: number) {
    super("a quote is not closed, or has more text after it");
    this.offset = offset;
  }
}

/** Calls `take` with each record that is not empty, and the offset at which it starts. Lines must end in `\n`. */
export function eachRecord(
  text: string,
  { separator, hasQuotes }: Dialect,
  take: (cells: string[], start: number, end: number) => void,
): void {
  let start = 0;
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline: "\n",
    // Its fast mode knows no quotes. It is no faster here, since it keeps all lines at once.
    fastMode: !hasQuotes,
    step({ data: cells, errors, meta: { cursor: end } }) {
      if (errors.length > 0) throw new QuoteFault(start);
      if (trim(cells, text, start, end)) take(cells, start, end);
      start = end;
    },
  });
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

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}
