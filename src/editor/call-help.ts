import type { Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import type { CallHelp } from "../common/editor-help.ts";
import { cursorTooltip } from "./cursor-tooltip.ts";
import { documentationView } from "./description-view.ts";
import { element } from "./dom.ts";
import { helpKeys } from "./help-keys.ts";
import type { AskAt } from "./help-source.ts";

const DELAY_MS = 60;
const tooltip = cursorTooltip({ outlastsMoves: true });

/** Shows the signature of the call that is being typed, from a bracket or comma until the cursor leaves the call. */
export function callHelp(ask: AskAt): Extension {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isAsking = false;

  async function refresh(view: EditorView): Promise<void> {
    const { doc, selection } = view.state;
    const help = await ask("call", selection.main.head);
    if (view.state.doc !== doc || view.state.selection.main.head !== selection.main.head) return;
    isAsking = false;
    tooltip.show(
      view,
      help && view.hasFocus ? { at: doc.lineAt(selection.main.head).from, dom: viewOf(help) } : undefined,
    );
  }

  const schedule = (view: EditorView): true => {
    clearTimeout(timer);
    isAsking = true;
    timer = setTimeout(() => void refresh(view), DELAY_MS);
    return true;
  };
  const follow = ViewPlugin.define(() => ({
    update({ view, changes, docChanged, selectionSet, transactions }) {
      if (!docChanged && !selectionSet) return;
      let opensArgument = false;
      changes.iterChanges((_a, _b, _c, _d, text) => void (opensArgument ||= /^(?:\(\)?|, ?)$/.test(text.toString())));
      const isTyped = transactions.some((transaction) => transaction.isUserEvent("input"));
      if ((opensArgument && isTyped) || isAsking || tooltip.isShown(view)) schedule(view);
    },
    destroy: () => clearTimeout(timer),
  }));
  return [tooltip.extension, follow, helpKeys({ "Mod-Shift-Space": schedule })];
}

function viewOf({ parts: [before, parameter, after], documentation, overload: [index, count] }: CallHelp): HTMLElement {
  const which = count > 1 ? [element("small", {}, ` (${index + 1} of ${count})`)] : [];
  const signature = element("pre", {}, before, element("mark", {}, parameter), after, ...which);
  return element(
    "div",
    { className: "tsnb-help tsnb-call" },
    signature,
    ...documentationView(documentation).slice(0, 2),
  );
}
