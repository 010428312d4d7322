import { type EditorState, type Extension, Facet } from "@codemirror/state";
import { type Command, keymap } from "@codemirror/view";

export const KEY_SCOPE = "tsnb-help";

/** Keys that the page never sees if their command takes them, as Escape would also leave a cell. */
export function helpKeys(commands: Record<string, Command>): Extension {
  return keymap.of(
    Object.entries(commands).map(([key, command]) => ({
      key,
      scope: KEY_SCOPE,
      run: command,
      stopPropagation: true,
    })),
  );
}

/** On in Jupyter, where Tab completes and Shift+Tab describes. In a docs page they move the focus. */
export const tabsAsk = Facet.define<boolean, boolean>({ combine: (values) => values.includes(true) });

/** With a selection, or at the start of a line, they indent. */
export function isTabForHelp(state: EditorState): boolean {
  const { empty, head } = state.selection.main;
  return state.facet(tabsAsk) && empty && state.sliceDoc(state.doc.lineAt(head).from, head).trim() !== "";
}
