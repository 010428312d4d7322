import ts from "typescript";
import { UserError } from "../common/errors.ts";
import { readText, type Sources } from "../common/files.ts";
import { DEFAULT_OPTIONS, FIXED_OPTIONS, HOST_OPTIONS } from "./options.ts";
import { type Problem, toProblem } from "./problems.ts";

export interface Tsconfig {
  options: ts.CompilerOptions;
  /** The files that it names, and those that `readDirectory` found for it. */
  included: string[];
  /** Every file that was looked for, with its text, to tell when to read again. */
  texts: Map<string, string | undefined>;
  faults: { path: string; text: string; problem: Problem }[];
}

/** Cells are the inputs, so it is no fault that the file lists none. */
const NO_INPUTS = new Set([18002, 18003]);

export function readTsconfig(
  sources: Sources,
  directory: string,
  readDirectory: ts.ParseConfigHost["readDirectory"] = () => [],
): Tsconfig {
  const texts: Tsconfig["texts"] = new Map();
  const readFile = (path: string): string | undefined => texts.set(path, readText(sources, path)).get(path);
  const path = `${directory.replace(/\/$/, "")}/tsconfig.json`;
  const text = readFile(path);
  if (text === undefined) return { options: {}, included: [], texts, faults: [] };

  const fileExists = (path: string): boolean => readFile(path) !== undefined;
  const host = { readFile, fileExists, readDirectory, useCaseSensitiveFileNames: true };
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    ts.parseJsonText(path, text),
    host,
    directory,
    undefined,
    path,
  );
  const faults = ts
    .getConfigFileParsingDiagnostics(parsed)
    .filter(({ code }) => !NO_INPUTS.has(code))
    .map((fault) => {
      // The error for an `"extends"` that names a missing file has no position, so it is put at that key.
      const placed = fault.file ? fault : { ...fault, start: Math.max(0, text.indexOf('"extends"')), length: 9 };
      return { path: fault.file?.fileName ?? path, text: fault.file?.text ?? text, problem: toProblem(placed) };
    });
  return { options: parsed.options, included: parsed.fileNames, texts, faults };
}

/** Reads `key=value`, where the value is JSON or a bare word. */
export function parseSetting(setting: string, directory: string): ts.CompilerOptions {
  const [, key, text = ""] = /^(\w+)=(.*)$/s.exec(setting) ?? [];
  if (!key) throw new UserError(`"${setting}" is not of the form key=value`, "UsageError");
  if (isFixed(key)) throw new UserError(`"${key}" follows from how cells are run, and cannot be set`);
  const { config, error } = ts.parseConfigFileTextToJson("", `{"value": ${text}}`);
  const value: unknown = error ? text : config.value;
  const { options, errors } = ts.convertCompilerOptionsFromJson({ [key]: value }, directory);
  if (errors[0]) throw new UserError(toProblem(errors[0]).message);
  return options.paths ? { ...options, pathsBasePath: directory } : options;
}

export function combineOptions(...layers: ts.CompilerOptions[]): ts.CompilerOptions {
  const given = layers.flatMap(Object.entries).filter(([key, value]) => value !== undefined && !isFixed(key));
  const options: ts.CompilerOptions = Object.fromEntries(given);
  // With `"jsx": "preserve"` the tags would stay in the emitted code, which could not run.
  if (options.jsx === ts.JsxEmit.Preserve || options.jsx === ts.JsxEmit.ReactNative) options.jsx = ts.JsxEmit.ReactJSX;
  // Whoever asks for `strict` by name gets all of it.
  return "strict" in options ? options : { ...DEFAULT_OPTIONS, ...options };
}

/** The options as a tsconfig.json would spell them. */
export function spellOptions(options: ts.CompilerOptions): Record<string, unknown> {
  const jsx = options.jsx && ts.JsxEmit[options.jsx].replace("JSX", "-jsx").toLowerCase();
  return { ...options, jsx, configFilePath: undefined, pathsBasePath: undefined };
}

function isFixed(key: string): boolean {
  return Object.hasOwn(FIXED_OPTIONS, key) || HOST_OPTIONS.includes(key);
}
