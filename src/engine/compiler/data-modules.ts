import type { DataPart, ModuleRecord } from "../../common/contract.ts";
import { UserError } from "../../common/errors.ts";
import { withSources } from "../../common/files.ts";
import { withoutAttributes } from "../../common/import-attributes.ts";
import type { Platform, Progress } from "../../common/platform.ts";
import { plural } from "../../common/text.ts";
import { type DataFile, DataFiles, SHOWN_AFTER_MS } from "../../modules/data-files.ts";
import { isTable } from "../../modules/data-source.ts";
import { download, downloadModule } from "../../modules/download.ts";
import { isOfSite, isUrl } from "../../modules/specifiers.ts";
import type { FileState, WatchedFiles } from "../../modules/watched.ts";

const REDRAW_MS = 100;

/** The data files that running code has imported, as they were then. */
export class DataModules {
  readonly files: DataFiles;
  readonly #platform: Platform;
  readonly #watched: WatchedFiles;
  readonly #loaded = new Map<string, DataFile & { version: number }>();
  #lastVersion = 0;
  /** The table that the runtime is taking. */
  #sending: { start: number; shown: number; progress?: Progress } = { start: 0, shown: 0 };

  constructor(platform: Platform, watched: WatchedFiles, labelOf: (id: string) => string) {
    this.files = new DataFiles(platform.files, labelOf);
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
      const file = await this.files.read(id, await this.#stateOf(withoutAttributes(id), progress), progress);
      // Two imports may have raced to here, and both must get the same rows.
      if (!this.#loaded.has(id)) this.#loaded.set(id, { ...file, version: ++this.#lastVersion });
    }
    return { kind: "data", id, version: this.#loaded.get(id)?.version ?? 0 };
  }

  /** What the runtime gets. A table goes batch by batch, so that no copy of the whole is made and a stop gets through. */
  partOf(id: string, version: number, batch: number, startProgress: () => Progress): DataPart {
    const file = this.#loaded.get(id);
    if (file?.version !== version) throw new UserError("The file changed while it was being imported", "ImportError");
    const { contents } = file;
    if (!isTable(contents)) return contents;
    const { length, names, batches } = contents;
    if (batch === 0) this.#sending = { start: Date.now(), shown: Date.now() };
    const [sending, isLast] = [this.#sending, batch >= batches.length - 1];
    if (isLast) sending.progress?.show(`Made ${plural(length, "row")}`);
    else if (Date.now() - sending.start >= SHOWN_AFTER_MS && Date.now() - sending.shown >= REDRAW_MS) {
      sending.shown = Date.now();
      (sending.progress ??= startProgress()).show(`Making ${plural(length, "row")}`, batch / batches.length);
    }
    return { names, count: batches.length, batch: batches[batch] };
  }

  /** Forgets each module that was made of a file, and returns their ids. */
  forget(path: string): string[] {
    return this.ids().filter((id) => withoutAttributes(id) === path && this.#loaded.delete(id));
  }

  async #stateOf(place: string, progress: Progress): Promise<FileState> {
    const { sources, packages, page } = this.#platform;
    const { downloads } = this.files;
    if (isUrl(place) && !downloads.has(place)) {
      const fetching = isOfSite(place, page)
        ? download(place, place, { signal: progress.signal })
        : downloadModule(place, packages.bundles, progress);
      downloads.set(place, (await fetching).bytes);
    }
    const state = downloads.get(place) ?? (await withSources(sources, () => this.#watched.open(place)));
    if (!state) throw new UserError(`Cannot read ${place}`, "ImportError");
    return state;
  }
}
