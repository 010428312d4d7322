import type { Captured } from "../emit/rewrite.ts";
import type { Question, RunInfo } from "../common/contract.ts";
import type { KernelOutput, Shown } from "../common/outputs.ts";
import type { Platform } from "../common/platform.ts";
import type { Checker } from "../checker/checker.ts";
import type { Scope } from "../checker/bind.ts";
import type { Source } from "./errors/failure.ts";
import type { ImplicitImports } from "./compiler/implicit-imports.ts";
import type { Entry, Journal } from "./journal.ts";
import type { Memory, Part } from "./memory.ts";
import type { Modules } from "./compiler/module-graph.ts";
import type { Outlet } from "./output/outlet.ts";
import type { CompilerSettings } from "./compiler/compiler-settings.ts";
import type { Supervisor } from "./supervision/supervisor.ts";
import type { Tracebacks } from "./errors/tracebacks.ts";

/** What lasts from cell to cell. */
export interface Notebook {
  readonly platform: Platform;
  readonly memory: Memory;
  readonly captured: Captured;
  /** The functions that `%init` calls before each cell. */
  readonly inits: Set<string>;
  readonly journal: Journal;
  readonly settings: CompilerSettings;
  readonly checker: Checker;
  /** Knows the DOM, for `%wasm` cells. */
  readonly pageChecker: Checker;
  readonly implicit: ImplicitImports;
  readonly modules: Modules;
  readonly runtime: Supervisor;
  /** The targets of the comms that are open, by id. */
  readonly comms: Map<string, string>;
  readonly outlet: Outlet;
  readonly tracebacks: Tracebacks;
  /** The working directory. */
  directory: string;
}

/** What lasts for one cell. A command that changes how the rest of the cell runs passes on an altered copy. */
export interface Execution {
  readonly notebook: Notebook;
  readonly cell: Source;
  readonly run: RunInfo;
  readonly signal: AbortSignal;
  readonly steps: Entry["steps"];
  /** The offset from which declarations are local. */
  readonly localFrom?: number;
  /** Whether the local code is for the page. */
  readonly inPage?: boolean;
  /** How the next shell command asks for input. */
  readonly shellInput?: "text" | "password";
  /** Runs checked code, in place of the usual way. */
  readonly runPart?: (execution: Execution, part: Part) => Promise<Shown | undefined>;
  emit(output: KernelOutput): void;
  /** Both end the line. */
  print(text: string): void;
  warn(text: string): void;
  ask(question: Question, withdrawn?: AbortSignal): Promise<string>;
}

export function scopeOf({ memory, implicit }: Notebook): Scope {
  return { lookup: (name) => memory.get(name) ?? implicit.get(name) };
}

/** In the page, `root` and `signal` are the cell's own, and the kernel's API is out of reach. */
export function pageScope(outer: Scope): Scope {
  const lookup: Scope["lookup"] = (name) => {
    const binding = name === "root" || name === "signal" ? undefined : outer.lookup(name);
    return binding?.implies?.specifier === "tsnb" ? undefined : binding;
  };
  return { ...outer, lookup };
}
