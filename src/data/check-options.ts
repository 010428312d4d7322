import type { ColumnType, CsvOptions } from "./csv-options.ts";
import type { Attributes } from "../common/import-attributes.ts";

/** A fault in the data, or in the options for it. */
export class CsvError extends Error {
  override name = "CsvError";
}

/** What is being read, as messages need it. */
export interface CsvSource {
  label: string;
  /** Whether its options are import attributes, and not `csv`'s argument. */
  isImport: boolean;
  /** The separator that its name suggests. */
  usualSeparator: string;
}

const COLUMN_TYPES: unknown[] = ["string", "number", "boolean", "date", "dmy", "mdy"] satisfies ColumnType[];
const COLUMN = "column:";
const SIMPLE = ["separator", "encoding", "header", "decimal"];

/** Attributes can only be strings: `header: "false"`, and `"column:due": "dmy"` for each column. */
export function fromAttributes(attributes: Attributes, { label }: CsvSource): CsvOptions {
  const options: Record<string, unknown> = {};
  const columns: [string, ColumnType][] = [];
  for (const [name, value] of Object.entries(attributes).filter(([name]) => name !== "type")) {
    if (name.startsWith(COLUMN)) columns.push([name.slice(COLUMN.length), value as ColumnType]);
    else if (name === "header" && /^(?:true|false|[1-9]\d*)$/.test(value)) options.header = JSON.parse(value);
    else if (SIMPLE.includes(name)) options[name] = value;
    else throw new CsvError(`${label}: "${name}" is no attribute. These are: ${SIMPLE.join(", ")}, "${COLUMN}NAME"`);
  }
  return columns.length > 0 ? { ...options, columns: Object.fromEntries(columns) } : options;
}

export function checkOptions(options: CsvOptions, { label }: CsvSource): void {
  const { separator = ",", header = true, decimal = ".", columns = {} } = options;
  const names = [...SIMPLE, "columns"];
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  const odd = Object.values(columns).filter((type) => !COLUMN_TYPES.includes(type));
  const fault =
    (unknown !== undefined && `"${unknown}" is no option. These are: ${names.join(", ")}`) ||
    (!(typeof separator === "string" && /^[^"\r\n]+$/.test(separator)) &&
      "the separator must be text with no quote or line break") ||
    (!(typeof header === "boolean" || (Number.isInteger(header) && header > 0)) &&
      "header must be a line's number, true or false") ||
    (decimal !== "." && decimal !== "," && 'decimal must be "." or ","') ||
    (odd.length > 0 && `"${odd[0]}" is no column type. These are: ${COLUMN_TYPES.join(", ")}`);
  if (fault) throw new CsvError(`${label}: ${fault}`);
}

/** How the user would give an option to this source. */
export function spellOption({ isImport }: CsvSource, name: string, value: string | number | boolean): string {
  return isImport ? `with { ${name}: ${JSON.stringify(String(value))} }` : `{ ${name}: ${JSON.stringify(value)} }`;
}

export function spellColumnType(source: CsvSource, column: string, type: ColumnType): string {
  return source.isImport
    ? spellOption(source, JSON.stringify(COLUMN + column), type)
    : `{ columns: ${spellOption(source, JSON.stringify(column), type)} }`;
}
