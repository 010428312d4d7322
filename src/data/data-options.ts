/** `dmy` and `mdy` are dates with the day or the month first. */
export type ColumnType = "string" | "number" | "boolean" | "date" | "dmy" | "mdy";

/** Each is worked out from the data unless it is given. */
export interface CsvOptions {
  separator?: string;
  /** For bytes: a name that `TextDecoder` knows, such as `windows-1250`. */
  encoding?: string;
  /** The line that has the columns' names, `true` for the first, or `false` if there is none. */
  header?: number | boolean;
  /** Lines to leave out, as in `"2"`, `"2-4,9"` or `"100-"`. */
  skip?: string | number;
  /** How many rows at the end to leave out. */
  footer?: number;
  /** `"fill"` gives a short row `null` for what it lacks. `"skip"` leaves out rows that are too short or too long. */
  ragged?: "fill" | "skip";
  /** What comment lines start with, or `""` if there are none. */
  comment?: string;
  decimal?: "." | ",";
  /** The types of some columns, by name. */
  columns?: Record<string, ColumnType>;
}

export interface DataOptions extends CsvOptions {
  type?: "csv" | "tsv" | "xlsx" | "parquet" | "jsonl";
  /** The name of a workbook's sheet. */
  sheet?: string;
  /** Whether the value of merged cells goes to the first of them, or fills them all. */
  merged?: "first" | "fill";
}
