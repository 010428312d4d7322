import type { ModuleRecord } from "../../common/contract.ts";
import { abortable } from "../../common/deferred.ts";
import { UserError } from "../../common/errors.ts";
import type { Origin, StreamName } from "../../common/outputs.ts";
import type { Progress } from "../../common/platform.ts";
import type { Report } from "../../debugger/orders.ts";
import type { Execution } from "../execution.ts";
import type { Parts } from "../notebook.ts";
import { progressLine } from "../output/progress-line.ts";
import type { SupervisorEvents } from "./supervisor.ts";

export interface Executions {
  running(): Execution | undefined;
  /** The running cell, or else the last one. */
  latest(): Execution | undefined;
}

const STUCK =
  "The code has not stopped. It is where tsnb cannot reach: in a regular expression, WebAssembly, a package, `eval` or a blocking call.\n" +
  "Stop again to replace the runtime. That keeps imports, types, functions and classes, but loses variables.\n";

/** What the engine does for its runtime. */
export function serveRuntime(
  notebook: () => Parts<"platform" | "compiler" | "outlet" | "tracebacks" | "debugger" | "stale">,
  cells: Executions,
): SupervisorEvents {
  const write = (name: StreamName, text: string, origin: Origin = cells.latest()?.run.origin ?? ""): void =>
    notebook().outlet.emit({ kind: "stream", name, text }, origin);
  // A signal that has aborted is not passed on: the recovery after that stop must still be able to import.
  const signal = (): AbortSignal => {
    const running = cells.running()?.signal;
    return running && !running.aborted ? running : new AbortController().signal;
  };
  const progressFor = (origin: Origin): Progress =>
    progressLine({ signal: signal(), emit: (output) => notebook().outlet.emit(output, origin) });

  return {
    raw: write,
    backlog: () => notebook().outlet.backlog(),
    lost: (reason) => notebook().debugger.adapter?.noteLoss(reason),
    stuck: () => write("stderr", STUCK),
    calls: {
      output: ({ output, origin }) => notebook().outlet.emit(output, origin),
      stray({ thrown, origin }) {
        write("stderr", `Uncaught ${notebook().tracebacks.failure(thrown).traceback.join("\n")}\n`, origin);
      },
      moved: (widget) => notebook().stale.widgets.noteMove(widget),
      loaded: ({ name, address }) => notebook().tracebacks.alias(address, name),
      debugged: (report) => notebook().debugger.adapter?.receive(report as Report),
      async ask(question) {
        if ("waits" in question) return notebook().debugger.adapter?.line.take(question.after, question.waits) ?? "[]";
        const { run, prompt, password } = question;
        const execution = cells.running();
        if (execution?.run.id !== run) {
          throw new UserError("Only a cell that is still running can ask for input", "InputError");
        }
        return execution.ask({ prompt, password });
      },
      async resolve({ specifier, importer, isDynamic, origin }) {
        const { modules } = notebook().compiler;
        if (isDynamic) await modules.refresh();
        const progress = progressFor(origin);
        const prepared = isDynamic ? modules.data.ids() : undefined;
        const load = (): Promise<ModuleRecord> =>
          abortable(modules.load(specifier, importer, progress), progress.signal);
        let record = await load();
        if (!isDynamic && notebook().debugger.adapter?.needsHooks(record)) {
          modules.forget(record.id);
          record = await load();
        }
        modules.outdated.delete(record.id);
        if (record.kind === "local" || record.kind === "data") await cells.running()?.recorder.noteModule(record.id);
        // For `import(name)`. The warnings of a file that the code names in a literal were given before it ran.
        const warnings = prepared?.includes(record.id) === false ? modules.data.get(record.id)?.warnings : [];
        for (const warning of warnings ?? []) progress.warn(warning);
        return record;
      },
      data: ({ id, version, batch, origin }) =>
        notebook().compiler.modules.data.partOf(id, version, batch, () => progressFor(origin)),
      async bundle({ id, evaluated }) {
        const { platform, compiler } = notebook();
        const { bundlePackage } = await import("../../modules/package-bundle.ts");
        return bundlePackage(platform, compiler.modules.resolver, id, new Set(evaluated));
      },
      file({ method, args }) {
        const { files } = notebook().platform;
        return Reflect.apply(files[method], files, args);
      },
    },
  };
}
