import type ts from "typescript";
import type { RunInfo } from "../common/contract.ts";
import type { Output } from "../common/outputs.ts";
import type { Platform } from "../common/platform.ts";
import type { Checker } from "../types/checker.ts";
import type { Source } from "./failure.ts";
import type { Memory } from "./memory.ts";
import type { Supervisor } from "./supervisor.ts";
import type { Tracebacks } from "./tracebacks.ts";

/** What lasts from cell to cell. */
export interface Notebook {
  readonly platform: Platform;
  readonly memory: Memory;
  /** Names that functions use, though no cell had declared them then. */
  readonly awaited: Set<string>;
  readonly checker: Checker;
  readonly runtime: Supervisor;
  readonly tracebacks: Tracebacks;
  options: ts.CompilerOptions;
  directory: string;
}

/** What lasts for one cell. */
export interface Execution {
  readonly notebook: Notebook;
  readonly cell: Source;
  readonly run: RunInfo;
  emit(output: Output): void;
}
