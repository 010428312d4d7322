import type { DataContents, Table } from "../../common/contract.ts";
import { rowAdder } from "../../data/make-rows.ts";

const { parse } = JSON;

/** The value of a data file. `take` asks the engine for it, or for one batch of a table. `check` throws after a stop. */
export async function receiveData(take: (batch: number) => Promise<DataContents>, check: () => void): Promise<unknown> {
  const first = await take(0);
  if (typeof first === "string") return first;
  if ("json" in first) return parse(first.json);
  // Bytes may have come as a view of a whole message, and `.buffer` should hold the file alone.
  if (!("batches" in first)) return new Uint8Array(first);
  const rows: unknown[] = [];
  const add = rowAdder(first.names, rows);
  for (let part: Table | undefined = first, number = 1; part?.batches[0]; number++) {
    check();
    // The next is on its way while the rows of this one are made.
    const next: Promise<DataContents> | undefined =
      rows.length + part.batches[0].length < first.length ? take(number) : undefined;
    add(part.batches[0]);
    part = (await next) as Table | undefined;
  }
  return rows;
}
