import type { Table } from "../../common/contract.ts";
import { encodeText } from "../../common/text.ts";
import type { DataOptions } from "../../data/data-options.ts";
import { rowAdder } from "../../data/make-rows.ts";
import { toBytes } from "../display/bytes.ts";
import { session, warn } from "../session/api-session.ts";

const TYPES = ["csv", "tsv", "xlsx", "parquet", "jsonl"];

/**
 * Reads CSV, Excel, Parquet or JSON Lines, also from gzip, as an import would. The data tells its format, unless `type`
 * does. The rows have the type that you give, which is not checked.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- The columns are only known when it runs.
export async function readRows<Row = Record<string, any>>(
  data: Response | Blob | ArrayBuffer | ArrayBufferView | string,
  { type, ...options }: DataOptions = {},
): Promise<Row[]> {
  if (type !== undefined && !TYPES.includes(type)) {
    throw new TypeError(`readRows(): "${type}" is no type. These are: ${TYPES.join(", ")}`);
  }
  const run = session().run();
  const [bytes, { createPause, readData }] = await Promise.all([bytesOf(data), import("../../data/read-data.ts")]);
  const pause = createPause(run.signal);
  const context = { label: "readRows()", isImport: false, options, warn: (text: string) => warn(text, run) };
  const table = (await readData(bytes, type, context, pause)) as Table;
  const rows: Row[] = [];
  const add = rowAdder(table.names, rows);
  for (let batch; (batch = table.batches.shift()); await pause(1)) add(batch);
  return rows;
}

async function bytesOf(data: Response | Blob | ArrayBuffer | ArrayBufferView | string): Promise<Uint8Array> {
  if (typeof data === "string") {
    if (!/^[^\n\r]*\.[a-z]{2,7}$/i.test(data)) return encodeText(data);
    const remedy = `Use \`import rows from ${JSON.stringify(data)}\`, or fetch it`;
    throw new TypeError(`readRows() needs a file's contents, not its name. ${remedy}`);
  }
  if (data instanceof ArrayBuffer || ArrayBuffer.isView(data)) return toBytes(data);
  if (typeof data?.arrayBuffer !== "function") {
    throw new TypeError("readRows() needs a response, a blob, bytes or text, such as `await fetch(address)`");
  }
  if ("ok" in data && !data.ok) {
    throw new Error(`readRows(): the request for ${data.url || "the data"} failed (${data.status})`);
  }
  return new Uint8Array(await data.arrayBuffer());
}
