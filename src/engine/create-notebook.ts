import type { EngineCalls } from "../common/contract.ts";
import type { Origin, Output } from "../common/outputs.ts";
import type { Platform } from "../common/platform.ts";
import { TypeView } from "../modules/view.ts";
import { Checker } from "../types/checker.ts";
import { loadLibrary } from "../types/library.ts";
import { ImplicitImports } from "./implicit.ts";
import { Modules } from "./modules.ts";
import type { Notebook } from "./notebook.ts";
import { Outlet } from "./outlet.ts";
import { CompilerSettings } from "./settings.ts";
import { Supervisor } from "./supervisor.ts";
import { Tracebacks } from "./tracebacks.ts";

export interface Surround {
  output(output: Output, origin: Origin): void;
  /** The running cell, or else the last one. */
  latest(): { origin: Origin; signal: AbortSignal };
}

export function createNotebook(platform: Platform, surround: Surround): Notebook {
  const tracebacks = new Tracebacks(platform.ownCode);
  const outlet = new Outlet(surround.output, (output) => tracebacks.translateOutput(output));
  const runtime = new Supervisor(platform, {
    raw: (name, text) => outlet.emit({ kind: "stream", name, text }, surround.latest().origin),
    calls: serveRuntime(() => notebook, surround),
  });
  const modules: Modules = new Modules(platform, tracebacks, () => checker.invalidate());
  const view = new TypeView(platform, modules.watched, modules.resolver);
  const checker = new Checker(() => loadLibrary(platform, platform.target), view);
  const settings = new CompilerSettings(platform, (options) => {
    checker.invalidate(options);
    modules.configure(options);
  });
  const notebook: Notebook = {
    ...{ platform, tracebacks, outlet, runtime, modules, checker, settings },
    implicit: new ImplicitImports(platform.builtins, checker),
    memory: new Map(),
    awaited: new Set(),
    inits: new Set(),
    journal: [],
    directory: platform.directory,
  };
  return notebook;
}

function serveRuntime(notebook: () => Notebook, surround: Surround): EngineCalls {
  return {
    output: ({ output, origin }) => notebook().outlet.emit(output, origin),
    stray({ thrown, origin }) {
      const text = `Uncaught ${notebook().tracebacks.failure(thrown).traceback.join("\n")}\n`;
      notebook().outlet.emit({ kind: "stream", name: "stderr", text }, origin);
    },
    async resolve({ specifier, importer, isDynamic, origin }) {
      const { modules, outlet } = notebook();
      const report = (line: string): void => outlet.emit({ kind: "stream", name: "stdout", text: `${line}\n` }, origin);
      if (isDynamic) await modules.refresh();
      return modules.load(specifier, importer, { signal: surround.latest().signal, report });
    },
    async bundle({ id, evaluated }) {
      const { platform, modules } = notebook();
      const { bundlePackage } = await import("../modules/bundle.ts");
      return bundlePackage(platform, modules.resolver, id, new Set(evaluated));
    },
    file({ method, args }) {
      const { files } = notebook().platform;
      return Reflect.apply(files[method], files, args);
    },
  };
}
