import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { closeHoverTooltips, type EditorView, showTooltip, type Tooltip } from "@codemirror/view";
import { element } from "./dom.ts";

const set = StateEffect.define<Tooltip | null>();
const field = StateField.define<Tooltip | null>({
  create: () => null,
  update(tooltip, { effects, docChanged }) {
    for (const effect of effects) if (effect.is(set)) return effect.value;
    return docChanged ? null : tooltip;
  },
  provide: (self) => showTooltip.from(self),
});

export const focusPopup: Extension = field;

export function hasPopup(view: EditorView): boolean {
  return Boolean(view.state.field(field, false));
}

/** Opens a popup that takes the keyboard, until Escape, an edit or a click elsewhere. Gives the way to close it. */
export function openPopup(view: EditorView, at: number, dom: HTMLElement): () => void {
  const tooltip: Tooltip = { pos: at, create: () => ({ dom }) };
  const isOpen = (): boolean => view.state.field(field, false) === tooltip;
  const hide = (): void => void (isOpen() && view.dispatch({ effects: set.of(null) }));
  const close = (): void => {
    if (isOpen()) view.focus();
    hide();
  };
  dom.classList.add("tsnb-popup");
  // Some versions of JupyterLab take their shortcuts before a key gets here.
  dom.dataset.lmSuppressShortcuts = "true";
  // So that a click on its text leaves the focus within it.
  dom.tabIndex = -1;
  dom.addEventListener("keydown", (event) => {
    // JupyterLab would take the arrows and Escape for itself.
    event.stopPropagation();
    if (event.key === "Escape") close();
  });
  // In a timer, since the focus also leaves while an editor update removes the popup, and updates cannot nest.
  dom.addEventListener("focusout", () => setTimeout(() => dom.matches(":focus-within") || hide()));
  view.dispatch({ effects: [set.of(tooltip), closeHoverTooltips] });
  dom.querySelector<HTMLElement>("[autofocus]")?.focus({ preventScroll: true });
  return close;
}

export interface Choice {
  content: (Node | string)[];
  choose(): void;
}

export function choiceButton({ content, choose }: Choice): HTMLButtonElement {
  return element("button", { type: "button", className: "tsnb-choice", onclick: choose }, ...content);
}

/** A list to choose from, by the arrows and Enter or by a click. */
export function openMenu(view: EditorView, at: number, title: string, choices: Choice[], first = 0): void {
  const buttons = choices.map(({ content, choose }, index): HTMLButtonElement => {
    const button = choiceButton({ content, choose: () => (close(), choose()) });
    return Object.assign(button, { role: "menuitem", autofocus: index === first });
  });
  const menu = element("div", { role: "menu", ariaLabel: title }, ...buttons);
  menu.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
  };
  // Safari gives a button no focus when it is pressed.
  for (const button of buttons) button.onmousedown = (event) => event.preventDefault();
  const close = openPopup(view, at, element("div", {}, element("small", {}, title), menu));
  requestAnimationFrame(() => buttons[first]?.scrollIntoView({ block: "nearest" }));
}
