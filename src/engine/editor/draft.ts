import type ts from "typescript";
import type { Edited } from "../../cell/edits.ts";
import { applyLeniency } from "../../cell/leniency.ts";
import type { CommandLine } from "../../cell/split.ts";
import { createUnit, type Scope, scopeAfter, type Unit } from "../../checker/bind.ts";
import { split } from "../run/execute-cell.ts";
import { type Notebook, pageScope, scopeOf } from "../notebook.ts";

/** A cell that is being written. */
export interface DraftRequest {
  text: string;
  /** Cells above it that have not run, but whose declarations it should see. */
  earlier?: string[];
}

export interface Draft {
  commands: CommandLine[];
  code: Edited;
  examine<T>(
    question: (service: ts.LanguageService, file: ts.SourceFile) => T,
    needs?: { isDocumented?: boolean },
  ): Promise<T>;
}

/** Binds a cell to all that is in scope, without running, fetching or memorizing anything. */
export async function draft(notebook: Notebook, { text, earlier = [] }: DraftRequest): Promise<Draft> {
  const { settings, directory, memory, implicit } = notebook;
  await settings.refresh();
  const bind = (code: Edited, scope: Scope): Unit => createUnit(code.text, directory, settings.options, scope);
  const units: Unit[] = [];
  for (const cell of earlier) {
    const { commands, code } = split(notebook, cell);
    const memorized = code.slice(0, commands.find(({ name }) => /^%(%|main|wasm|page)$/.test(name))?.start);
    units.push(bind(applyLeniency(memorized, settings.options), scopeAfter(units, scopeOf(notebook))));
  }

  const { commands, code: blanked } = split(notebook, text);
  const code = applyLeniency(blanked, settings.options);
  return {
    commands,
    code,
    examine(question, { isDocumented = false } = {}) {
      const inPage = commands.some(({ name }) => name === "%wasm" || name === "%page");
      const known = scopeOf(notebook);
      const scope = scopeAfter(units, {
        lookup: (name) => known.lookup(name) ?? (inPage ? undefined : implicit.preview(name)),
        extra: [...memory.keys(), ...implicit.names()],
      });
      const checker = inPage ? notebook.pageChecker : notebook.checker;
      checker.widen();
      if (isDocumented) checker.document();
      return checker.examine(bind(code, inPage ? pageScope(scope) : scope), question);
    },
  };
}
