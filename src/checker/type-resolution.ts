import ts from "typescript";
import type { FileKind } from "../common/files.ts";
import { LIBRARY_ROOT } from "./library.ts";

/** What the compiler sees of the files and packages that cells import. */
export interface ModuleView {
  kind(path: string): FileKind | undefined;
  read(path: string): string | undefined;
  realpath(path: string): string;
  fetchMissing(): Promise<void> | undefined;
  conditions: string[];
  hasBuiltin(specifier: string): boolean;
  /** The folder whose `node_modules` is searched after the importer's own. */
  packageFolder: string;
  /** The notebook's own `@types/node`. */
  findNodeTypes(): { folder: string } | undefined;
  /** The plain specifier that one like `npm:ms@2` stands for. */
  normalize(specifier: string, importer: string): string;
  /** The path of the declarations that are made up for a data file. */
  findDataTypes(specifier: string, importer: string): string | undefined;
}

type ResolveLiterals = NonNullable<ts.LanguageServiceHost["resolveModuleNameLiterals"]>;

/** Finds the types for a specifier as `tsc` would, and then in the places that only tsnb knows. */
export function createResolver(
  options: ts.CompilerOptions,
  host: ts.ModuleResolutionHost,
  view: ModuleView,
): ResolveLiterals {
  // One for each search, since a cache takes a failure for that of every folder above.
  const [nearCache, ourCache] = [0, 1].map(() => ts.createModuleResolutionCache("/", (name) => name, options));
  // The search from `~/.cache/tsnb` would go on to `~/node_modules`, which has nothing to do with the notebook.
  const isAbove = (path: string): boolean =>
    path.endsWith("/node_modules") && view.packageFolder.startsWith(path.slice(0, -"node_modules".length));
  const ourHost: ts.ModuleResolutionHost = {
    ...host,
    directoryExists: (path) => !isAbove(path) && (host.directoryExists?.(path) ?? true),
  };

  function resolve(specifier: string, importer: string, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    if (specifier === "tsnb") {
      return { resolvedFileName: `${LIBRARY_ROOT}/tsnb/runtime/api/index.d.ts`, extension: ".d.ts" };
    }
    const ofData = view.findDataTypes(specifier, importer);
    if (ofData) return { resolvedFileName: ofData, extension: ".d.ts" };
    // Code that the compiler does not read gives `any`.
    const untyped = { resolvedFileName: `${LIBRARY_ROOT}/untyped.js`, extension: ".js", isExternalLibraryImport: true };
    if (/^(?:https?|data):/.test(specifier)) return untyped;
    // Declared modules come first, so this is only for one that is newer than our declarations.
    if (specifier.startsWith("node:")) return view.hasBuiltin(specifier) ? untyped : undefined;
    // Node's declarations name some fifty modules that they declare themselves. Searching for each would slow the start.
    const isInLibrary = importer.startsWith(LIBRARY_ROOT);
    if (isInLibrary && !specifier.startsWith(".") && specifier !== "undici-types") return undefined;

    const name = view.normalize(specifier, importer);
    const near = ts.resolveModuleName(name, importer, options, host, nearCache, undefined, mode).resolvedModule;
    const isSettled = near && (!near.isExternalLibraryImport || /tsx?$/.test(near.extension));
    if (isSettled || ts.isExternalModuleNameRelative(name) || isInLibrary) return near;
    const inOurs = `${view.packageFolder}/index.ts`;
    const ours = ts.resolveModuleName(name, inOurs, options, ourHost, ourCache, undefined, mode).resolvedModule;
    return near && !ours?.resolvedFileName.includes("/@types/") ? near : ours;
  }

  return (literals, importer, _reference, _options, file) =>
    literals.map((literal) => ({
      resolvedModule: resolve(literal.text, importer, ts.getModeForUsageLocation(file, literal, options)),
    }));
}
