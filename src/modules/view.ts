import { dirname } from "pathe";
import type { FileKind } from "../common/files.ts";
import type { Platform } from "../common/platform.ts";
import { decodeText } from "../common/text.ts";
import type { Resolver } from "./resolver.ts";
import { parsePackage } from "./specifiers.ts";
import { wasmDeclarations } from "./wasm.ts";
import type { WatchedFiles } from "./watched.ts";

/** TypeScript looks for the types of `a.wasm` in `a.d.wasm.ts`. Where nobody wrote that, we make it up. */
const WASM_TYPES = /\.d\.wasm\.ts$/;

/** Files and packages as the type checker reads them. */
export class TypeView {
  readonly conditions: string[];
  readonly packageFolder: string;
  readonly #platform: Platform;
  readonly #watched: WatchedFiles;
  readonly #resolver: Resolver;

  constructor(platform: Platform, watched: WatchedFiles, resolver: Resolver) {
    this.conditions = [platform.target, ...platform.conditions.filter((name) => name !== "module")];
    this.packageFolder = platform.packages.folder;
    this.#platform = platform;
    this.#watched = watched;
    this.#resolver = resolver;
  }

  kind(path: string): FileKind | undefined {
    const { sources } = this.#platform;
    return sources.kind(path) ?? (WASM_TYPES.test(path) ? sources.kind(path.replace(WASM_TYPES, ".wasm")) : undefined);
  }

  read(path: string): string | undefined {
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
    return this.#platform.sources.fetchMissing();
  }

  normalize(specifier: string, importer: string): string {
    if (!/^npm:|^@?[^@.]+@/.test(specifier)) return specifier;
    try {
      const wanted = parsePackage(specifier);
      return (this.#resolver.findPackage(wanted, dirname(importer))?.alias ?? wanted.name) + wanted.subpath;
    } catch {
      // The checker reports it as a module that cannot be found.
      return specifier;
    }
  }
}
