import {
  acceptCompletion,
  completionStatus,
  currentCompletions,
  selectedCompletion,
  selectedCompletionIndex,
  startCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { helpKeys, isTabForHelp } from "./help-keys.ts";

/** An Enter this soon after the list has opened was meant as a new line. */
const READING_MS = 75;
/** JupyterLab's own list and its ghost text, which a user's settings can turn on. Tab is theirs while they show. */
const OTHER_SUGGESTIONS = ".jp-mod-completer-active, .jp-mod-inline-completer-active";

/** What Tab and Enter do to one editor's list of completions. */
export function acceptKeys(): Extension {
  let openedAt: number | undefined;
  /** What a Tab will take from the list that is coming. */
  let tabTakes: "first" | "only" | undefined;

  const watcher = EditorView.updateListener.of(({ view, state, docChanged, selectionSet }) => {
    const status = completionStatus(state);
    if (status === null) openedAt = undefined;
    if (status === "active") openedAt ??= performance.now();
    if (status === null || docChanged || selectionSet) tabTakes = undefined;
    if (status !== "active") return;
    if (tabTakes === "first" || (tabTakes === "only" && currentCompletions(state).length === 1)) acceptCompletion(view);
  });

  function acceptOrOpen(view: EditorView): boolean {
    if (acceptCompletion(view)) return true;
    // After `cat.l`, `e` and Tab in quick order, the list is still that of `cat.l`.
    if (openedAt !== undefined) return ((tabTakes = "first"), true);
    if (!isTabForHelp(view.state) || view.dom.closest(OTHER_SUGGESTIONS)) return false;
    startCompletion(view);
    tabTakes = "only";
    return true;
  }

  /** After a word that is typed in full, Enter starts a new line. */
  function acceptIfItAdds(view: EditorView): boolean {
    const label = selectedCompletion(view.state)?.label;
    const isUnread = selectedCompletionIndex(view.state) === 0 && performance.now() - (openedAt ?? 0) < READING_MS;
    if (label === undefined || isUnread) return false;
    const { head } = view.state.selection.main;
    return view.state.sliceDoc(Math.max(0, head - label.length), head) !== label && acceptCompletion(view);
  }

  return [watcher, helpKeys({ Tab: acceptOrOpen, Enter: acceptIfItAdds })];
}
