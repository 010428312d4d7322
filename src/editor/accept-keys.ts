import {
  acceptCompletion,
  completionStatus,
  selectedCompletion,
  selectedCompletionIndex,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { helpKeys } from "./help-keys.ts";

/** An Enter this soon after the list has opened was meant as a new line. */
const READING_MS = 75;

/** Tab and Enter, while one editor's list of completions is on the screen. */
export function acceptKeys(): Extension {
  let openedAt: number | undefined;
  let isTabWaiting = false;

  const watcher = EditorView.updateListener.of(({ view, state, docChanged, selectionSet }) => {
    const status = completionStatus(state);
    if (status === null) openedAt = undefined;
    if (status === "active") openedAt ??= performance.now();
    if (status === null || docChanged || selectionSet) isTabWaiting = false;
    if (status === "active" && isTabWaiting) acceptCompletion(view);
  });

  /** After `cat.l`, `e` and Tab in quick order, the list is still that of `cat.l`. Tab takes the one that is coming. */
  function acceptNowOrSoon(view: EditorView): boolean {
    return acceptCompletion(view) || (isTabWaiting = openedAt !== undefined);
  }

  /** After a word that is typed in full, Enter starts a new line. */
  function acceptIfItAdds(view: EditorView): boolean {
    const label = selectedCompletion(view.state)?.label;
    const isUnread = selectedCompletionIndex(view.state) === 0 && performance.now() - (openedAt ?? 0) < READING_MS;
    if (label === undefined || isUnread) return false;
    const { head } = view.state.selection.main;
    return view.state.sliceDoc(Math.max(0, head - label.length), head) !== label && acceptCompletion(view);
  }

  return [watcher, helpKeys({ Tab: acceptNowOrSoon, Enter: acceptIfItAdds })];
}
