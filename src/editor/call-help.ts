import { closeCompletion } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { closeHoverTooltips, type EditorView, ViewPlugin } from "@codemirror/view";
import type { CallHelp } from "../common/editor-help.ts";
import { cursorTooltip } from "./cursor-tooltip.ts";
import { descriptionView, documentationView } from "./description-view.ts";
import { element } from "./dom.ts";
import { helpKeys, isTabForHelp } from "./help-keys.ts";
import type { AskAt } from "./help-source.ts";
import { highlighted } from "./highlighted.ts";

const DELAY_MS = 60;
const tooltip = cursorTooltip({ outlastsMoves: true });

/** Shows the signature of the call that is being typed, from a bracket or comma until the cursor leaves the call. */
export function callHelp(ask: AskAt): Extension {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isAsking = false;

  async function refresh(view: EditorView, prefersName = false): Promise<void> {
    const { state } = view;
    const { head } = state.selection.main;
    const name = prefersName ? await ask("hover", head) : undefined;
    const call = name ? undefined : await ask("call", head);
    const dom = await (name ? descriptionView(name, state) : call && viewOf(call, state));
    if (view.state.doc !== state.doc || view.state.selection.main.head !== head) return;
    isAsking = false;
    tooltip.show(view, dom && view.hasFocus ? { at: state.doc.lineAt(head).from, dom } : undefined);
  }

  /** Jupyter's Shift+Tab: the name at the cursor or else the call, in place of any tooltip that is there. */
  function describe(view: EditorView): boolean {
    if (!isTabForHelp(view.state)) return false;
    clearTimeout(timer);
    closeCompletion(view);
    view.dispatch({ effects: closeHoverTooltips });
    void refresh(view, true);
    return true;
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
  return [tooltip.extension, follow, helpKeys({ "Mod-Shift-Space": schedule, "Shift-Tab": describe })];
}

async function viewOf(
  { parts: [before, parameter, after], documentation, overload: [index, count] }: CallHelp,
  state: EditorState,
): Promise<HTMLElement> {
  const [code, at] = [before + parameter + after, before.length];
  const signature = element(
    "pre",
    { className: "tsnb-signature" },
    ...(count > 1 ? [element("small", {}, `${index + 1}/${count} `)] : []),
    ...highlighted(code, state, 0, at),
    element("mark", {}, parameter),
    ...highlighted(code, state, at + parameter.length),
  );
  const prose = await documentationView(documentation, state);
  return element("div", { className: "tsnb-help tsnb-call" }, signature, ...prose);
}
