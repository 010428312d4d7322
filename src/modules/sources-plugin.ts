import type { OnLoadResult, Plugin } from "esbuild-wasm";
import { messageOf } from "../common/errors.ts";
import { withSources } from "../common/files.ts";
import { dataKindOf, withAttributes, withoutAttributes } from "../common/import-attributes.ts";
import type { Platform } from "../common/platform.ts";
import { decodeText } from "../common/text.ts";
import { DataFiles } from "./data-files.ts";
import { download } from "./download.ts";
import type { Resolution, Resolver } from "./resolver.ts";
import { isUrl } from "./specifiers.ts";
import { loaderFor } from "./transform.ts";
import { wasmModule } from "./wasm.ts";
import { largeFileAt } from "./watched.ts";

export type Found = Extract<Resolution, { id: string }>;

export interface Hooks {
  /** Stands in as the importer of esbuild's `stdin`. */
  entry: string;
  /** The data files that have been read already. */
  data?: DataFiles;
  /** `found` is absent for a module that is not there. */
  resolved?(edge: { specifier: string; importer: string; isRequire: boolean }, found?: Found): void;
  /** Gives a module's code in place of its file, or leaves it to be imported where the bundle runs. */
  replace?(found: Found): string | "external" | undefined | Promise<string>;
  /** Alters a JavaScript or TypeScript file. */
  edit?(text: string, path: string): string;
}

/** Keeps esbuild from going by extensions, by which a `.mjs` file would see CommonJS defaults unlike other files do. */
const SUFFIX = "?";

/** Has esbuild read through our resolver and sources, so that it works alike in every host. */
export function sourcesPlugin({ files, sources }: Platform, resolver: Resolver, hooks: Hooks): Plugin {
  async function load(path: string): Promise<OnLoadResult> {
    const bytes = await withSources(sources, () => sources.read(path));
    if (!bytes) throw new Error(`Cannot read ${path}`);
    const loader = path.endsWith(".wasm") ? "js" : (loaderFor(path) ?? (path.endsWith(".css") ? "empty" : "js"));
    const text = path.endsWith(".wasm") ? wasmModule(bytes) : decodeText(bytes);
    return { loader, contents: loader === "json" || loader === "empty" ? text : (hooks.edit?.(text, path) ?? text) };
  }

  function codeFor(found: Found): ReturnType<Required<Hooks>["replace"]> {
    if (found.kind === "empty") return "";
    return dataKindOf(found.id) ? loadData(found.id) : hooks.replace?.(found);
  }

  async function loadData(id: string): Promise<string> {
    const place = withoutAttributes(id);
    const data = hooks.data ?? new DataFiles(files, withoutAttributes);
    const state = isUrl(place)
      ? (data.downloads.get(place) ?? (await download(place, place, {})).bytes)
      : await withSources(sources, () => largeFileAt(sources, place) ?? sources.read(place));
    if (!state) throw new Error(`Cannot read ${place}`);
    const { contents } = await data.read(id, state);
    return (await import("../data/read-data.ts")).moduleSource(contents);
  }

  return {
    name: "tsnb",
    setup(build) {
      build.onResolve({ filter: /./ }, async ({ path, importer: key, namespace, kind, with: attributes }) => {
        const tagged = withAttributes(path, attributes);
        const specifier = dataKindOf(tagged) ? tagged : path;
        // Our own API needs more of Node than a browser kernel could vouch for.
        if (key === `tsnb${SUFFIX}`) return { path: specifier, external: true };
        const importer = namespace === "source" ? key.slice(0, -SUFFIX.length) : hooks.entry;
        const isRequire = kind === "require-call";
        try {
          const found = await withSources(sources, () => resolver.resolve(specifier, importer, isRequire));
          if (found.kind === "uninstalled") throw new Error(`The package ${found.package.name} is not installed`);
          hooks.resolved?.({ specifier, importer, isRequire }, found);
          const code = await codeFor(found);
          if (code === "external" || (code === undefined && found.kind !== "file")) {
            return { path: found.id, external: true };
          }
          const suffix = found.kind === "file" ? found.suffix : undefined;
          return { path: found.id + SUFFIX, suffix, namespace: "source", pluginData: code };
        } catch (error) {
          if (kind === "import-statement") return { errors: [{ text: messageOf(error) }] };
          hooks.resolved?.({ specifier, importer, isRequire });
          // Packages often try for an optional module, so this is only an error if the code gets there.
          return {
            path: specifier,
            namespace: "absent",
            pluginData: `throw new Error(${JSON.stringify(messageOf(error))})`,
          };
        }
      });
      build.onLoad({ filter: /./ }, ({ path, pluginData }) =>
        typeof pluginData === "string" ? { contents: pluginData } : load(path.slice(0, -SUFFIX.length)),
      );
    },
  };
}
