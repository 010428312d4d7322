import { dirname } from "pathe";
import type { FileKind } from "../common/files.ts";
import { dataKindOf, withoutAttributes } from "../common/import-attributes.ts";
import type { Platform } from "../common/platform.ts";
import { decodeText } from "../common/text.ts";
import type { DataFiles } from "./data-files.ts";
import { dataDeclarations } from "./data-source.ts";
import { download } from "./download.ts";
import { type Installed, NODE_TYPES, type Resolver } from "./resolver.ts";
import { isOfSite, isUrl, parsePackage, splitSuffix } from "./specifiers.ts";
import { wasmDeclarations } from "./wasm.ts";
import { type FileState, isSameState, type WatchedFiles } from "./watched.ts";

/** TypeScript looks for the types of `a.wasm` in `a.d.wasm.ts`. Where nobody wrote that, we make it up. */
const WASM_TYPES = /\.d\.wasm\.ts$/;

/** The declarations of a data file are made up too. They are here, under its encoded id. */
const DATA_TYPES = /^\/tsnb-data\/(.*)\.d\.ts$/;

/** Files and packages as the type checker reads them. */
export class TypeView {
  readonly conditions: string[];
  readonly #platform: Platform;
  readonly #watched: Pick<WatchedFiles, "read" | "open">;
  readonly #resolver: Resolver;
  readonly #data: DataFiles;
  /** Addresses beside the page that have been asked for. */
  readonly #asked = new Set<string>();
  /** By id. They stay, since another view may have the same file read in another state meanwhile. */
  readonly #declared = new Map<string, { state: FileState; text: string }>();
  readonly #pending: Promise<unknown>[] = [];

  constructor(platform: Platform, watched: Pick<WatchedFiles, "read" | "open">, resolver: Resolver, data: DataFiles) {
    this.conditions = [platform.target, ...platform.conditions.filter((name) => name !== "module")];
    this.#platform = platform;
    this.#watched = watched;
    this.#resolver = resolver;
    this.#data = data;
  }

  get packageFolder(): string {
    return this.#platform.packages.folder;
  }

  kind(path: string): FileKind | undefined {
    const { sources } = this.#platform;
    return sources.kind(path) ?? (WASM_TYPES.test(path) ? sources.kind(path.replace(WASM_TYPES, ".wasm")) : undefined);
  }

  read(path: string): string | undefined {
    const data = DATA_TYPES.exec(path)?.[1];
    if (data) return this.#declareData(decodeURIComponent(data));
    const bytes = this.#watched.read(path);
    if (bytes) return decodeText(bytes);
    const wasm = WASM_TYPES.test(path) ? this.#watched.read(path.replace(WASM_TYPES, ".wasm")) : undefined;
    return wasm && wasmDeclarations(wasm);
  }

  hasBuiltin(specifier: string): boolean {
    return [specifier, specifier.replace("node:", "")].some((name) => this.#platform.builtins.includes(name));
  }

  realpath(path: string): string {
    return this.#platform.sources.realpath(path);
  }

  fetchMissing(): Promise<void> | undefined {
    const fetching = this.#platform.sources.fetchMissing();
    return this.#pending.length > 0 ? Promise.all([fetching, ...this.#pending.splice(0)]).then(() => {}) : fetching;
  }

  findDataTypes(specifier: string, importer: string): string | undefined {
    if (!dataKindOf(specifier)) return undefined;
    try {
      const found = this.#resolver.resolve(specifier, importer);
      return "id" in found && dataKindOf(found.id) ? `/tsnb-data/${encodeURIComponent(found.id)}.d.ts` : undefined;
    } catch {
      // The checker reports it as a module that cannot be found.
      return undefined;
    }
  }

  findNodeTypes(): Installed | undefined {
    // In a browser they would promise modules that are not there.
    if (this.#platform.target !== "node") return undefined;
    try {
      const found = this.#resolver.findPackage({ name: NODE_TYPES, range: undefined }, this.#platform.directory);
      return found && this.kind(`${found.folder}/index.d.ts`) === "file" ? found : undefined;
    } catch {
      // A damaged package.json there must not stop every cell.
      return undefined;
    }
  }

  normalize(tagged: string, importer: string): string {
    const specifier = withoutAttributes(tagged);
    const [path, suffix] = splitSuffix(specifier);
    if (!suffix && !/^npm:|^@?[^@.]+@/.test(specifier)) return specifier;
    try {
      if (suffix) return "suffix" in this.#resolver.resolve(specifier, importer) ? path : specifier;
      const wanted = parsePackage(specifier);
      return (this.#resolver.findPackage(wanted, dirname(importer))?.alias ?? wanted.name) + wanted.subpath;
    } catch {
      // The checker reports it as a module that cannot be found.
      return specifier;
    }
  }

  #declareData(id: string): string {
    const kind = dataKindOf(id) ?? "table";
    if (kind === "text" || kind === "bytes") return dataDeclarations(kind);
    const place = withoutAttributes(id);
    const state = isUrl(place) ? this.#downloaded(place) : this.#watched.open(place);
    const file = state && this.#data.known(id, state);
    if (!state || file) return dataDeclarations(kind, file?.contents);
    const declared = this.#declared.get(id);
    if (declared && isSameState(declared.state, state)) return declared.text;
    // A damaged file gets no error here. The cell that imports it reports that when it runs.
    const reading = this.#data.read(id, state).catch(() => undefined);
    this.#pending.push(
      reading.then((read) => this.#declared.set(id, { state, text: dataDeclarations(kind, read?.contents) })),
    );
    return dataDeclarations(kind);
  }

  /** A data file at an address. While a cell is only being typed, nothing is fetched but from the page's own site. */
  #downloaded(address: string): Uint8Array | undefined {
    const { downloads } = this.#data;
    if (isOfSite(address, this.#platform.page) && !downloads.has(address) && !this.#asked.has(address)) {
      this.#asked.add(address);
      const fetching = download(address, address, {}).then(({ bytes }) => downloads.set(address, bytes));
      this.#pending.push(fetching.catch(() => {}));
    }
    return downloads.get(address);
  }
}
