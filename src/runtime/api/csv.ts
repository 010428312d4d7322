import type { CsvOptions } from "../../data/data-options.ts";
import { toRows } from "../../data/make-rows.ts";
import { toBytes } from "../display/bytes.ts";
import { csvReader } from "../loading/csv-reader.ts";
import { warn } from "../session/api-session.ts";

/** Reads text or bytes as the import of a CSV file would. The rows have the type that you give, which is not checked. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- The columns are only known when it runs.
export function csv<Row = Record<string, any>>(
  data: string | ArrayBuffer | ArrayBufferView,
  options: CsvOptions = {},
): Row[] {
  if (typeof data !== "string" && !(data instanceof ArrayBuffer) && !ArrayBuffer.isView(data)) {
    throw new TypeError("csv() needs text or bytes, such as `await response.arrayBuffer()`");
  }
  if (typeof data === "string" && /^[^\n\r]*\.[ct]sv$/i.test(data)) {
    throw new TypeError(
      `csv() needs a file's contents, not its name. Use \`import rows from ${JSON.stringify(data)}\`, or fetch it`,
    );
  }
  const context = { label: "csv()", isImport: false, options, warn };
  return toRows(csvReader()(typeof data === "string" ? data : toBytes(data), context)) as Row[];
}
