import type { Platform } from "../../common/platform.ts";
import { type History, recordOutside } from "../../stale/history.ts";

/** Notices edits to the files that cells have read or written, by their sizes and times, and tells the history. */
export class FileStamps {
  readonly #platform: Platform;
  readonly #history: History;
  readonly #stamps = new Map<string, string>();

  constructor(platform: Platform, history: History) {
    this.#platform = platform;
    this.#history = history;
  }

  /** Looks at some files, or at all that are known. */
  async refresh(paths = [...this.#stamps.keys()]): Promise<void> {
    await Promise.all(
      paths.map(async (path) => {
        const known = this.#stamps.get(path);
        const stamp = await this.#stampOf(path);
        // Another call has stamped this file during the `await`, and its stamp may be the newer.
        if (this.#stamps.get(path) !== known) return;
        this.#stamps.set(path, stamp);
        if (known === undefined || known === stamp) return;
        recordOutside(this.#history, `file ${path}`, "changed");
      }),
    );
  }

  /** For files that a cell has just written. */
  async accept(paths: string[]): Promise<void> {
    await Promise.all(paths.map(async (path) => this.#stamps.set(path, await this.#stampOf(path))));
  }

  #stampOf(path: string): Promise<string> {
    // What is in /proc and /dev has a new time at each look.
    if (/^\/(?:proc|sys|dev)\//.test(path) && this.#platform.target === "node") return Promise.resolve("");
    return this.#platform.files.stat(path).then(
      ({ kind, size, modified }) => (kind === "file" ? `${size} ${modified}` : kind),
      () => "absent",
    );
  }
}
