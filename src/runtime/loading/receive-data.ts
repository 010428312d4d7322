import type { DataPart, TablePart } from "../../common/contract.ts";
import { rowAdder } from "../../data/make-rows.ts";

const { parse } = JSON;

/** So many batches are on their way while rows are made, so that neither side waits for the other. */
const AHEAD = 16;

/** The value of a data file. `take` asks the engine for it, or for one batch of a table. `check` throws after a stop. */
export async function receiveData(take: (batch: number) => Promise<DataPart>, check: () => void): Promise<unknown> {
  const first = await take(0);
  if (typeof first === "string") return first;
  if ("json" in first) return parse(first.json);
  // Bytes may have come as a view of a whole message, and `.buffer` should hold the file alone.
  if (!("names" in first)) return new Uint8Array(first);
  const rows: unknown[] = [];
  const add = rowAdder(first.names, rows);
  const coming: (Promise<DataPart> | undefined)[] = [];
  for (let number = 0, asked = 1; number < first.count; number++) {
    check();
    // The `catch` keeps a batch that fails after a stop, when nothing awaits it, from being an unhandled rejection.
    for (; asked < first.count && asked <= number + AHEAD; asked++) (coming[asked] = take(asked)).catch(() => {});
    const { batch } = number === 0 ? first : ((await coming[number]) as TablePart);
    coming[number] = undefined;
    if (batch) add(batch);
  }
  return rows;
}
