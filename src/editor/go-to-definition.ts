import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { cursorTooltip } from "./cursor-tooltip.ts";
import { element } from "./dom.ts";
import { helpKeys } from "./help-keys.ts";
import type { AskAt, HelpSource } from "./help-source.ts";

const notice = cursorTooltip({ outlastsMoves: false });

/** By F12, or a click with Ctrl or Cmd. */
export function goToDefinition(ask: AskAt, { reveal, open }: HelpSource): Extension {
  async function go(view: EditorView, at: number): Promise<void> {
    const { doc } = view.state;
    const found = await ask("definition", at);
    if (view.state.doc !== doc) return;
    if (found?.file && (await open?.(found.file))) return;
    if (found && "cell" in found) return reveal(found.cell, found.offset);
    const text = found ? `Defined in ${found.elsewhere}` : "No definition was found";
    notice.show(view, { at, dom: element("div", { className: "tsnb-help", role: "status" }, text) });
  }

  const mousedown = (event: MouseEvent, view: EditorView): boolean => {
    const at = (event.ctrlKey || event.metaKey) && event.button === 0 ? view.posAtCoords(event) : null;
    if (at === null || !view.state.wordAt(at)) return false;
    view.dispatch({ selection: { anchor: at } });
    view.focus();
    void go(view, at);
    return true;
  };
  return [
    notice.extension,
    EditorView.domEventHandlers({ mousedown }),
    helpKeys({ F12: (view) => (void go(view, view.state.selection.main.head), true) }),
  ];
}
