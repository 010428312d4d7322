import type { Attributes } from "../common/import-attributes.ts";
import type { ColumnType, DataOptions } from "./data-options.ts";
import { DataError, type ReadContext } from "./read-context.ts";

const TEXT_OPTIONS = ["separator", "encoding", "header", "skip", "footer", "ragged", "comment", "decimal", "columns"];

/** The options that each format takes. */
const OPTIONS = {
  csv: TEXT_OPTIONS,
  tsv: TEXT_OPTIONS,
  xlsx: ["sheet", "merged", "header", "skip", "footer", "decimal", "columns"],
  parquet: ["decimal", "columns"],
  jsonl: ["encoding", "skip", "decimal", "columns"],
  json: ["encoding"],
  text: ["encoding"],
};

export type Format = keyof typeof OPTIONS;

const COLUMN_TYPES: unknown[] = ["string", "number", "boolean", "date", "dmy", "mdy"] satisfies ColumnType[];
const COLUMN = "column:";

const isText = (value: unknown): value is string => typeof value === "string";
const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;

/** What each must be, and the test for that. */
const RULES: Record<string, [string, (value: unknown) => boolean]> = {
  separator: ["text with no quote or line break", (value) => isText(value) && /^[^"\r\n]+$/.test(value)],
  header: ["a line's number, true or false", (value) => typeof value === "boolean" || (isCount(value) && value !== 0)],
  skip: ['the numbers of lines, as in "2", "2-4,9" or "100-"', (value) => rangesOf(String(value)).every(isRange)],
  footer: ["a number of rows", isCount],
  ragged: ['"fill" or "skip"', (value) => value === "fill" || value === "skip"],
  merged: ['"first" or "fill"', (value) => value === "first" || value === "fill"],
  decimal: ['"." or ","', (value) => value === "." || value === ","],
  comment: ["text", isText],
  sheet: ["a name", isText],
};

/** Attributes can only be strings: `header: "false"`, and `"column:due": "dmy"` for each column. */
export function fromAttributes(attributes: Attributes, format: Format, label: string): DataOptions {
  const options: Record<string, unknown> = {};
  const columns: [string, ColumnType][] = [];
  const known = OPTIONS[format].map((name) => (name === "columns" ? `"${COLUMN}NAME"` : name));
  for (const [name, value] of Object.entries(attributes).filter(([name]) => name !== "type")) {
    if (name.startsWith(COLUMN) && OPTIONS[format].includes("columns")) {
      columns.push([name.slice(COLUMN.length), value as ColumnType]);
    } else if (known.includes(name)) {
      const isLiteral = (name === "header" || name === "footer") && /^(?:true|false|0|[1-9]\d*)$/.test(value);
      options[name] = isLiteral ? JSON.parse(value) : value;
    } else {
      throw new DataError(
        `${label}: "${name}" is no attribute for the type "${format}". These are: ${known.join(", ")}`,
      );
    }
  }
  return columns.length > 0 ? { ...options, columns: Object.fromEntries(columns) } : options;
}

export function checkOptions({ label, options }: ReadContext, format: Format): void {
  const known = OPTIONS[format];
  for (const [name, value] of Object.entries(options).filter(([, value]) => value !== undefined)) {
    if (!known.includes(name)) {
      throw new DataError(`${label}: "${name}" is no option for the type "${format}". These are: ${known.join(", ")}`);
    }
    const [wanted, test] = RULES[name] ?? [];
    if (test?.(value) === false) throw new DataError(`${label}: ${name} must be ${wanted}`);
  }
  const odd = Object.values(options.columns ?? {}).filter((type) => !COLUMN_TYPES.includes(type));
  if (odd.length > 0) {
    throw new DataError(`${label}: "${odd[0]}" is no column type. These are: ${COLUMN_TYPES.join(", ")}`);
  }
}

export type LineRange = [first: number, last: number];

/** The lines that the options leave out: those to skip, and those above the header. */
export function skippedLines({ skip, header }: DataOptions): LineRange[] {
  const above: LineRange[] = typeof header === "number" && header > 1 ? [[1, header - 1]] : [];
  return skip === undefined ? above : [...above, ...rangesOf(String(skip))];
}

export function isAmong(line: number, ranges: LineRange[]): boolean {
  return ranges.some(([first, last]) => line >= first && line <= last);
}

function rangesOf(text: string): LineRange[] {
  return text.split(",").map((part) => {
    const [, first, last = first] = /^(\d+)(?:-(\d*))?$/.exec(part.trim()) ?? [];
    return [Number(first), last === "" ? Infinity : Number(last)];
  });
}

function isRange([first, last]: LineRange): boolean {
  return first >= 1 && last >= first;
}
