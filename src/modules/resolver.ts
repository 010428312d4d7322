import { dirname, extname, join, relative, resolve } from "pathe";
import { exports as mapExports, imports as mapImports, type Package } from "resolve.exports";
import satisfies from "semver/functions/satisfies.js";
import { messageOf, UserError } from "../common/errors.ts";
import { fromFileUrl, readText, type Sources } from "../common/files.ts";
import { attributesOf, dataKindOf, withAttributes, withoutAttributes } from "../common/import-attributes.ts";
import { LIGHT_DOM } from "../common/compiled-code.ts";
import type { Platform } from "../common/platform.ts";
import {
  aliasFor,
  isInPackage,
  isPath,
  isTag,
  isUrl,
  type PackageSpecifier,
  parsePackage,
  splitSuffix,
} from "./specifiers.ts";

export const NODE_TYPES = "@types/node";

export interface Manifest extends Package {
  version?: string;
  types?: string;
  typings?: string;
  dependencies?: Record<string, string>;
}

export interface Installed {
  alias: string;
  folder: string;
  manifest: Manifest;
}

export type Resolution =
  /** `isOwn` is for a file that a project reached by its own name. `suffix` is the query and fragment after a path. */
  | { kind: "builtin" | "file" | "url"; id: string; isOwn?: boolean; suffix?: string }
  /** A module that a package's `browser` field turns off. */
  | { kind: "empty"; id: string }
  | { kind: "uninstalled"; package: PackageSpecifier };

export interface PathAliases {
  paths?: Record<string, string[]>;
  baseUrl?: string;
  pathsBasePath?: unknown;
}

export class ModuleNotFound extends UserError {}

const SOURCE_EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mjs", ".json"];
const PACKAGE_EXTENSIONS = [".js", ".mjs", ".cjs", ".json"];
/** Node's own modules that packages are apt to name with no prefix, wherever they run. */
const NODE_MODULES =
  /^(assert|async_hooks|child_process|cluster|crypto|dgram|dns|fs|http2?|https|module|net|os|path|perf_hooks|readline|stream|tls|tty|v8|vm|worker_threads|zlib)(\/|$)/;

/** Finds the file behind a specifier, as Node and bundlers do. Run it through `withSources`. */
export class Resolver {
  aliases: PathAliases = {};
  readonly #sources: Sources;
  readonly #platform: Platform;

  constructor(platform: Platform) {
    this.#platform = platform;
    this.#sources = platform.sources;
  }

  /** The id of a data file has the specifier's attributes. */
  resolve(specifier: string, importer: string, isRequire = false): Resolution {
    if (!dataKindOf(specifier)) return this.#resolve(specifier, importer, isRequire);
    const name = withoutAttributes(specifier);
    const found = this.#besidePage(name, importer) ?? this.#resolve(name, importer, isRequire);
    if (found.kind !== "file" && found.kind !== "url") return found;
    const id = withAttributes(found.id, attributesOf(specifier));
    // A package's `./data` with the type "json" may turn out to be a `.json` file.
    return dataKindOf(id) ? { ...found, id } : found;
  }

