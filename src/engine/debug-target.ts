import { messageOf } from "../common/errors.ts";
import { decodeText } from "../common/text.ts";
import type { DebugTarget } from "../debugger/target.ts";
import type { Notebook } from "./notebook.ts";
import { compileCopy } from "./run/compile-script.ts";
import { sectionsOf, split } from "./run/read-cell.ts";

export function debugTargetFor(notebook: Notebook, isRunning: () => boolean): DebugTarget {
  const { platform, state, compiler, runtime, tracebacks } = notebook;
  return {
    isRunning,
    // A runtime that is lost takes no calls until the next cell has replaced it.
    send: (order) =>
      void runtime
        .call("debug", order)
        .catch((error: unknown) => notebook.debugger.adapter?.line.abandon(messageOf(error))),
    readCell(text) {
      const cell = split(notebook, text);
      const [first, second] = sectionsOf(cell);
      return { code: cell.code, pageStart: second?.role === "page" ? (first?.text.length ?? 0) : Infinity };
    },
    cellsRun: () => tracebacks.sources(),
    versions: () => state.names.versions(),
    isHeld: (name) => state.captures.isHeld(name),
    wasAssigned: (name) => state.names.slot(name, "value").assignment !== undefined,
    compileCopy: (version, text, addHooks) => compileCopy(notebook, version.section, text, addHooks),
    modules: () => compiler.modules.loaded(),
    recompile: (path) => compiler.modules.recompile(path),
    readFile: async (path) =>
      compiler.modules.loaded().find((module) => module.path === path)?.text ??
      decodeText(await platform.files.read(path)),
  };
}
