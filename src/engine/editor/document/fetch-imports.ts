import { analyse } from "../../../cell/analyse.ts";
import { EMPTY_SCOPE } from "../../../checker/bind.ts";
import { splitWords } from "../../../cell/words.ts";
import type { Underline, TypedCell } from "../../../common/editor-help.ts";
import { UserError } from "../../../common/errors.ts";
import type { Progress } from "../../../common/platform.ts";
import { ModuleNotFound } from "../../../modules/resolver.ts";
import { parsePackage } from "../../../modules/specifiers.ts";
import { isTypeOnly } from "../../compiler/prepare-imports.ts";
import { split } from "../../run/read-cell.ts";
import type { Editing } from "../draft.ts";
import { Planner } from "./document-plan.ts";

/** Fetches what a run of these cells would, and runs none of them. Gives the faults, by the cell's id. */
export async function fetchImports(
  notebook: Editing,
  cells: TypedCell[],
  progress: Progress,
): Promise<Map<string, Underline[]>> {
  const { modules, settings } = notebook.compiler;
  await settings.refresh();
  const plan = new Planner(notebook).plan(cells);
  const faults = new Map<string, Underline[]>(cells.map(({ id }) => [id, []]));
  modules.autoget = true;
  for (const { id, text, directory } of plan.cells) {
    const attempt = async (start: number, end: number, action: () => Promise<unknown>): Promise<void> => {
      try {
        await action();
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        // The checker tells of these, and knows the files that `%%writefile` would write.
        const isTold = error instanceof ModuleNotFound || error.name === "LimitError" || error.name === "UsageError";
        if (!isTold) faults.get(id)?.push({ severity: "error", message: error.message, start, end });
      }
    };
    await attempt(0, 0, async () => {
      const { commands, code } = split(notebook, text, EMPTY_SCOPE);
      for (const { name, argument, start, end } of commands) {
        if (name === "%autoget" || name === "%noautoget") modules.autoget = name === "%autoget";
        if (name !== "%install") continue;
        await attempt(start, end, async () => {
          for (const wanted of splitWords(argument).map(parsePackage)) {
            if (modules.resolver.findPackage(wanted, directory)?.alias === wanted.name) continue;
            await modules.install({ alias: wanted.name, name: wanted.name, range: wanted.range ?? "*" }, progress);
          }
        });
      }
      const cell = analyse(code, { directory, options: plan.options });
      for (const literal of cell.imports) {
        const load = isTypeOnly(literal.parent) ? "locate" : "prepare";
        const [start, end] = [literal.getStart(), literal.end].map(cell.code.toOriginal) as [number, number];
        await attempt(start, end, () => modules[load](literal.text, cell.tree.fileName, progress));
      }
    });
  }
  return faults;
}
