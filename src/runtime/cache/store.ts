import type { CacheEntry } from "../../common/contract.ts";
import type { Payload, Survey } from "./survey.ts";

export const FORMAT = 1;

/** Where a host keeps the cached values of one folder's notebooks. docs/formats.md gives the formats. */
export interface ValueStore {
  /** Throws if the entry is damaged. */
  read(store: string, key: string): Promise<{ entry: CacheEntry; payload: Payload } | undefined>;
  /** Replaces an entry whole, or not at all. */
  write(entry: CacheEntry, payload: Payload, survey: Survey): Promise<void>;
  list(): Promise<CacheEntry[]>;
  delete(store: string, key: string): Promise<boolean>;
}

export function checkEntry(entry: unknown): CacheEntry {
  const { format, key, store, created } = Object(entry) as Partial<CacheEntry>;
  if (typeof format === "number" && format !== FORMAT) throw new Error(`its format, ${format}, is not this tsnb's`);
  if (!format || typeof key !== "string" || typeof store !== "string" || typeof created !== "number") {
    throw new Error("its description is incomplete");
  }
  return entry as CacheEntry;
}
