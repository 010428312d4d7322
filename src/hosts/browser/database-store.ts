import { createStore, delMany, get, getMany, promisifyRequest, setMany } from "idb-keyval";
import type { CacheEntry } from "../../common/contract.ts";
import { checkEntry, type ValueStore } from "../../runtime/cache/store.ts";
import { restoreBuffers, type Encoded, moveBuffersToBlobs } from "./blob-payload.ts";
import { loadBuffer } from "./shims/buffer-global.ts";

/** Two records for each entry, written in one transaction, so that a list need not load the values. */
export function createDatabaseStore(scope: string): ValueStore {
  const database = createStore("tsnb-cache", "entries");
  const keysOf = (store: string, key: string): [string[], string[]] => [
    ["entry", scope, store, key],
    ["value", scope, store, key],
  ];
  return {
    async read(store, key) {
      const [entry, payload] = await getMany<unknown>(keysOf(store, key), database);
      if (entry === undefined) return undefined;
      if (!Array.isArray(Object(payload).prototypes)) throw new Error("its value is missing");
      if ((payload as Encoded).prototypes.some(([, kind]) => kind === "Buffer")) await loadBuffer();
      return { entry: checkEntry(entry), payload: await restoreBuffers(payload as Encoded) };
    },
    write(entry, payload, survey) {
      const [entryKey, valueKey] = keysOf(entry.store, entry.key);
      // The value first: if it cannot be cloned, nothing has been put yet.
      return setMany(
        [
          [valueKey, moveBuffersToBlobs(payload, survey)],
          [entryKey, entry],
        ],
        database,
      );
    },
    async list() {
      // An array sorts after every string.
      const range = IDBKeyRange.bound(["entry", scope], ["entry", scope, []]);
      const entries = await database("readonly", (records) => promisifyRequest<CacheEntry[]>(records.getAll(range)));
      return entries.filter((entry) => typeof entry?.key === "string");
    },
    async delete(store, key) {
      const keys = keysOf(store, key);
      const existed = (await get(keys[0], database)) !== undefined;
      await delMany(keys, database);
      return existed;
    },
  };
}
