import { join } from "pathe";
import ts from "typescript";
import { readText, type Sources, withSources } from "../common/files.ts";
import { readTsconfig } from "./tsconfig.ts";

/** A tsconfig.json with no `include` takes in every folder below it, which may be a whole home. */
const MAX_FOLDERS = 200;

/** The compiler's own way of matching `include` and `exclude`, which it only offers for a real disk. */
const { matchFiles } = ts as unknown as {
  matchFiles(
    path: string,
    extensions: readonly string[],
    excludes: readonly string[] | undefined,
    includes: readonly string[],
    isCaseSensitive: boolean,
    currentDirectory: string,
    depth: number | undefined,
    entriesOf: (folder: string) => { files: string[]; directories: string[] },
    realpath: (path: string) => string,
  ): string[];
};

export function isDeclarationFile(path: string): boolean {
  return /\.d\.[cm]?ts$/.test(path);
}

/** The `.d.ts` files beside the notebook, and those that its tsconfig.json includes. */
export class DeclarationFiles {
  /** By path. It is replaced, never changed. */
  texts: ReadonlyMap<string, string> = new Map();
  readonly #sources: Sources;
  readonly #directory: string;

  constructor(sources: Sources, directory: string) {
    this.#sources = sources;
    this.#directory = directory;
  }

  /** Reads the known files again, and with `search` looks for others. Says whether anything has changed. */
  async refresh({ search }: { search: boolean }): Promise<boolean> {
    if (!search && this.texts.size === 0) return false;
    const read = await withSources(this.#sources, () =>
      (search ? this.#search() : [...this.texts.keys()]).flatMap((path) => {
        const text = readText(this.#sources, path);
        return text === undefined ? [] : [[path, text] as const];
      }),
    );
    if (read.length === this.texts.size && read.every(([path, text]) => this.texts.get(path) === text)) return false;
    this.texts = new Map(read);
    return true;
  }

  #search(): string[] {
    const sources = this.#sources;
    let folders = 0;
    const entriesOf = (folder: string): { files: string[]; directories: string[] } => {
      const names = ++folders > MAX_FOLDERS ? [] : sources.list(folder);
      const directories = names.filter(
        (name) => !/\.\w{1,5}$/.test(name) && sources.kind(join(folder, name)) === "directory",
      );
      return { files: names.filter(isDeclarationFile), directories };
    };
    const { included } = readTsconfig(sources, this.#directory, (path, extensions, excludes, includes, depth) =>
      matchFiles(path, extensions, excludes, includes, true, this.#directory, depth, entriesOf, (each) => each),
    );
    const beside = sources.list(this.#directory).map((name) => join(this.#directory, name));
    return [...new Set([...beside, ...included])].filter(isDeclarationFile);
  }
}
