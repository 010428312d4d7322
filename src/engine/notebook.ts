import type { Platform } from "../common/platform.ts";
import type { Debugger } from "../debugger/debugger.ts";
import type { NotebookState } from "../state/notebook-state.ts";
import type { Compiler } from "./compiler/compiler.ts";
import type { Tracebacks } from "./errors/tracebacks.ts";
import type { Outlet } from "./output/outlet.ts";
import type { Staleness } from "./stale/staleness.ts";
import type { Supervisor } from "./supervision/supervisor.ts";

/** What lasts from cell to cell. A function names the parts that it needs, as in `Parts<"state" | "runtime">`. */
export interface Notebook {
  readonly platform: Platform;
  readonly state: NotebookState;
  readonly compiler: Compiler;
  readonly runtime: Supervisor;
  readonly outlet: Outlet;
  readonly tracebacks: Tracebacks;
  readonly debugger: Debugger;
  readonly stale: Staleness;
}

export type Parts<Name extends keyof Notebook> = Pick<Notebook, Name>;
