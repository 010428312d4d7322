import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
import { lintKeymap } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, StateEffect } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { type Direction, type EditableCell, editableView } from "../../editor/editable-cell.ts";
import { syntax } from "./highlighting.ts";

export class Editor {
  readonly #view: EditorView;
  readonly #readonly = new Compartment();
  #onStep: ((direction: Direction) => void) | undefined;

  constructor(code: string, parent: HTMLElement, root: ShadowRoot | Document) {
    const label = EditorView.contentAttributes.of({
      "aria-label": "TypeScript code. Shift+Enter runs it.",
      tabindex: "0",
    });
    this.#view = new EditorView({ doc: code, parent, root, extensions: [label, this.#readonly.of([])] });
  }

  /** Adds highlighting, keys and the kernel's `help`. Tab is left to move on, so that the keyboard is never trapped. */
  enhance(run: () => void, onEdit: () => void, help: Extension): void {
    const keys = [
      { key: "Shift-Enter", run: () => (run(), true) },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...historyKeymap,
      ...lintKeymap,
    ];
    const edits = EditorView.updateListener.of(({ docChanged, transactions }) => {
      if (docChanged) onEdit();
      for (const direction of ["undo", "redo"] as const) {
        if (transactions.some((each) => each.isUserEvent(direction))) this.#onStep?.(direction);
      }
    });
    this.#view.dispatch({
      effects: StateEffect.appendConfig.of([keymap.of(keys), syntax, history(), closeBrackets(), edits, help]),
    });
  }

  get code(): string {
    return this.#view.state.doc.toString();
  }

  set code(insert: string) {
    if (insert !== this.code) this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert } });
  }

  set isReadonly(value: boolean) {
    this.#view.dispatch({ effects: this.#readonly.reconfigure(EditorState.readOnly.of(value)) });
  }

  asEditable(number: () => number): EditableCell {
    const view = this.#view;
    return {
      ...editableView(view),
      number,
      change: (changes) => view.dispatch({ changes, annotations: isolateHistory.of("full") }),
      step: (direction) => (direction === "undo" ? undo : redo)(view),
      onStep: (listener) => void (this.#onStep = listener),
    };
  }

  focusAt(offset: number): void {
    this.#view.dispatch({ selection: { anchor: Math.min(offset, this.#view.state.doc.length) }, scrollIntoView: true });
    this.#view.focus();
  }
}
