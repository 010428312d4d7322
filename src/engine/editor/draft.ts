import type ts from "typescript";
import { analyse } from "../../cell/analyse.ts";
import type { Edited } from "../../cell/edits.ts";
import type { CommandLine } from "../../cell/split.ts";
import { bind, type Scope, scopeAfter } from "../../checker/bind.ts";
import { pageScope, withImplicit, withResult } from "../compiler/compiler.ts";
import type { Parts } from "../notebook.ts";
import { sectionsOf, split } from "../run/read-cell.ts";

export type Editing = Parts<"platform" | "state" | "compiler">;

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
export async function draft(notebook: Editing, { text, earlier = [] }: DraftRequest): Promise<Draft> {
  const { state, compiler } = notebook;
  const { settings, implicit } = compiler;
  await settings.refresh();
  const setting = { directory: state.directory, options: settings.options };
  const known = withResult(withImplicit(state.names, implicit), state.lastResult);
  let scope: Scope = { lookup: known.lookup };
  const extra = [...state.names.names(), ...implicit.names()];
  for (const cell of earlier) {
    const bound = bind(analyse(sectionsOf(split(notebook, cell))[0]?.text ?? "", setting), scope);
    scope = scopeAfter(bound, scope);
    extra.push(...bound.declares.keys());
  }

  const parts = split(notebook, text);
  const cell = analyse(parts.code, setting);
  const inPage = sectionsOf(parts).at(-1)?.role === "page";
  const lookup: Scope["lookup"] = (name) => {
    const { value, type } = scope.lookup(name);
    return { value: value ?? (inPage ? undefined : implicit.preview(name)), type };
  };
  return {
    commands: parts.commands,
    code: cell.code,
    examine(question, { isDocumented = false } = {}) {
      const checker = inPage ? compiler.pageChecker : compiler.checker;
      checker.widen();
      if (isDocumented) checker.document();
      return checker.examine(bind(cell, inPage ? pageScope({ lookup, extra }) : { lookup, extra }), question);
    },
  };
}
