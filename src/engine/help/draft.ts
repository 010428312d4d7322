import type ts from "typescript";
import { analyse } from "../../cell/analyse.ts";
import type { CommandLine } from "../../cell/split.ts";
import { bind, type BoundCell, type Scope } from "../../checker/bind.ts";
import { ifTooSlow } from "../../checker/budget.ts";
import type { Checker } from "../../checker/checker.ts";
import { wordBefore } from "../../checker/completions.ts";
import { pageScope, withImplicit, withResult } from "../compiler/compiler.ts";
import { isYielding } from "../compiler/implicit-imports.ts";
import type { Parts } from "../notebook.ts";
import { sectionsOf, split } from "../pipeline/read-cell.ts";

export type Editing = Parts<"platform" | "state" | "compiler">;

/** A cell that is being written, with the cursor in it. Making one runs, fetches and memorizes nothing. */
export interface Draft {
  text: string;
  cursor: number;
  commands: CommandLine[];
  directory: string;
  /** The names that the notebook has declared by then. */
  declared: string[];
  /** Binds the code at the cursor. `extra` are names to offer though it does not mention them. */
  bind(extra?: (name: string) => boolean): { cell: BoundCell; checker: Checker };
}

/** Puts a question about the code at the cursor, which it gets as an offset into the tree. A slow one gets no answer. */
export function examineDraft<T>(
  { bind, cursor }: Draft,
  question: (service: ts.LanguageService, tree: ts.SourceFile, offset: number, cell: BoundCell) => T,
  extra?: (name: string) => boolean,
): Promise<T | undefined> {
  const { cell, checker } = bind(extra);
  return checker
    .examine(cell, (service, tree) => question(service, tree, cell.code.toEdited(cursor), cell))
    .catch(ifTooSlow(undefined));
}

/** The names that could complete the word at the cursor. Bringing in all would cost time for each in the notebook. */
export function namesToOffer({
  text,
  cursor,
}: Pick<Draft, "text" | "cursor">): ((name: string) => boolean) | undefined {
  const { word, isMember } = wordBefore(text, cursor);
  return isMember ? undefined : (name) => name.toLowerCase().startsWith(word.toLowerCase());
}

/** For Jupyter's own requests, which bring one cell: it sees what has run. */
export async function draftAlone(
  notebook: Editing,
  text: string,
  cursor: number,
  { isDocumented = false } = {},
): Promise<Draft> {
  const { state, compiler } = notebook;
  const { settings, implicit } = compiler;
  await settings.refresh();
  const parts = split(notebook, text);
  const inPage = sectionsOf(parts).at(-1)?.role === "page";
  const known = withResult(withImplicit(state.names, implicit), state.lastResult);
  const checker = inPage ? compiler.pageChecker : compiler.checker;
  const { directory } = state;
  return {
    text,
    cursor,
    directory,
    commands: parts.commands,
    get declared() {
      return state.names.names();
    },
    bind(fits) {
      const cell = analyse(parts.code, { directory, options: settings.options });
      const isReferenced = (name: string): boolean => cell.references.some((reference) => reference.name === name);
      const scope: Scope = {
        lookup(name) {
          const { value, type } = known.lookup(name);
          const preview = value || inPage ? undefined : implicit.preview(name);
          return { value: value ?? (preview && (isReferenced(name) || isYielding(name)) ? preview : undefined), type };
        },
        extra: fits && [...state.names.names(), ...implicit.names()].filter(fits),
      };
      checker.widen();
      if (isDocumented) checker.document();
      return { cell: bind(cell, inPage ? pageScope(scope) : scope), checker };
    },
  };
}
