/** What the engine and the runtime may ask of each other. */
import type { Files } from "./files.ts";
import type { CommEvent, Origin, KernelOutput, Shown } from "./outputs.ts";
import type { ViewReply, ViewRequest } from "./views.ts";

/** The source of one async function, and the name under which it shows in stack traces. */
export interface Script {
  name: string;
  code: string;
  /** The path or address that its imports are relative to. */
  location: string;
  /** Where the packages that it mentions are, since `import.meta.resolve` cannot wait. A key with `/` last is a folder. */
  packagePaths?: Record<string, string>;
  /** A `DebugMap` of the debugger's, if it has hooks. */
  debug?: unknown;
}

/** One execution of a cell, which may take several scripts. */
export interface RunInfo {
  id: number;
  origin: Origin;
  /** The front end's id of the cell, which stays the same when it is run again. */
  cell?: string;
  /** Whose outputs are gone by now: the cell's own id, or with no id its text, and then the ids of deleted cells. */
  replaces?: string[];
  /** Whether a person is there to answer and to listen. */
  isInteractive: boolean;
  /** Whether the widgets that it makes start where a person left those of the cell's last run. */
  keepsWidgets?: boolean;
}

export interface Question {
  prompt: string;
  password: boolean;
}

export const NO_INPUT = "This front end takes no input: it sent allow_stdin as false";

export interface CellQuestion extends Question {
  /** The id of the run that asks. */
  run: number;
}

/** What a runtime blocks on: an answer from the person, or the debugger's orders as JSON. Without `waits`, those so far. */
export type BlockingQuestion = CellQuestion | { after: number; waits: boolean };

/** How a script in the page reaches the runtime: by a broadcast channel, or by a Jupyter server's id for the kernel. */
export interface PageAddress {
  channel?: string;
  kernel?: string;
}

/** A thrown value as the runtime describes it. Positions in `text` are still those of compiled scripts. */
export interface Thrown {
  name: string;
  message: string;
  text: string;
}

export interface ScriptRequest {
  run: RunInfo;
  script: Script;
  /** The `let` and `var` variables that it declares, whose assignments are to be told from now on. */
  variables?: string[];
  /** Whether its result becomes `_`. */
  keepsResult?: boolean;
  watch?: ObjectWatch | undefined;
}

/** The objects that one cell made for one name are a group. This says which a script can reach. */
export interface ObjectWatch {
  /** The variables that it may read, each with the group of its value. */
  read: [name: string, group: string][];
  groups: string[];
  declared: string[];
  /** The classes and enums that it makes, for `findAltered`. */
  classes: string[];
  /** With a variable's name after it, this is the key of a group that the script makes. */
  prefix: string;
}

export interface ObjectGroup {
  key: string;
  /** The other groups that its objects refer to. */
  holds: string[];
  fingerprint: number;
  /** Whether it has more in it than was seen, as a private field or a huge array does. */
  isHidden: boolean;
  hasCode: boolean;
  /** Whether a group that was made has the very objects that it had before. */
  isKept: boolean;
}

export interface ObjectReport {
  /** The variables that were declared or assigned. One with a primitive has no group. */
  values: { name: string; group?: string; fingerprint: number }[];
  made: ObjectGroup[];
  changed: ObjectGroup[];
  /** The groups of variables that were too large to be looked at in full. */
  unseen: string[];
}

export interface TouchedFiles {
  read: string[];
  /** Those that it depends on without having read them, as after `stat` or `appendFile`. */
  probed: string[];
  /** Also those that it removed. */
  written: string[];
}

/** Two equal positions of a widget mean the same value. */
export interface WidgetPosition {
  id: string;
  position: string;
}

export interface WidgetRead extends WidgetPosition {
  name: string | undefined;
}

