/** `dmy` and `mdy` are dates with the day or the month first. */
export type ColumnType = "string" | "number" | "boolean" | "date" | "dmy" | "mdy";

/** Each is worked out from the data unless it is given. */
export interface CsvOptions {
  separator?: string;
  /** For bytes: a name that `TextDecoder` knows, such as `windows-1250`. */
  encoding?: string;
  /** The line that has the columns' names, `true` for the first, or `false` if there is none. */
  header?: number | boolean;
  decimal?: "." | ",";
  /** The types of some columns, by name. */
  columns?: Record<string, ColumnType>;
}