  /** In a docs page, data that the cells have not written lies beside the page, as it does for `fetch`. */
  #besidePage(name: string, importer: string): Resolution | undefined {
    const { page, directory } = this.#platform;
    if (!page || !isPath(name) || isUrl(importer) || this.#resolveAddress(name, dirname(importer), false)) {
      return undefined;
    }
    const path = name.startsWith("/") ? name : join(relative(directory, dirname(importer)), name);
    return { kind: "url", id: new URL(path.replace(/[%?#:]/g, encodeURIComponent), page).href };
  }

  #resolve(specifier: string, importer: string, isRequire: boolean): Resolution {
    if (isUrl(specifier) || (/^https?:/.test(importer) && isPath(specifier))) {
      return {
        kind: "url",
        id: specifier.startsWith("data:")
          ? specifier
          : new URL(specifier, isUrl(specifier) ? undefined : importer).href,
      };
    }
    const directory = isUrl(importer) ? this.#platform.directory : dirname(importer);
    const found =
      isPath(specifier) || specifier.startsWith("file:")
        ? this.#resolveAddress(specifier, directory, isRequire)
        : this.#resolveBare(specifier, directory, isRequire);
    if (!found) throw new ModuleNotFound(`Cannot find module '${specifier}'`, "ImportError");
    return found;
  }

  /** Looks in each `node_modules` above `directory`, and then in ours. */
  findPackage({ name, range }: Omit<PackageSpecifier, "subpath">, directory: string): Installed | undefined {
    const aliases = range ? [name, aliasFor(name, range)] : [name];
    for (const root of [...ancestors(directory), this.#platform.packages.folder]) {
      for (const alias of aliases) {
        const folder = join(root, "node_modules", alias);
        if (this.#sources.kind(folder) !== "directory") continue;
        // Many packages depend on the newest `@types/node`, whichever Node runs. Among ours it counts only if it was
        // installed by name.
        const isOurs = root === this.#platform.packages.folder && this.#platform.target === "node";
        if (alias === NODE_TYPES && isOurs && !this.#manifest(root)?.dependencies?.[alias]) continue;
        const manifest = this.#manifest(folder) ?? { name };
        const fits = !range || alias !== name || (!isTag(range) && satisfies(manifest.version ?? "", range));
        if (fits) return { alias, folder: this.#sources.realpath(folder), manifest };
      }
    }
    return undefined;
  }

  /** Whether a bare specifier reached this file through its package, and not through an alias. */
  isPackage(specifier: string, path: string): boolean {
    const name = this.#owner(dirname(path))?.manifest.name;
    return name !== undefined && `${specifier}/`.startsWith(`${name}/`);
  }

  /** A file whose name really has a `#` or `?` comes first. `require` takes paths, which have no query. */
  #resolveAddress(specifier: string, directory: string, isRequire: boolean): Resolution | undefined {
    const [address, suffix] = splitSuffix(specifier);
    const whole = isPath(specifier) ? this.#resolvePath(resolve(directory, specifier), isRequire) : undefined;
    if (whole || (isPath(specifier) && (isRequire || !suffix))) return whole;
    const found = this.#resolvePath(isPath(address) ? resolve(directory, address) : fromFileUrl(address), isRequire);
    return found?.kind === "file" && suffix ? { ...found, suffix } : found;
  }

  #resolveBare(specifier: string, directory: string, isRequire: boolean): Resolution | undefined {
    if (specifier === "tsnb" || specifier === LIGHT_DOM) return { kind: "builtin", id: specifier };
    const owner = this.#owner(directory);
    const replacement = owner && this.#browserMap(owner.manifest)[specifier];
    if (replacement === false) return { kind: "empty", id: specifier };
    if (owner && replacement && replacement !== specifier) {
      return this.resolve(replacement, `${owner.folder}/_`, isRequire);
    }
    if (owner && specifier.startsWith("#")) {
      const [target] = this.#mapped(() => mapImports(owner.manifest, specifier, this.#conditions(isRequire)));
      return target ? this.resolve(target, `${owner.folder}/_`, isRequire) : undefined;
    }

    const bare = specifier.replace(/^node:/, "");
    const { builtins, standIns } = this.#platform;
    const builtin =
      builtins.includes(bare) || builtins.includes(specifier)
        ? ({ kind: "builtin", id: `node:${bare}` } as const)
        : undefined;
    if (builtin && !standIns.includes(specifier)) return builtin;
    if (bare !== specifier) throw this.#noSuchBuiltin(specifier);
    const aliased = isInPackage(directory) ? undefined : this.#resolveAlias(specifier);
    if (aliased) return aliased;

    const wanted = parsePackage(specifier);
    if (owner?.manifest.exports && owner.manifest.name === wanted.name && specifier === wanted.name + wanted.subpath) {
      const own = this.#resolveEntry(owner, wanted.subpath, isRequire);
      return own?.kind === "file" ? { ...own, isOwn: true } : own;
    }
    const installed = this.findPackage(wanted, directory);
    if (installed) return this.#resolveEntry(installed, wanted.subpath, isRequire);
    if (builtin) return builtin;
    if (NODE_MODULES.test(specifier)) throw this.#noSuchBuiltin(`node:${specifier}`);
    return { kind: "uninstalled", package: wanted };
  }

  #noSuchBuiltin(specifier: string): UserError {
    const { builtins, description, target } = this.#platform;
    const offer = target === "node" ? "" : `. These are: ${builtins.map((name) => `node:${name}`).join(", ")}`;
    return new UserError(`${specifier} is not available in ${description}${offer}`, "ImportError");
  }

  #resolveAlias(specifier: string): Resolution | undefined {
    const { paths = {}, baseUrl, pathsBasePath } = this.aliases;
    const candidates = Object.entries(paths)
      .sort(([a], [b]) => `${b}*`.indexOf("*") - `${a}*`.indexOf("*"))
      .flatMap(([pattern, targets]) => {
        const [prefix = "", suffix] = pattern.split("*");
        if (suffix === undefined) return specifier === pattern ? targets : [];
        const middle = specifier.slice(prefix.length, specifier.length - suffix.length);
        return prefix + middle + suffix === specifier ? targets.map((target) => target.split("*").join(middle)) : [];
      });
    for (const candidate of baseUrl ? [...candidates, specifier] : candidates) {
      const found = this.#resolvePath(resolve(baseUrl ?? String(pathsBasePath), candidate), false);
      if (found) return found;
    }
    return undefined;
  }

  #resolveEntry(
    { folder, manifest }: Omit<Installed, "alias">,
    subpath: string,
    isRequire: boolean,
  ): Resolution | undefined {
    if (!manifest.exports) return this.#resolvePath(folder + subpath, isRequire);
    const [target] = this.#mapped(() => mapExports(manifest, `.${subpath}`, this.#conditions(isRequire)));
    return target ? this.#resolvePath(join(folder, target), isRequire) : undefined;
  }

  #resolvePath(path: string, isRequire: boolean): Resolution | undefined {
    const file = this.#findFile(path) ?? this.#findInFolder(path, isRequire);
    if (!file) return undefined;
    const owner = isInPackage(file) ? this.#owner(dirname(file)) : undefined;
    for (const [from, to] of Object.entries(owner ? this.#browserMap(owner.manifest) : {})) {
      if (!owner || ![file, file.replace(/(\/index)?\.js$/, "")].includes(join(owner.folder, from))) continue;
      if (!to) return { kind: "empty", id: file };
      return { kind: "file", id: this.#sources.realpath(this.#findFile(join(owner.folder, to)) ?? file) };
    }
    return { kind: "file", id: this.#sources.realpath(file) };
  }

  #findFile(path: string): string | undefined {
    const extensions = isInPackage(path) ? PACKAGE_EXTENSIONS : SOURCE_EXTENSIONS;
    // TypeScript has people write `./a.js` for `./a.ts`.
    const stem = /^\.[cm]?jsx?$/.test(extname(path)) ? path.replace(/jsx?$/, "") : undefined;
    const candidates = [
      path,
      ...extensions.map((extension) => path + extension),
      ...(stem ? [`${stem}ts`, `${stem}tsx`] : []),
    ];
    return candidates.find((candidate) => this.#sources.kind(candidate) === "file");
  }

  #findInFolder(folder: string, isRequire: boolean): string | undefined {
    if (this.#sources.kind(folder) !== "directory") return undefined;
    const { browser, module, main } = this.#manifest(folder) ?? {};
    const forBrowsers = isRequire ? [browser, main, module] : [browser, module, main];
    const fields = this.#platform.target === "node" ? [main] : forBrowsers;
    const entries = [...fields.filter((field) => typeof field === "string"), "."].map((entry) => join(folder, entry));
    return entries
      .map((entry) => (entry !== folder && this.#findFile(entry)) || this.#findFile(`${entry}/index`))
      .find(Boolean);
  }

  #conditions(isRequire: boolean): { browser: boolean; require: boolean; conditions: string[] } {
    const { target, conditions } = this.#platform;
    return { browser: target === "browser", require: isRequire, conditions };
  }

  #browserMap({ browser }: Manifest): Record<string, string | false | undefined> {
    const applies = this.#platform.target === "browser" && typeof browser === "object" && !Array.isArray(browser);
    return Object.assign(Object.create(null), applies ? browser : {});
  }

  #mapped(map: () => string[] | void): string[] {
    try {
      return map() ?? [];
    } catch (error) {
      throw new UserError(messageOf(error), "ImportError");
    }
  }

  /** The package that a folder belongs to. A manifest with no name only says how its files are written. */
  #owner(directory: string): { folder: string; manifest: Manifest } | undefined {
    for (const folder of ancestors(directory)) {
      const manifest = this.#manifest(folder);
      if (manifest?.name || manifest?.imports) return { folder, manifest };
    }
    return undefined;
  }

  #manifest(folder: string): Manifest | undefined {
    const path = join(folder, "package.json");
    try {
      const text = readText(this.#sources, path);
      return text === undefined ? undefined : (JSON.parse(text) as Manifest);
    } catch (error) {
      throw new UserError(`Cannot read ${path}: ${messageOf(error)}`, "ImportError");
    }
  }
}

export function ancestors(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory || parent === "." ? [directory] : [directory, ...ancestors(parent)];
}
