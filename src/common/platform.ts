import type * as Esbuild from "esbuild-wasm";
import type { BlockingQuestion } from "./contract.ts";
import type { Files, Sources } from "./files.ts";
import type { StreamName } from "./outputs.ts";
import type { Packet } from "./rpc.ts";

/** All that the engine knows of where it runs. Paths are absolute and use forward slashes. */
export interface Platform {
  /** Picks the type library, and the `exports` condition for packages. */
  target: "node" | "browser";
  /** Such as `Node 22.1.0`. */
  description: string;
  /** On Node, its major version. */
  nodeMajor?: number;
  /** The notebook's folder. */
  directory: string;
  /** Where its tsconfig.json is, if not there. */
  configFolder?: string;
  /** What `~` stands for. */
  home: string;
  /** For cells in a docs page, its address. */
  page?: string;
  /** The address prefix of our own code, whose frames tracebacks leave out. */
  ownCode: string;
  /** The `node:` modules that exist here, without that prefix. */
  builtins: readonly string[];
  /** Those of them that only stand in for Node's. A package of that name comes first, and so does an export. */
  standIns: readonly string[];
  /** The conditions in packages' `exports` that hold here, besides the target. */
  conditions: string[];
  files: Files;
  sources: Sources;
  packages: Packages;
  shell?: Shell;
  /** Reads a file that ships with tsnb. */
  readAsset(name: string): Promise<string>;
  loadEsbuild(): Promise<Pick<typeof Esbuild, "build" | "transform">>;
  startRuntime(events: RuntimeEvents): RuntimeProcess;
}

export interface RuntimeEvents {
  packet(packet: Packet): void;
  /** Text written past the console, as by a child process. */
  raw(name: StreamName, text: string): void;
  /** Gives a promise while output is held back, for which the runtime should wait. */
  backlog(): Promise<void> | undefined;
  /** For a question that the runtime blocks on. */
  ask(question: BlockingQuestion): Promise<string>;
  exit(reason: string): void;
}

export interface RuntimeProcess {
  send(packet: Packet): void;
  /** Tells code that is too busy for packets to stop. */
  raiseStop(): void;
  /** Resolves once all raw text written so far has been reported. */
  flushed(): Promise<void>;
  kill(): void;
}

export interface Shell {
  start(command: ShellCommand, output: Pick<RuntimeEvents, "raw" | "backlog">): ShellProcess;
  /** Ends whatever commands have left running. */
  dispose(): void;
}

export interface ShellCommand {
  /** A program and its arguments, a line for the system's shell, or a script for a named one. */
  command: string | string[] | { shell: string; script: string; args: string[] };
  directory: string;
  env: Record<string, string | undefined>;
  signal: AbortSignal;
}

export interface ShellProcess {
  write(text: string): void;
  endInput(): void;
  /** The exit code, or the name of the signal that ended it. */
  exited: Promise<number | string>;
}

/** Where packages go that the notebook's own `node_modules` lacks. */
export interface Packages {
  /** They appear in this folder's `node_modules`. */
  readonly folder: string;
  /** Makes sure that the folder exists. */
  open(): Promise<void>;
  /** Resolves once no install is half done, and those that a site has brought since the last visit are in place. */
  settled(): Promise<void>;
  /** Installs all of a package or nothing. One that does not exist fails with the code `E404`. */
  install(request: PackageRequest, progress: Progress): Promise<void>;
  /** From now on, uses the set of packages with this name in place of that which the folder's notebooks share. */
  keepApart(name: string | undefined): void;
  /** All that the installed package in this folder needs, however deep, as ids such as `ms@2.1.3`. */
  dependenciesOf(folder: string): Promise<string[]>;
  /** The ids that a first install would get today, the package's own first. It installs nothing. */
  newest(request: PackageRequest, signal: AbortSignal): Promise<string[]>;
  /** Present where the runtime cannot load packages by itself, so that they are bundled. Keeps the bundles. */
  bundles?: KeyValueStore;
}

export interface PackageRequest {
  /** The name to install it under. */
  alias: string;
  name: string;
  range: string;
  /** Ids to take for its dependencies and its types, wherever they fit. */
  preferred?: string[] | undefined;
}

export interface Progress {
  signal: AbortSignal;
  /** Says what is going on, in place of what it said last. With the `share` that is done, it draws a bar. */
  show(text: string, share?: number): void;
  /** Says what is to stay, in place of that. */
  conclude(text: string): void;
  warn(text: string): void;
}

/** For work that nobody watches or stops. */
export const NO_PROGRESS: Progress = { signal: new AbortController().signal, show() {}, conclude() {}, warn() {} };

export interface KeyValueStore {
  get(key: string): Promise<unknown>;
  /** Stores all of the entries or none. */
  setMany(entries: [key: string, value: unknown][]): Promise<void>;
}
