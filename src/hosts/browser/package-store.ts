import { createStore, get, setMany } from "idb-keyval";
import { messageOf, UserError } from "../../common/errors.ts";
import type { KeyValueStore, PackageRequest, Progress } from "../../common/platform.ts";
import { formatSize, plural } from "../../common/text.ts";
import { addRoot, emptyLock, type Lock } from "../../modules/lock.ts";
import { fetchTarball, idOf, pick, Registry, type Release, unpack } from "../../modules/registry.ts";

/** Where packages come from, besides what the browser has kept. */
export interface Supply {
  registry: string | undefined;
  /** What `--package` put beside the kernel. */
  shipped: Release[];
}

export function openDatabase(): KeyValueStore {
  const store = createStore("tsnb-packages", "entries");
  return { get: async (key) => get(key, store), setMany: async (entries) => setMany(entries, store) };
}

/** One folder's packages. docs/packages.md gives the stored format. */
export class PackageStore {
  readonly #database: KeyValueStore;
  readonly #lockKey: string;
  readonly #supply: () => Promise<Supply>;
  /** Holds what the database would not take. */
  readonly #unsaved = new Map<string, unknown>();

  constructor(database: KeyValueStore, scope: string, supply: () => Promise<Supply>) {
    this.#database = database;
    this.#lockKey = `lock/${scope}`;
    this.#supply = supply;
  }

  async lock(): Promise<Lock> {
    const stored = (await this.#get(this.#lockKey)) as Lock | undefined;
    return stored?.format === 1 ? stored : emptyLock();
  }

  async files(release: Release): Promise<Map<string, Uint8Array>> {
    const id = idOf(release);
    const stored = await this.#tarball(id);
    const files = stored && (await unpack(id, stored).catch(() => undefined));
    if (files) return files;
    const bytes = await fetchTarball(release);
    await this.#database.setMany([[`tarball/${id}`, { format: 1, bytes }]]).catch(() => {});
    return unpack(id, bytes);
  }

  async install(request: PackageRequest, { signal, report }: Progress): Promise<void> {
    const old = await this.lock();
    const lock = await addRoot(old, request, await this.#finder(signal));
    const added = Object.values(lock.packages)
      .map(({ release }) => release)
      .filter((release) => !old.packages[idOf(release)]);
    if (added.length > 1) report(`Downloading ${plural(added.length, "package")} …`);

    const entries: [string, unknown][] = [[this.#lockKey, lock]];
    let size = 0;
    await Promise.all(
      added.map(async (release) => {
        const id = idOf(release);
        if (await this.#tarball(id)) return;
        const bytes = await fetchTarball(release, signal);
        await unpack(id, bytes);
        size += bytes.length;
        entries.push([`tarball/${id}`, { format: 1, bytes }]);
      }),
    );
    if (added.length > 1 && size > 0) report(`Downloaded ${formatSize(size)}`);
    for (const name of new Set(added.map(({ name }) => name))) {
      const all = [...(await this.#releases(name)), ...added.filter((release) => release.name === name)];
      entries.push([
        `releases/${name}`,
        { format: 1, releases: [...new Map(all.map((one) => [one.version, one])).values()] },
      ]);
    }

    signal.throwIfAborted();
    // Once something is unsaved, a later lock would name tarballs that the database lacks.
    await this.#database.setMany([...this.#unsaved, ...entries]).then(
      () => this.#unsaved.clear(),
      (error: unknown) => {
        for (const [key, value] of entries) this.#unsaved.set(key, value);
        report(`The browser will not keep ${request.name} for the next visit: ${messageOf(error)}`);
      },
    );
  }

  /** The site's own packages first, then the registry's. What other folders fetched serves when that is out of reach. */
  async #finder(signal: AbortSignal): Promise<(name: string, range: string) => Promise<Release>> {
    const { registry: address, shipped } = await this.#supply();
    const registry = address ? new Registry(address) : undefined;
    return async (name, range) => {
      const own = pick(
        shipped.filter((release) => release.name === name),
        range,
      );
      if (own) return own;
      try {
        if (registry) return await registry.find(name, range, signal);
        const message = `Cannot fetch ${name}: this site has no registry. Build it with --package ${name}, or with --registry`;
        throw Object.assign(new UserError(message, "ImportError"), { code: "E404" });
      } catch (error) {
        const kept = signal.aborted ? undefined : pick(await this.#releases(name), range);
        if (!kept) throw error;
        return kept;
      }
    };
  }

  async #tarball(id: string): Promise<Uint8Array | undefined> {
    return ((await this.#get(`tarball/${id}`)) as { bytes?: Uint8Array } | undefined)?.bytes;
  }

  async #releases(name: string): Promise<Release[]> {
    return ((await this.#get(`releases/${name}`)) as { releases?: Release[] } | undefined)?.releases ?? [];
  }

  /** A browser that allows no storage is one that has kept nothing. */
  async #get(key: string): Promise<unknown> {
    return this.#unsaved.get(key) ?? this.#database.get(key).catch(() => undefined);
  }
}