export interface Outcome {
  /** The variables whose initialisers ran. */
  defined: string[];
  /** The `let` and `var` variables that got other values while it ran, and between the script before and it. */
  assigned: string[];
  assignedEarlier: string[];
  /** Absent if no watch was asked for, or if it failed. */
  objects: ObjectReport | undefined;
  files: TouchedFiles;
  widgets: WidgetRead[];
  result: Shown | undefined;
  isResultObject: boolean;
  thrown: Thrown | undefined;
  /** The working directory, which the code may have changed. */
  directory: string;
}

/** One `import` or `export … from` statement. */
export interface Link {
  specifier: string;
  /** `imported` is `*` for the whole module. So is `as`, for `export *`. */
  names: { imported: string; as: string; into: "notebook" | "script" | "exports" }[];
}

/** How the runtime is to get hold of a module. */
export type ModuleRecord =
  | { kind: "builtin"; id: string }
  | { kind: "native"; id: string }
  /** The script's name changes whenever the module must be evaluated anew. Each `suffix`, as `?v=2`, is an instance. */
  | { kind: "local"; id: string; script: Script; suffix?: string | undefined }
  /** `id` is a file of a package, which the bundle evaluates. */
  | { kind: "bundled"; id: string }
  /** A file that is imported as data. `version` changes with it. */
  | { kind: "data"; id: string; version: number };

/** Rows in batches of columns, which cross from one thread to another many times as fast as objects do. */
export interface Table {
  length: number;
  names: string[];
  /** As TypeScript spells it. */
  rowType: string;
  batches: Batch[];
}

export interface Batch {
  length: number;
  /** For JSON Lines, an array of the rows. The columns then replace members of those. */
  json?: string;
  columns: PackedCells[];
}

export type NumberKind = "number" | "boolean" | "Date";

export type PackedCells =
  /** NaN is a gap. A date is its milliseconds, divided by `unit`. */
  | { kind: NumberKind; unit: number; values: Float64Array | Float32Array | Int16Array | Int8Array }
  /** The cells end to end, or the different ones, with `codes` for which each row has. An empty one is a gap. */
  | { kind: "string"; text: string; lengths: Uint32Array | Uint8Array; codes?: Uint8Array }
  | { kind: "any"; values: unknown[] };

export interface JsonText {
  json: string;
  type: string;
}

export type DataContents = string | Uint8Array | JsonText | Table;

/** One of a table's `count` batches, or none if it is empty. */
export interface TablePart {
  names: string[];
  count: number;
  batch: Batch | undefined;
}

export type DataPart = Exclude<DataContents, Table> | TablePart;

export interface Settings {
  env?: Record<string, string>;
  directory?: string;
  args?: string[];
  /** Where `require` finds the packages that tsnb has installed. */
  packageFolder?: string;
}

/** What is stored beside a cached value. */
export interface CacheEntry {
  format: number;
  /** Empty for the default store, `/name` for `cache.open(name)`, and `%%cache` for cells. */
  store: string;
  key: string;
  /** Milliseconds since 1970. */
  created: number;
  size: number;
  version?: string | number;
  ttl?: number;
  /** For a cell, the files that it read, and the working directory then. */
  read?: { directory: string; files: FileRead[] };
  /** For a cell, a digest of the inputs that its key leaves out. */
  context?: string;
}

/** A look at a file, and a digest of what it showed. `url` is for a file beside a docs page. */
export interface FileRead {
  kind: "bytes" | "names" | "tree" | "size" | "stat" | "url";
  path: string;
  digest: string;
}

/** Where the runtime finds a value. */
export interface ValueSource {
  name: string;
  /** `properties` are those of a function or class. `exports` leaves out functions, whose source is known. */
  kind:
    "variable" | "properties" | "exports" | "package" | "builtin" | "global" | "environment" | "arguments" | "result";
}

/** A local module that a cached cell may call, and the script that its file gives now. */
export interface CachedModule {
  instance: string;
  label: string;
  scriptName: string;
}

