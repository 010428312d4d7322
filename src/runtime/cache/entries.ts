import type { CacheEntry } from "../../common/contract.ts";
import { messageOf } from "../../common/errors.ts";
import { session, warn } from "../session/api-session.ts";
import { FORMAT } from "./store.ts";
import { restorePrototypes, surveyValue } from "./survey.ts";

export type Address = Pick<CacheEntry, "store" | "key">;

export function isExpired(entry: CacheEntry, ttl = entry.ttl ?? Infinity): boolean {
  return Date.now() - entry.created >= ttl;
}

/** A damaged entry, or one that `use` fails on, is as good as none. */
export async function readEntry<T>(
  { store, key }: Address,
  fits: (entry: CacheEntry) => boolean | Promise<boolean>,
  use: (value: unknown) => T | Promise<T>,
): Promise<{ value: T } | undefined> {
  try {
    const found = await session().values.read(store, key);
    return found && (await fits(found.entry)) ? { value: await use(restorePrototypes(found.payload)) } : undefined;
  } catch (error) {
    warn(`The cached ${JSON.stringify(key)} is damaged or unreadable, and is computed again: ${messageOf(error)}`);
    return undefined;
  }
}

/** Throws `Unstorable` for a value that would not come back whole. Trouble with the storage is only a warning. */
export async function writeEntry(
  about: Address & Pick<CacheEntry, "version" | "ttl" | "read" | "context">,
  value: unknown,
  name: string,
): Promise<void> {
  const survey = surveyValue(value, name);
  const entry: CacheEntry = { format: FORMAT, ...about, created: Date.now(), size: survey.size };
  try {
    await session().values.write(entry, { value, prototypes: survey.prototypes }, survey);
  } catch (error) {
    const reason = error instanceof Error ? error.message || error.name : String(error);
    warn(`Could not store ${JSON.stringify(about.key)} in the cache: ${reason}`);
  }
}
