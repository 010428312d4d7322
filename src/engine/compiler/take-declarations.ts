import type { Checker } from "../../checker/checker.ts";
import { notUtf8Warning } from "../errors/excerpt.ts";
import type { Execution } from "../execution.ts";

/** Gives a checker the user's declaration files as they are now, and says whether they have changed. */
export async function takeDeclarations(
  { notebook, warn }: Execution<"compiler">,
  checker: Checker,
  options: { search: boolean },
): Promise<boolean> {
  const { declarations, modules } = notebook.compiler;
  const hasChanged = await declarations.refresh(options);
  checker.declare(declarations.texts);
  for (const [path, text] of hasChanged ? declarations.texts : []) {
    const warning = notUtf8Warning(modules.labelOf(path), text);
    if (warning) warn(warning);
  }
  return hasChanged;
}
