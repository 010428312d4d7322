import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, normalize, relative } from "pathe";
import type { Sources } from "../../common/files.ts";
import type { Platform } from "../../common/platform.ts";
import { ancestors } from "../../modules/resolver.ts";

/** The user's files that go into a published folder: those that cells have read, and what the checker reads beside them. */
export class PublishedFiles {
  /** The disk, with only what may be published on it. What is read from here is published. */
  readonly sources: Sources;
  readonly #disk: Sources;
  readonly #directory: string;
  readonly #project: string;
  readonly #paths = new Set<string>();

  constructor({ sources: disk, directory }: Platform) {
    this.#disk = disk;
    this.#directory = directory;
    this.#project = projectOf(directory);
    // The resolver looks into every package.json above a file, which the page has no need of.
    const isThere = (path: string): boolean =>
      this.#paths.has(path) || (!this.#refusalOf(path) && basename(path) !== "package.json");
    this.sources = {
      ...disk,
      kind: (path) => (isThere(path) || ancestors(directory).includes(path) ? disk.kind(path) : undefined),
      list: (path) => disk.list(path).filter((name) => isThere(`${path}/${name}`)),
      realpath: (path) => path,
      read: (path) => {
        const bytes = isThere(path) ? disk.read(path) : undefined;
        if (bytes) this.#paths.add(path);
        return bytes;
      },
    };
  }

  /** Takes a file that a cell has read, or says why not. */
  add(path: string): string | undefined {
    // A cell may have looked for a file that is not there, or have listed a folder.
    const kind = this.#disk.kind(path);
    const refusal = kind === "directory" ? "a folder" : kind && this.#refusalOf(path);
    if (refusal) return `it reads ${relative(this.#directory, path) || "."}, which is ${refusal} and is not published`;
    if (kind) this.#paths.add(path);
    return undefined;
  }

  list(): string[] {
    return [...this.#paths].sort();
  }

  /** Such files are where secrets are kept. */
  #refusalOf(path: string): string | undefined {
    if (!`${path}/`.startsWith(`${this.#project}/`)) return "outside the project";
    const names = relative(this.#directory, path).split("/");
    if (names.includes("node_modules")) return "in node_modules";
    return names.some((name) => /^\.(?!\.?$)/.test(name)) ? "hidden" : undefined;
  }
}

/** The repository or package around a folder. With neither, the folder above, as for `../data`. Never one's whole home. */
function projectOf(directory: string): string {
  const home = normalize(homedir());
  const folders = ancestors(directory).filter(
    (folder) => !ancestors(home).includes(folder) && folder !== dirname(folder),
  );
  const having = (name: string): string | undefined => folders.find((folder) => existsSync(`${folder}/${name}`));
  return having(".git") ?? having("package.json") ?? folders[1] ?? directory;
}
