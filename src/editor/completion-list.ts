import {
  autocompletion,
  closeCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  currentCompletions,
  moveCompletionSelection,
  startCompletion,
} from "@codemirror/autocomplete";
import { type Extension, StateField } from "@codemirror/state";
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
const DEPRECATED = { name: "Deprecated" };
/** A word, a dot that is not a number's, a command's sign, or a step in a path. */
const OPENS_LIST = /(?:[\p{L}_$]\d{0,40}\.?|[^\d\s.]\.|^%+|[\w.]\/)$/u;

/** Whether the last change was a key, and not a whole text put in at once. */
const wasKey = StateField.define({
  create: () => false,
  update: (was, { docChanged, changes }) => (docChanged ? changes.newLength - changes.length <= 3 : was),
});

/** Completion as one types. The kernel ranks the matches, and is asked again at each key. */
export function completionList(ask: AskAt): Extension {
  async function source({ state, pos, explicit, view }: CompletionContext): Promise<CompletionResult | null> {
    const isTyping =
      state.field(wasKey) && OPENS_LIST.test(state.sliceDoc(Math.max(state.doc.lineAt(pos).from, pos - 40), pos));
    // JupyterLab's own list, which Tab opens.
    if (view?.dom.closest(".jp-mod-completer-active") || !(explicit || isTyping)) return null;
    const found = await ask("complete", pos);
    if (!found) return null;

    const info = async ({ label }: Completion): Promise<HTMLElement | null> => {
      const description = await ask("describeMatch", pos, label);
      return description ? descriptionView(description) : null;
    };
    const toOption = ({ text, kind, signature, isDeprecated }: Match): Completion => ({
      label: text,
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
