/** An empty one is `""`. Those of a text file are all strings. */
export type Cell = string | number | boolean | Date;

export interface Row<Of = Cell> {
  cells: Of[];
  /** Where it starts, counted from 1. */
  line: number;
  /** Whether an empty row is above it. */
  followsGap: boolean;
}

export interface Rows<Of = Cell> {
  rows: Row<Of>[];
  /** How much of the file has been given, with these. It is 1 for the last ones alone. */
  progress: number;
}

/** The rows of a text file or a workbook that are not empty, before any is known to be a title or the header. */
export interface Sheet {
  /** Starts from the top each time. */
  read(): Iterable<Rows>;
  /** Absent for a workbook, whose cells have types and whose rows may end anywhere. */
  separator?: string;
  /** Whether the first two rows start with quotes, as R writes them. */
  isQuoted?: boolean;
  /** The last line of a header that starts on this one, as merged cells show. */
  endOfHeader?(line: number): number;
}

export function asText(cell: unknown): string {
  if (typeof cell !== "object") return String(cell ?? "");
  if (cell instanceof Date) return cell.toISOString().replace("T00:00:00.000Z", "");
  return cell === null ? "" : JSON.stringify(cell, (_, value) => (typeof value === "bigint" ? String(value) : value));
}

export function isFilled(cell: Cell | undefined): boolean {
  return cell !== "" && cell !== undefined;
}

export function filledWidth({ cells }: Row): number {
  return cells.findLastIndex(isFilled) + 1;
}

export function filledCount({ cells }: Row): number {
  return cells.filter(isFilled).length;
}

const MAX_QUOTED = 40;

/** Enough of a row to know it by. */
export function quoteRow({ cells }: Row): string {
  const text = cells.filter(isFilled).map(asText).join(", ").replace(/\s+/g, " ");
  return `"${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text}"`;
}

/** As in `line 4` or `lines 1-3, 7`. Workbooks call them rows. */
export function spellLines({ separator }: Sheet, lines: number[]): string {
  const runs: [number, number][] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    if (run?.[1] === line - 1) run[1] = line;
    else runs.push([line, line]);
  }
  const spelt = runs.slice(0, 8).map(([first, last]) => (first === last ? first : `${first}-${last}`));
  const more = runs.length > spelt.length ? ` and more, ${lines.length.toLocaleString("en")} in all` : "";
  return `${separator === undefined ? "row" : "line"}${lines.length > 1 ? "s" : ""} ${spelt.join(", ")}${more}`;
}
