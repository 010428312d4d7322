import { createStore, get, setMany } from "idb-keyval";
import compare from "semver/functions/compare.js";
import validVersion from "semver/functions/valid.js";
import { codeOf, messageOf, UserError } from "../../common/errors.ts";
import { type KeyValueStore, NO_PROGRESS, type PackageRequest, type Progress } from "../../common/platform.ts";
import { plural } from "../../common/text.ts";
import { addRoot, dependenciesIn, emptyLock, type Lock } from "../../modules/lock.ts";
import { fetchTarball, idOf, pickAtHand, Registry, type Release, unpack } from "../../modules/registry.ts";

/** Where packages come from, besides what the browser has kept. */
export interface Supply {
  registry: string | undefined;
  /** What `--package` put beside the kernel. */
  shipped: Release[];
  /** The files of those that were bundled ahead, by the key that they would have in the database. */
  bundles?: Record<string, string>;
  /** The file of the packages' outlines by their ids, where it is known what the cells will ask of them. */
  outlines?: string | undefined;
}

/** All that the resolver and the checker are likely to want of a package. Its tarball is fetched if they want more. */
export interface Outline {
  paths: string[];
  /** Its manifests and its types, by path. */
  texts: Record<string, string>;
}

export function openDatabase(): KeyValueStore {
  const store = createStore("tsnb-packages", "entries");
  return { get: async (key) => get(key, store), setMany: async (entries) => setMany(entries, store) };
}

/** One folder's packages. docs/formats.md gives the stored format. */
export class PackageStore {
  readonly #database: KeyValueStore;
  readonly #sharedKey: string;
  #lockKey: string;
  readonly #supply: () => Promise<Supply>;
  readonly outline: (id: string) => Promise<Outline | undefined>;
  /** Holds what the database would not take. */
  readonly #unsaved = new Map<string, unknown>();

  constructor(database: KeyValueStore, scope: string, supply: () => Promise<Supply>, outline: PackageStore["outline"]) {
    this.outline = outline;
    this.#database = database;
    this.#sharedKey = this.#lockKey = `lock/${scope}`;
    this.#supply = supply;
  }

  keepApart(name: string | undefined): void {
    this.#lockKey = name ? `${this.#sharedKey}//${name}` : this.#sharedKey;
  }

  async newest(request: PackageRequest, signal: AbortSignal): Promise<string[]> {
    const supply = await this.#supply();
    const registry = supply.registry ? new Registry(supply.registry) : undefined;
    const own = this.#finder(supply, signal);
    const find = (name: string, range: string): Promise<Release> =>
      registry?.find(name, range, signal).catch((error: unknown) => {
        // The site may ship a package that its registry lacks.
        if (codeOf(error) === "E404") return own(name, range);
        throw error;
      }) ?? own(name, range);
    const lock = await addRoot(emptyLock(), request, find);
    const id = lock.roots[request.alias] as string;
    return [id, ...dependenciesIn(lock, id)];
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

  install(request: PackageRequest, progress: Progress): Promise<void> {
    return this.#exclusively(() => this.#install(request, progress), progress.signal);
  }

  /** Gives a returning visitor the versions that the site has come to ship. What they install afterwards stays. */
  async takeUpShipped(): Promise<void> {
    if (this.#lockKey !== this.#sharedKey || Object.keys((await this.lock()).roots).length === 0) return;
    const { shipped } = await this.#supply();
    await this.#exclusively(async () => {
      const { roots, packages, shipped: seen = [] } = await this.lock();
      const ids = shipped.map(idOf);
      for (const [name, id] of Object.entries(roots)) {
        const old = packages[id]?.release;
        const own = pickAtHand(
          shipped.filter((each) => each.name === name),
          "*",
        );
        if (old?.name !== name || !own || ids.includes(id) || seen.includes(idOf(own))) continue;
        const wasShipped = old.dist.tarball.endsWith(".npm");
        if (wasShipped || compare(own.version, old.version) > 0) {
          await this.#install({ alias: name, name, range: own.version }, NO_PROGRESS);
        }
      }
    }, NO_PROGRESS.signal);
  }

  /** Other tabs and kernels write the same lock. A page that is not secure has no Web Locks. */
  async #exclusively(action: () => Promise<void>, signal: AbortSignal): Promise<void> {
    let hasStarted = false;
    const start = (): Promise<void> => ((hasStarted = true), action());
    await navigator.locks?.request(`tsnb ${this.#lockKey}`, { signal }, start).catch((error: unknown) => {
      // Where storage is forbidden, so are locks.
      if (hasStarted || signal.aborted) throw error;
    });
    if (!hasStarted) await action();
  }

  async #install(request: PackageRequest, { signal, show, warn }: Progress): Promise<void> {
    const [old, supply] = [await this.lock(), await this.#supply()];
    const lock = { ...(await addRoot(old, request, this.#finder(supply, signal))), shipped: supply.shipped.map(idOf) };
    const added = Object.values(lock.packages)
      .map(({ release }) => release)
      .filter((release) => !old.packages[idOf(release)]);
    if (added.length > 1) show(`Fetching ${request.name}: ${plural(added.length, "package")} …`);

    const entries: [string, unknown][] = [[this.#lockKey, lock]];
    await Promise.all(
      added.map(async (release) => {
        const id = idOf(release);
        if ((await this.outline(id)) || (await this.#tarball(id))) return;
        const bytes = await fetchTarball(release, signal);
        await unpack(id, bytes);
        entries.push([`tarball/${id}`, { format: 1, bytes }]);
      }),
    );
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
        warn(`The browser will not keep ${request.name} for the next visit: ${messageOf(error)}`);
      },
    );
  }

  /** The site's own packages first, then the registry's. What other folders fetched serves when that is out of reach. */
  #finder(
    { registry: address, shipped }: Supply,
    signal: AbortSignal,
  ): (name: string, range: string) => Promise<Release> {
    const registry = address ? new Registry(address) : undefined;
    return async (name, range) => {
      const own = pickAtHand(
        shipped.filter((release) => release.name === name),
        range,
      );
      // An exact version that is stored already needs no look at the registry.
      const known = own ?? (await this.#releases(name)).find(({ version }) => version === range);
      if (known) return known;
      try {
        if (registry) return await registry.find(name, range, signal);
        const wanted = validVersion(range) ? `${name}@${range}` : name;
        const message = `Cannot fetch ${wanted}: this site has no registry. Build it with --package ${wanted}, or with --registry`;
        throw Object.assign(new UserError(message, "ImportError"), { code: "E404" });
      } catch (error) {
        const kept = signal.aborted ? undefined : pickAtHand(await this.#releases(name), range);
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