export interface CachedCell {
  run: RunInfo;
  variables: { name: string; writable: boolean }[];
  /** Its functions and classes, which a hit would declare anew. */
  code: string[];
  /** Its import statements alone. They run first, since what they give is compared too. */
  importScript: Script | undefined;
  /** The values that its key is made from. All that follows goes into the entry's `context`. */
  inputs: ValueSource[];
  imports: ValueSource[];
  modules: CachedModule[];
  /** Names and versions, by folder. */
  packages: Record<string, string>;
  globals: string[];
  folders: string[];
  keepsResult: boolean;
  mayHaveResult: boolean;
  codeDigest: string;
  /** Finds an entry whose key was made from source alone. Present where the source does fix all that the cell reads. */
  sourceOnlyDigest: string | undefined;
  /** The files that the code names, whose times stand for their contents in such an entry. */
  namedPaths: string[];
}

/** On a hit, the names that were restored. Or why the cell cannot be cached at all. */
export type CellLookup = { restored: string[] | undefined } | { obstacle: string };

/** What went wrong outside any cell. */
export interface LateFailures {
  /** The origins of the errors that nothing caught. */
  uncaught: Origin[];
  failure?: string | undefined;
}

/** How long `finish` waits for timers, which may never end. */
export const TIMERS_MS = 2000;

export interface RuntimeCalls {
  /** For a run with no more cells: lets what they have started come to an end. */
  finish(none: undefined): Promise<LateFailures>;
  /** After a miss, the runtime notes the files that are read until the cell is stored or abandoned. */
  lookUpCell(cell: CachedCell): Promise<CellLookup>;
  storeCell(request: { run: RunInfo; hasResult: boolean }): Promise<void>;
  abandonCell(none: undefined): void;
  listCache(none: undefined): Promise<CacheEntry[]>;
  clearCache(none: undefined): Promise<void>;
  run(request: ScriptRequest): Promise<Outcome>;
  /** Is answered as soon as the runtime is free. */
  stop(none: undefined): void;
  comm(message: { event: CommEvent; origin: Origin }): void;
  askView(request: ViewRequest): Promise<ViewReply>;
  valuesAsSource(sources: ValueSource[]): Promise<string>;
  set(variable: { name: string; value: unknown }): void;
  get(name: string): unknown;
  hasGlobal(name: string): boolean;
  /** Those of some classes and enums that are no longer as they were made. */
  findAltered(names: string[]): string[];
  takeAssigned(none: undefined): string[];
  forget(names: string[]): void;
  configure(settings: Settings): void;
  environment(none: undefined): Record<string, string | undefined>;
  /** An `Order` of the debugger's. */
  debug(order: unknown): void;
  collectTests(collecting: boolean): void;
  runTests(run: RunInfo): Promise<{ passed: number; failed: number }>;
}

export type FileCall = { [K in keyof Files]: { method: K; args: Parameters<Files[K]> } }[keyof Files];

export interface EngineCalls {
  output(event: { origin: Origin; output: KernelOutput }): void;
  /** An error that nothing caught, or a rejection that nothing handled. */
  stray(event: { origin: Origin; thrown: Thrown }): void;
  /** A widget was made, or has changed other than by a running cell. */
  moved(widget: WidgetPosition): void;
  /** Stack traces will have this address in place of the script's name. */
  loaded(script: { name: string; address: string }): void;
  resolve(request: { specifier: string; importer: string; isDynamic: boolean; origin: Origin }): Promise<ModuleRecord>;
  /** A package's file with all that it needs, less the files that are `evaluated` already. */
  bundle(request: { id: string; evaluated: string[] }): Promise<Script>;
  /** Of a table, only the batch with that number. */
  data(request: { id: string; version: number; batch: number; origin: Origin }): DataPart;
  /** A `Report` of the debugger's. */
  debugged(report: unknown): void;
  ask(question: BlockingQuestion): Promise<string>;
  file(call: FileCall): Promise<unknown>;
}
