import type { ModuleRecord } from "../../common/contract.ts";
import { UserError } from "../../common/errors.ts";
import { withSources } from "../../common/files.ts";
import { withoutAttributes } from "../../common/import-attributes.ts";
import type { Platform, Progress } from "../../common/platform.ts";
import { type DataFile, DataFiles } from "../../modules/data-files.ts";
import { download, downloadModule } from "../../modules/download.ts";
import { isOfSite, isUrl } from "../../modules/specifiers.ts";
import type { WatchedFiles } from "../../modules/watched.ts";

/** The data files that running code has imported, as they were then. */
export class DataModules {
  readonly files: DataFiles;
  readonly #platform: Platform;
  readonly #watched: WatchedFiles;
  readonly #loaded = new Map<string, DataFile & { version: number }>();
  #lastVersion = 0;

  constructor(platform: Platform, watched: WatchedFiles, labelOf: (id: string) => string) {
    this.files = new DataFiles(labelOf);
    this.#platform = platform;
    this.#watched = watched;
  }

  get(id: string): DataFile | undefined {
    return this.#loaded.get(id);
  }

  ids(): string[] {
    return [...this.#loaded.keys()];
  }

  async load(id: string, progress: Progress): Promise<ModuleRecord> {
    if (!this.#loaded.has(id)) {
      const [bytes] = await Promise.all([this.#bytesOf(withoutAttributes(id), progress), this.files.getReady(id)]);
      // Two imports may have raced to here, and both must get the same rows.
      if (!this.#loaded.has(id)) this.#loaded.set(id, { ...this.files.read(id, bytes), version: ++this.#lastVersion });
    }
    return { kind: "data", id, version: this.#loaded.get(id)?.version ?? 0 };
  }

  /** Forgets each module that was made of a file, and returns their ids. */
  forget(path: string): string[] {
    return this.ids().filter((id) => withoutAttributes(id) === path && this.#loaded.delete(id));
  }

  async #bytesOf(place: string, progress: Progress): Promise<Uint8Array> {
    const { sources, packages, page } = this.#platform;
    const { downloads } = this.files;
    if (isUrl(place) && !downloads.has(place)) {
      const fetching = isOfSite(place, page)
        ? download(place, place, { signal: progress.signal })
        : downloadModule(place, packages.bundles, progress);
      downloads.set(place, (await fetching).bytes);
    }
    const bytes = downloads.get(place) ?? (await withSources(sources, () => this.#watched.read(place)));
    if (!bytes) throw new UserError(`Cannot read ${place}`, "ImportError");
    return bytes;
  }
}
