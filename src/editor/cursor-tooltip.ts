import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView, type Rect, showTooltip, type Tooltip, type TooltipView } from "@codemirror/view";
import { helpKeys } from "./help-keys.ts";

export interface CursorTooltip {
  extension: Extension;
  isShown(view: EditorView): boolean;
  /** Above a position. With nothing to show, hides it. */
  show(view: EditorView, content?: { at: number; dom: HTMLElement }): void;
}

/** With its content as it was given, before CodeMirror has placed it. */
type Shown = Tooltip & { html: string };

/** A tooltip that goes with Escape or the focus, and unless it `outlastsMoves`, with any move of the cursor. */
export function cursorTooltip({ outlastsMoves }: { outlastsMoves: boolean }): CursorTooltip {
  const set = StateEffect.define<Shown | null>();
  const field = StateField.define<Shown | null>({
    create: () => null,
    update(tooltip, { effects, changes, selection, docChanged }) {
      for (const effect of effects) if (effect.is(set)) return effect.value;
      if (!tooltip || !(docChanged || selection)) return tooltip;
      return outlastsMoves ? { ...tooltip, pos: changes.mapPos(tooltip.pos) } : null;
    },
    provide: (self) => showTooltip.from(self),
  });
  const isShown: CursorTooltip["isShown"] = (view) => Boolean(view.state.field(field, false));
  const show: CursorTooltip["show"] = (view, content) => {
    const shown = view.state.field(field, false);
    if (!content) return shown ? view.dispatch({ effects: set.of(null) }) : undefined;
    const html = content.dom.outerHTML;
    // Each key of `dots(123` gets the same answer. With the same `create`, the tooltip stays as it was scrolled.
    const create = shown?.html === html ? shown.create : () => viewOf(content.dom, view);
    view.dispatch({ effects: set.of({ pos: content.at, above: true, html, create }) });
  };
  const hide = (view: EditorView): boolean => isShown(view) && (show(view), true);
  const onBlur = EditorView.focusChangeEffect.of((_, isFocused) => (isFocused ? null : set.of(null)));
  return { extension: [field, onBlur, helpKeys({ Escape: hide })], isShown, show };
}

function viewOf(dom: HTMLElement, view: EditorView): TooltipView {
  // A press on its scroll bar would take the focus, and so close it.
  dom.addEventListener("mousedown", (event) => event.preventDefault());
  let isSettled = false;
  const positioned = (): void => {
    if (isSettled) return;
    isSettled = true;
    const [signature, parameter] = [dom.querySelector("pre"), dom.querySelector("mark")];
    if (signature && parameter && parameter.offsetTop > signature.clientHeight / 2) {
      signature.scrollTop = parameter.offsetTop - signature.clientHeight / 2;
    }
    // It lies over the cell above, where it only catches the pointer if it has a use for it.
    const scrolls = [dom, signature].some((box) => box && box.scrollHeight > box.clientHeight + 1);
    if (!scrolls && !dom.querySelector("a, button, input")) dom.style.pointerEvents = "none";
  };
  // On a phone the start of a line is soon scrolled out of sight, and CodeMirror would hide a tooltip that is there.
  const getCoords = (position: number): Rect => {
    const edge = view.scrollDOM.getBoundingClientRect();
    const { top, bottom, left } = view.coordsAtPos(position) ?? edge;
    const x = Math.max(left, edge.left + 1);
    return { top, bottom, left: x, right: x };
  };
  return { dom, positioned, getCoords };
}
