import { analyse } from "../../cell/analyse.ts";
import { bind, EMPTY_SCOPE } from "../../checker/bind.ts";
import type { TypedCell, Underline } from "../../common/editor-help.ts";
import { UserError } from "../../common/errors.ts";
import type { Progress } from "../../common/platform.ts";
import { installPackages } from "../../engine/compiler/install-packages.ts";
import { prepareImports } from "../../engine/compiler/prepare-imports.ts";
import { NOTHING_WRITTEN } from "../../engine/document/written-files.ts";
import type { DocumentEngine } from "./open-engine.ts";

/** Fetches what a run of these cells would, and runs none of them. Gives the faults, by the cell's id. */
export async function fetchImports(
  { engine, overlayFiles }: DocumentEngine,
  cells: TypedCell[],
  progress: Progress,
): Promise<Map<string, Underline[]>> {
  const { document, ...notebook } = engine.typed;
  const { modules, settings } = notebook.compiler;
  await settings.refresh();
  const faults = new Map<string, Underline[]>(cells.map(({ id }) => [id, []]));
  modules.autoget = true;
  for (const { id, sketch, surroundings, effects } of document.layout.layOut(cells, false)) {
    const blame = (error: unknown, { start, end }: { start: number; end: number }): void => {
      if (!(error instanceof UserError)) throw error;
      faults.get(id)?.push({ severity: "error", message: error.message, start, end });
    };
    for (const { line, effect } of effects) {
      if (effect.kind === "autoget") modules.autoget = effect.isOn;
      if (effect.kind !== "install") continue;
      const quiet = { print() {}, warn: progress.warn };
      await installPackages(notebook, effect.packages, surroundings.directory, progress, quiet).catch(
        (error: unknown) => blame(error, line),
      );
    }
    if (sketch.specifiers.length === 0 && !surroundings.options.jsx && !sketch.parts.code.includes("@jsx")) continue;
    overlayFiles(surroundings.written);
    modules.configure(surroundings.options);
    await prepareImports(modules, bind(analyse(sketch.parts.code, surroundings), EMPTY_SCOPE), progress).then(
      (imports) => imports.faults.forEach((fault) => blame(fault.error, fault)),
      (error: unknown) => blame(error, { start: 0, end: 0 }),
    );
  }
  overlayFiles(NOTHING_WRITTEN);
  return faults;
}
