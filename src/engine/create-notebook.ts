import type { Origin, KernelOutput } from "../common/outputs.ts";
import type { Platform } from "../common/platform.ts";
import { TypeView } from "../modules/view.ts";
import { Checker } from "../checker/checker.ts";
import { libraryLoader } from "../checker/library.ts";
import { ImplicitImports } from "./compiler/implicit-imports.ts";
import { Journal } from "./journal.ts";
import { Modules } from "./compiler/module-graph.ts";
import type { Notebook } from "./notebook.ts";
import { Outlet } from "./output/outlet.ts";
import { type Cells, serveRuntime } from "./supervision/runtime-events.ts";
import { CompilerSettings } from "./compiler/compiler-settings.ts";
import { Supervisor } from "./supervision/supervisor.ts";
import { Tracebacks } from "./errors/tracebacks.ts";

export interface Surround extends Cells {
  output(output: KernelOutput, origin: Origin): void;
}

export function createNotebook(platform: Platform, surround: Surround): Notebook {
  const runtime = new Supervisor(
    platform,
    serveRuntime(() => notebook, surround),
  );
  const tracebacks = new Tracebacks(platform.ownCode);
  const outlet = new Outlet(surround.output, (output) => tracebacks.translateOutput(output));
  const comms = new Map<string, string>();
  outlet.tap((output) => {
    if (output.kind === "comm" && output.action === "open") comms.set(output.id, output.target);
    if (output.kind === "comm" && output.action === "close") comms.delete(output.id);
  });

  const modules: Modules = new Modules(platform, tracebacks, () => checkers.forEach((each) => each.invalidate()));
  const view = new TypeView(platform, modules.watched, modules.resolver);
  const checker = new Checker(libraryLoader(platform, platform.target), view);
  const pageChecker = new Checker(libraryLoader(platform, "page"), view);
  const checkers = [checker, pageChecker];
  const settings = new CompilerSettings(platform, (options) => {
    for (const each of checkers) each.invalidate(options);
    modules.configure(options);
  });

  const notebook: Notebook = {
    ...{ platform, runtime, tracebacks, outlet, comms, modules, checker, pageChecker, settings },
    implicit: new ImplicitImports(platform.builtins, checker),
    memory: new Map(),
    captured: new Map(),
    inits: new Set(),
    journal: new Journal(),
    directory: platform.directory,
  };
  return notebook;
}
