import ts from "typescript";
import { messageOf } from "../common/errors.ts";
import { decodeText } from "../common/text.ts";
import type { DebugTarget, DeclaredFunction } from "../debugger/target.ts";
import { topLevelFunctions } from "../emit/detours.ts";
import type { Version } from "../state/model.ts";
import type { Notebook } from "./notebook.ts";
import { compileCopy } from "./run/compile-script.ts";
import { sectionsOf, split } from "./pipeline/read-cell.ts";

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
    sourceOf: (script) => tracebacks.sourceOf(script),
    functions: (name) =>
      state.names
        .versions()
        .filter((version) => name === undefined || version.name === name)
        .flatMap((version) => functionsOf(notebook, version)),
    modules: () => compiler.modules.loaded(),
    importerOf: (path) =>
      state.names.versions().findLast(({ section }) => [...section.modules.values()].includes(path))?.section.source
        .label,
    readFile: async (path) =>
      compiler.modules.loaded().find((module) => module.path === path)?.text ??
      decodeText(await platform.files.read(path)),
  };
}

function functionsOf(notebook: Notebook, { name, declared, section, uses }: Version): DeclaredFunction[] {
  const statements = declared.nodes.map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node));
  return topLevelFunctions(statements.filter(ts.isStatement).filter(({ parent }) => ts.isSourceFile(parent)))
    .filter((each) => each.name === name)
    .map((each) => ({
      ...each,
      source: section.source,
      get isBoundToScript() {
        return (
          uses.some(({ binding }) => binding?.resultOf) || section.cell.references.some((use) => use.name === "eval")
        );
      },
      compile: (text, addHooks) => compileCopy(notebook, section, text, addHooks),
    }));
}
