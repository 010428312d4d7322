import ts from "typescript";
import { tagDataImports } from "../cell/specifier-literals.ts";
import { withOnlyCarriers } from "./ambient-cells.ts";
import { type Library, LIBRARY_ROOT } from "./library.ts";
import { adaptNodeTypes } from "./node-types.ts";
import { FIXED_OPTIONS } from "./options.ts";
import { createResolver, type ModuleView } from "./type-resolution.ts";
import { bindSourceFile, type BoundCell } from "./bind.ts";

/** Files parsed for earlier programs, which the next one takes over where their text is the same. */
export type ParsedFiles = Map<string, ts.SourceFile>;

/**
 * Our own declarations, which every checker of this process shares, with and without their documentation. Reading them
 * is most of a start, and `tsnb run docs` starts an engine for each page.
 */
const libraryFiles = { bare: new Map() as ParsedFiles, documented: new Map() as ParsedFiles };

export interface ServiceSetup {
  modules: ModuleView;
  library: Library;
  options: ts.CompilerOptions;
  roots: BoundCell[];
  /** Those of them whose ambient declarations count. */
  carriers: BoundCell[];
  /** The texts of the user's own declaration files, by path. */
  declarations: ReadonlyMap<string, string>;
  parsed: ParsedFiles;
  /** Whether the library is the one with documentation. */
  isDocumented: boolean;
  /** Whether the documentation in other files is parsed. */
  readsComments: boolean;
  /** A root whose imports stand in for those of cells that are no roots. */
  hub: ts.SourceFile | undefined;
  /** After this much time spent on new files, it throws `OutOfTime`. What it has parsed by then is kept. */
  parsingMs: number;
  /** A cell to answer for besides the roots. */
  guest(): BoundCell | undefined;
}

export class OutOfTime extends Error {}

/** A language service over one unchanging program. */
export function createService({
  library,
  options,
  roots,
  carriers,
  declarations,
  parsed,
  guest,
  modules,
  isDocumented,
  readsComments,
  hub,
  parsingMs,
}: ServiceSetup): ts.LanguageService {
  const cells = new Map(roots.map(({ tree }) => [tree.fileName, tree]));
  const ownNodeTypes = library.node && modules.findNodeTypes();
  const read = (path: string): string | undefined => {
    // Every `/// <reference types="node" />` leads here, so that no second copy comes in.
    if (ownNodeTypes && path === `${LIBRARY_ROOT}/@types/node/index.d.ts`) return "";
    const text = isLibrary(path)
      ? library.files.get(path)
      : (cells.get(path)?.text ?? declarations.get(path) ?? modules.read(path));
    return text && adaptNodeTypes(path, text);
  };
  const libraryRoots = ownNodeTypes ? [`${ownNodeTypes.folder}/index.d.ts`, ...library.roots] : library.roots;
  const files = {
    readFile: read,
    fileExists: (path: string) => (isLibrary(path) ? library.files.has(path) : modules.kind(path) === "file"),
    directoryExists: (path: string) => isLibrary(path) || modules.kind(path) === "directory",
    realpath: (path: string) => (isLibrary(path) ? path : modules.realpath(path)),
  };
  const settings: ts.CompilerOptions = {
    // Lets a cell with a pragma have JSX, and unlike the other modes imports nothing by itself.
    jsx: ts.JsxEmit.Preserve,
    ...options,
    ...FIXED_OPTIONS,
    lib: library.lib,
    types: [],
    customConditions: modules.conditions,
    typeRoots: [`${LIBRARY_ROOT}/@types`],
  };
  const host: ts.LanguageServiceHost = {
    getProjectVersion: () => "fixed",
    getCompilationSettings: () => settings,
    getScriptFileNames: () => [...libraryRoots, ...declarations.keys(), ...cells.keys()],
    getScriptVersion: () => "",
    getScriptSnapshot(path) {
      const text = read(path);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
    getCurrentDirectory: () => "/",
    getDefaultLibFileName: () => `${LIBRARY_ROOT}/lib.d.ts`,
    // In JavaScript files, types are in the documentation.
    jsDocParsingMode: readsComments ? ts.JSDocParsingMode.ParseAll : ts.JSDocParsingMode.ParseForTypeInfo,
    useCaseSensitiveFileNames: () => true,
    ...files,
    resolveModuleNameLiterals: createResolver(settings, files, modules),
  };

  const shared = libraryFiles[isDocumented ? "documented" : "bare"];
  const service = ts.createLanguageService(host, createRegistry({ cells, parsed, shared }, settings, parsingMs));
  const program = withOnlyCarriers(roots, carriers, () => programOf(service));
  const { getSourceFile } = program;
  program.getSourceFile = (name) => (guest()?.tree.fileName === name ? guest()?.tree : getSourceFile(name));
  if (hub) {
    const internal = program as ts.Program & { getResolvedModule(file: ts.SourceFile, ...rest: unknown[]): unknown };
    const { getResolvedModule } = internal;
    internal.getResolvedModule = (file, ...rest) =>
      getResolvedModule(getSourceFile(file.fileName) ? file : hub, ...rest);
  }
  return service;
}

export function programOf(service: ts.LanguageService): ts.Program {
  const program = service.getProgram();
  if (!program) throw new Error("The language service has no program");
  return program;
}

function isLibrary(path: string): boolean {
  return `${path}/`.startsWith(`${LIBRARY_ROOT}/`);
}

/** Hands out the very files that cells were bound in, where the usual registry would parse copies. */
function createRegistry(
  { cells, parsed, shared }: Record<"cells" | "parsed" | "shared", ParsedFiles>,
  options: ts.CompilerOptions,
  parsingMs: number,
): ts.DocumentRegistry {
  let spent = 0;
  const acquire: ts.DocumentRegistry["acquireDocumentWithKey"] = (
    name,
    _path,
    _host,
    _key,
    snapshot,
    _v,
    kind,
    how,
  ) => {
    const text = snapshot.getText(0, snapshot.getLength());
    const known = cells.get(name) ?? parsed.get(name);
    if (known?.text === text) return known;
    const common = shared.get(name);
    if (common?.text === text) {
      parsed.set(name, common);
      return common;
    }
    if (spent > parsingMs) throw new OutOfTime();
    const start = performance.now();
    const parsing = typeof how === "object" ? { ...how } : { languageVersion: ts.ScriptTarget.Latest };
    // A shared file must be the same whichever checker reads it first.
    if (isLibrary(name)) parsing.jsDocParsingMode = ts.JSDocParsingMode.ParseAll;
    const file = ts.createLanguageServiceSourceFile(name, snapshot, parsing, "", false, kind);
    // The checker would bind all files in one go.
    if (file.isDeclarationFile) bindSourceFile(file, options);
    else tagDataImports(file);
    parsed.set(name, file);
    if (isLibrary(name)) shared.set(name, file);
    spent += performance.now() - start;
    return file;
  };
  return { ...ts.createDocumentRegistry(true), acquireDocumentWithKey: acquire };
}
