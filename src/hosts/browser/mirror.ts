import { basename, dirname } from "pathe";
import type { FileKind, Sources } from "../../common/files.ts";
import type { Drive } from "./drive.ts";

/** Things that take time to get, and are asked for by code that cannot wait. */
export class Fetched<T> {
  #known = new Map<string, T | undefined>();
  /** The bundler resolves many imports of one package side by side, and each would unpack its tarball. */
  #underWay = new Map<string, Promise<unknown>>();
  readonly #missing = new Set<string>();
  readonly #fetch: (key: string) => Promise<T | undefined>;

  constructor(fetch: (key: string) => Promise<T | undefined>) {
    this.#fetch = fetch;
  }

  get(key: string): T | undefined {
    if (!this.#known.has(key)) this.#missing.add(key);
    return this.#known.get(key);
  }

  has(key: string): boolean {
    return this.#known.has(key);
  }

  fetchMissing(): Promise<unknown>[] {
    const fetches = [...this.#missing].map((key) => this.#underWay.get(key) ?? this.#start(key));
    this.#missing.clear();
    return fetches;
  }

  clear(): void {
    this.#known = new Map();
    this.#underWay = new Map();
  }

  #start(key: string): Promise<unknown> {
    // What arrives after a `clear` may be stale, and goes to the map that was dropped.
    const [known, underWay] = [this.#known, this.#underWay];
    const fetching = this.#fetch(key)
      .then((value) => known.set(key, value))
      .finally(() => underWay.delete(key));
    underWay.set(key, fetching);
    return fetching;
  }
}

export function whenFetched(fetches: (Promise<unknown> | undefined)[]): Promise<void> | undefined {
  return fetches.some(Boolean) ? Promise.all(fetches).then(() => {}) : undefined;
}

/** The parts of a drive that compilers have asked for. */
export function mirror(drive: Drive): Sources {
  const contents = new Fetched((path) => drive.read(path));
  const folders = new Fetched(async (path) => {
    const entries = (await drive.stat(path))?.kind === "directory" ? await drive.list(path) : [];
    return new Map(entries.map((entry) => [entry.name, entry]));
  });

  function kind(path: string): FileKind | undefined {
    const parent = dirname(path);
    if (path === "/" || !path.startsWith("/")) return path === "/" ? "directory" : undefined;
    // A listing above may show that there is nothing to fetch.
    const isRuledOut = parent !== "/" && folders.has(dirname(parent)) && kind(parent) !== "directory";
    return isRuledOut ? undefined : folders.get(parent)?.get(basename(path))?.kind;
  }

  return {
    kind,
    read: (path) => (kind(path) === "file" ? contents.get(path) : undefined),
    stamp(path) {
      const entry = kind(path) === "file" ? folders.get(dirname(path))?.get(basename(path)) : undefined;
      return entry?.modified ? { size: entry.size, stamp: String(entry.modified) } : undefined;
    },
    list: (path) => [...(folders.get(path)?.keys() ?? [])],
    realpath: (path) => path,
    fetchMissing: () => whenFetched([...folders.fetchMissing(), ...contents.fetchMissing()]),
    refresh() {
      folders.clear();
      contents.clear();
    },
  };
}
