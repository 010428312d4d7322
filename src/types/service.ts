import ts from "typescript";
import { type Library, LIBRARY_ROOT } from "./library.ts";
import { FIXED_OPTIONS } from "./options.ts";
import type { Unit } from "./unit.ts";

/** Files parsed for earlier programs, which the next one takes over where their text is the same. */
export type ParsedFiles = Map<string, ts.SourceFile>;

export interface ServiceSetup {
  library: Library;
  options: ts.CompilerOptions;
  roots: Unit[];
  parsed: ParsedFiles;
  /** A unit to answer for besides the roots. */
  guest(): Unit | undefined;
}

/** A language service over one unchanging program. */
export function createService({ library, options, roots, parsed, guest }: ServiceSetup): ts.LanguageService {
  const cells = new Map(roots.map(({ file }) => [file.fileName, file]));
  const read = (path: string): string | undefined => cells.get(path)?.text ?? library.files.get(path);
  const settings: ts.CompilerOptions = {
    ...options,
    ...FIXED_OPTIONS,
    lib: library.lib,
    types: [],
    typeRoots: [`${LIBRARY_ROOT}/@types`],
  };
  const host: ts.LanguageServiceHost = {
    getProjectVersion: () => "fixed",
    getCompilationSettings: () => settings,
    getScriptFileNames: () => [...library.roots, ...cells.keys()],
    getScriptVersion: () => "",
    getScriptSnapshot(path) {
      const text = read(path);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
    getCurrentDirectory: () => "/",
    getDefaultLibFileName: () => `${LIBRARY_ROOT}/lib.d.ts`,
    useCaseSensitiveFileNames: () => true,
    readFile: read,
    fileExists: (path) => read(path) !== undefined,
  };

  const service = ts.createLanguageService(host, createRegistry(cells, parsed));
  const program = programOf(service);
  const { getSourceFile } = program;
  program.getSourceFile = (name) => (guest()?.file.fileName === name ? guest()?.file : getSourceFile(name));
  return service;
}

export function programOf(service: ts.LanguageService): ts.Program {
  const program = service.getProgram();
  if (!program) throw new Error("The language service has no program");
  return program;
}

/** Hands out the very files that cells were bound in, where the usual registry would parse copies. */
function createRegistry(cells: ParsedFiles, parsed: ParsedFiles): ts.DocumentRegistry {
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
    const known = cells.get(name) ?? parsed.get(name);
    if (known?.text === snapshot.getText(0, snapshot.getLength())) return known;
    const file = ts.createLanguageServiceSourceFile(name, snapshot, how ?? ts.ScriptTarget.Latest, "", false, kind);
    parsed.set(name, file);
    return file;
  };
  return { ...ts.createDocumentRegistry(true), acquireDocumentWithKey: acquire };
}
