import type { CacheEntry } from "../../common/contract.ts";
import { isExpired, readEntry, writeEntry } from "../cache/entries.ts";
import { Unstorable } from "../cache/survey.ts";
import type { Run } from "../execution/run.ts";
import { session } from "../session/api-session.ts";

export interface CacheOptions<T, Stored> {
  /** An entry stored under another version is computed again. */
  version?: string | number;
  /** How long an entry stays good, in milliseconds. */
  ttl?: number;
  /** Turns the value into one that can be stored. Needs `deserialize`. */
  serialize?(value: T): Stored | Promise<Stored>;
  deserialize?(stored: Stored): T | Promise<T>;
}

export interface CacheStore {
  /** Gives the value stored under `key`, or computes and stores it. It lasts across restarts and page reloads. */
  <T, Stored = unknown>(key: string, compute: () => T | Promise<T>, options?: CacheOptions<T, Stored>): Promise<T>;
  keys(): Promise<string[]>;
  /** Says whether there was such an entry. */
  delete(key: string): Promise<boolean>;
  clear(): Promise<void>;
  /** A separate store, with keys of its own. */
  open(name: string): CacheStore;
}

/** Computes a value once, and keeps it for all notebooks in this folder. */
export const cache: CacheStore = openStore("");

const computing = new Map<string, { run: Run; value: Promise<unknown> }>();

function openStore(store: string): CacheStore {
  const entries = async (): Promise<CacheEntry[]> =>
    (await session().values.list()).filter((entry) => entry.store === store);

  async function get<T, Stored>(
    key: string,
    compute: () => T | Promise<T>,
    options: CacheOptions<T, Stored> = {},
  ): Promise<T> {
    validate(key, compute, options);
    const id = JSON.stringify([store, key, options.version]);
    const shared = computing.get(id);
    // What a stopped cell was computing may never finish.
    if (shared && !shared.run.isStopped) return shared.value as Promise<T>;
    const value: Promise<T> = obtain(store, key, compute, options).finally(
      () => computing.get(id)?.value === value && computing.delete(id),
    );
    computing.set(id, { run: session().run(), value });
    return value;
  }

  return Object.assign(get, {
    keys: async () => (await entries()).filter((entry) => !isExpired(entry)).map(({ key }) => key),
    delete: (key: string) => session().values.delete(store, key),
    clear: async () =>
      void (await Promise.all((await entries()).map(({ key }) => session().values.delete(store, key)))),
    open: (name: string) => openStore(`${store}/${name}`),
  });
}

async function obtain<T, Stored>(
  store: string,
  key: string,
  compute: () => T | Promise<T>,
  options: CacheOptions<T, Stored>,
): Promise<T> {
  const { version, ttl, serialize, deserialize } = options;
  const run = session().run();
  const found = await readEntry(
    { store, key },
    (entry) => entry.version === version && !isExpired(entry, ttl),
    (stored) => (deserialize ? deserialize(stored as Stored) : (stored as T)),
  );
  if (found) return found.value;

  const value = await session().within(run, compute);
  try {
    await writeEntry({ store, key, version, ttl }, serialize ? await serialize(value) : value, "value");
  } catch (error) {
    const advice = "Cache plain data, or give serialize and deserialize";
    if (error instanceof Unstorable) {
      // eslint-disable-next-line preserve-caught-error -- the message has all of it
      throw new TypeError(`Cannot cache ${JSON.stringify(key)}: ${error.message}. ${advice}`);
    }
    throw error;
  }
  return value;
}

function validate<T, Stored>(
  key: unknown,
  compute: unknown,
  { ttl = 0, version = 0, serialize, deserialize }: CacheOptions<T, Stored>,
): void {
  if (typeof key !== "string") throw new TypeError(`A cache key must be a string, not ${typeof key}`);
  if (typeof compute !== "function") throw new TypeError("cache() needs a function that computes the value");
  if (!(ttl >= 0)) throw new RangeError(`ttl must be a number of milliseconds, not ${ttl}`);
  if (typeof version !== "string" && !Number.isFinite(version)) {
    throw new TypeError("version must be a string or a number");
  }
  if (!serialize !== !deserialize) throw new TypeError("Give both serialize and deserialize, or neither");
}
