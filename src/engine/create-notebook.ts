import type { KernelOutput, Origin } from "../common/outputs.ts";
import type { Platform } from "../common/platform.ts";
import { Debugger } from "../debugger/debugger.ts";
import { NotebookState } from "../state/notebook-state.ts";
import { createCompiler } from "./compiler/compiler.ts";
import { debugTargetFor } from "./debug-target.ts";
import { Layout } from "./document/lay-out.ts";
import { Tracebacks } from "./errors/tracebacks.ts";
import type { Notebook } from "./notebook.ts";
import { Outlet } from "./output/outlet.ts";
import { StaleCells } from "./stale/stale-cells.ts";
import { type Executions, serveRuntime } from "./supervision/runtime-events.ts";
import { Supervisor } from "./supervision/supervisor.ts";

export function createNotebook(
  platform: Platform,
  output: (output: KernelOutput, origin: Origin) => void,
  executions: Executions,
): { notebook: Notebook; layout: Layout } {
  // First, so that the runtime starts while the compiler does.
  const runtime = new Supervisor(
    platform,
    serveRuntime(() => notebook, executions),
  );
  const state = new NotebookState(platform.directory);
  const tracebacks = new Tracebacks(platform.ownCode);
  const outlet = new Outlet(output, (raw) => tracebacks.translateOutput(raw));
  outlet.tap((event) => void (event.kind === "comm" && runtime.noteComm(event)));
  const debug: Debugger = new Debugger(() => debugTargetFor(notebook, () => executions.running() !== undefined));
  const compiler = createCompiler(platform, state, tracebacks, debug);
  compiler.modules.versions.onMove = () => {
    for (const checker of [compiler.checker, compiler.pageChecker]) checker.invalidate();
    // Not awaited: `tsnb check` has no runtime to answer.
    runtime.configure({ packageFolder: platform.packages.folder }).catch(() => {});
  };
  const layout = new Layout({ platform, state, compiler });
  const stale = new StaleCells(
    { platform, state, compiler, runtime },
    layout,
    () => executions.running() !== undefined,
  );
  const notebook: Notebook = {
    platform,
    state,
    runtime,
    tracebacks,
    outlet,
    debugger: debug,
    compiler,
    stale,
  };
  return { notebook, layout };
}
