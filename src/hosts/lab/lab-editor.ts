import { closeCompletion } from "@codemirror/autocomplete";
import { Compartment, type Extension, StateEffect } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import type { JupyterFrontEnd } from "@jupyterlab/application";
import type { CodeEditor } from "@jupyterlab/codeeditor";
import type { CodeMirrorEditor } from "@jupyterlab/codemirror";
import type { ISettingRegistry } from "@jupyterlab/settingregistry";
import { OTHER_LIST } from "../../editor/completion-list.ts";
import { tabsAsk } from "../../editor/help-keys.ts";
import type { Palette } from "../../editor/help-theme.ts";

export interface Lab {
  app: JupyterFrontEnd;
  settings: ISettingRegistry | null;
}

export const PALETTE: Palette = {
  paper: "var(--jp-layout-color1)",
  ink: "var(--jp-ui-font-color1)",
  faint: "var(--jp-ui-font-color2)",
  line: "var(--jp-border-color1)",
  accent: "var(--jp-content-link-color)",
  onAccent: "var(--jp-layout-color0)",
  codeFont: "var(--jp-code-font-family)",
  textFont: "var(--jp-ui-font-family)",
};

const compartment = new Compartment();

/** JupyterLab's list still opens for a user who has it come by itself, or on another key. Ours then gives way. */
const oneList = ViewPlugin.define((view) => {
  const observer = new MutationObserver(() => view.dom.closest(OTHER_LIST) && closeCompletion(view));
  if (view.dom.parentElement) observer.observe(view.dom.parentElement, { attributeFilter: ["class"] });
  return { destroy: () => observer.disconnect() };
});

/** Adds our help to one of JupyterLab's editors. */
export function equip(view: EditorView, help: Extension): void {
  const extension = [help, tabsAsk.of(true), oneList];
  view.dispatch({
    effects: compartment.get(view.state)
      ? compartment.reconfigure(extension)
      : StateEffect.appendConfig.of(compartment.of(extension)),
  });
}

export function unequip(view: EditorView | undefined): void {
  view?.dispatch({ effects: compartment.reconfigure([]) });
}

/** Of a cell or a file. */
export function viewOf(widget: { isDisposed: boolean; editor: CodeEditor.IEditor | null }): EditorView | undefined {
  return widget.isDisposed ? undefined : (widget.editor as CodeMirrorEditor | null)?.editor;
}

export function moveTo(view: EditorView | undefined, offset: number): void {
  view?.dispatch({ selection: { anchor: Math.min(offset, view.state.doc.length) }, scrollIntoView: true });
  view?.focus();
}
