import {
  autocompletion,
  closeCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  currentCompletions,
  insertCompletionText,
  pickedCompletion,
  moveCompletionSelection,
  startCompletion,
} from "@codemirror/autocomplete";
import { type Extension, StateField } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Match } from "../common/editor-help.ts";
import { acceptKeys } from "./accept-keys.ts";
import { descriptionView } from "./description-view.ts";
import { helpKeys } from "./help-keys.ts";
import type { AskAt } from "./help-source.ts";

/** Our kinds of completion, in the words that CodeMirror has icons for. */
const ICONS: Record<string, string> = {
  instance: "variable",
  param: "variable",
  module: "namespace",
  magic: "keyword",
  path: "text",
};
/** Around an editor in which JupyterLab's own list is open, as a user's settings can have it. */
export const OTHER_LIST = ".jp-mod-completer-active";
const DEPRECATED = { name: "Deprecated" };
/** A word, a dot that is not a number's, a command's sign, or a step in a path. */
const OPENS_LIST = /(?:[\p{L}_$]\d{0,40}\.?|[^\d\s.]\.|^%+|[\w.]\/)$/u;

/** A string that was just opened, with the character after the cursor. */
const OPENS_STRING = /[\s([{:,=](["'])\1$/;

/** Whether the last change was a key, and not a whole text put in at once. */
const wasKey = StateField.define({
  create: () => false,
  update: (was, { docChanged, changes }) => (docChanged ? changes.newLength - changes.length <= 3 : was),
});

/** Completion as one types. The kernel ranks the matches, and is asked again at each key. */
export function completionList(ask: AskAt): Extension {
  async function source({ state, pos, explicit, view }: CompletionContext): Promise<CompletionResult | null> {
    const before = state.sliceDoc(Math.max(state.doc.lineAt(pos).from, pos - 40), pos);
    const opens = OPENS_LIST.test(before) || OPENS_STRING.test(before + state.sliceDoc(pos, pos + 1));
    if (!explicit && !(state.field(wasKey) && opens)) return null;
    const found = await ask("complete", pos);
    if (!found || view?.dom.closest(OTHER_LIST)) return null;

    const info = async ({ label }: Completion): Promise<HTMLElement | null> => {
      const description = await ask("describeMatch", pos, label);
      return description ? descriptionView(description, state) : null;
    };
    const toOption = ({ text, kind, signature, isDeprecated, edit }: Match): Completion => ({
      label: text,
      apply: edit && writing(edit.text, found.start - edit.start),
      type: ICONS[kind] ?? kind,
      detail: signature,
      section: isDeprecated && DEPRECATED,
      info,
    });
    const typed = state.sliceDoc(found.start, pos).toLowerCase();
    const getMatch = ({ label }: Completion): number[] => {
      const at = label.toLowerCase().indexOf(typed);
      return at < 0 || !typed ? [] : [at, at + typed.length];
    };
    return { from: found.start, to: found.end, options: found.matches.map(toOption), filter: false, getMatch };
  }

  const optionClass = ({ section }: Completion): string => (section === DEPRECATED ? "tsnb-deprecated" : "");
  return [
    wasKey,
    autocompletion({
      override: [source],
      defaultKeymap: false,
      optionClass,
      maxRenderedOptions: 50,
      interactionDelay: 0,
    }),
    acceptKeys(),
    helpKeys({
      "Ctrl-Space": startCompletion,
      Escape: (view) =>
        currentCompletions(view.state).length > 0 ? closeCompletion(view) : (closeCompletion(view), false),
      ArrowDown: moveCompletionSelection(true),
      ArrowUp: moveCompletionSelection(false),
      PageDown: moveCompletionSelection(true, "page"),
      PageUp: moveCompletionSelection(false, "page"),
    }),
  ];
}

/** Writes a match over the typed word and `reach` characters before it. */
function writing(text: string, reach: number): Completion["apply"] {
  return (view: EditorView, completion, from, to) =>
    view.dispatch({
      ...insertCompletionText(view.state, text, from - reach, to),
      annotations: pickedCompletion.of(completion),
    });
}
