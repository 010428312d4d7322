import { acceptCompletion, autocompletion, closeBrackets, type CompletionSource } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { linter, lintKeymap } from "@codemirror/lint";
import { Compartment, EditorState, type Extension, StateEffect } from "@codemirror/state";
import { activateHover, EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { DraftRequest } from "../../engine/editor/draft.ts";
import type { Services } from "../../protocol/services.ts";
import { element } from "./dom.ts";
import { syntax } from "./highlighting.ts";

export interface EditorHost {
  run(): void;
  /** Puts a question about the cell to its kernel. Gives nothing if that cannot answer. */
  ask<T>(question: (services: Services, draft: DraftRequest) => Promise<T>): Promise<T | undefined>;
}

/** Our kinds of completion, in the words that CodeMirror has icons for. */
const ICONS: Record<string, string> = {
  instance: "variable",
  param: "variable",
  module: "namespace",
  magic: "keyword",
};

export class Editor {
  readonly #view: EditorView;
  readonly #readonly = new Compartment();

  constructor(code: string, parent: HTMLElement, root: ShadowRoot) {
    const label = EditorView.contentAttributes.of({ "aria-label": "TypeScript code. Shift+Enter runs it." });
    this.#view = new EditorView({ doc: code, parent, root, extensions: [label, this.#readonly.of([])] });
  }

  /** Adds highlighting, keys and the kernel's help. */
  enhance(host: EditorHost): void {
    const keys = [
      { key: "Shift-Enter", run: () => (host.run(), true) },
      // Only while a list is open. Otherwise Tab moves on, so that the keyboard is never trapped.
      { key: "Tab", run: acceptCompletion },
      { key: "Mod-i", run: (view: EditorView) => (activateHover(view, view.state.selection.main.head, 1), true) },
    ];
    const extensions = [
      keymap.of([...keys, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      [
        syntax,
        history(),
        closeBrackets(),
        autocompletion({ override: [completeBy(host)] }),
        hoverBy(host),
        lintBy(host),
      ],
    ];
    this.#view.dispatch({ effects: StateEffect.appendConfig.of(extensions) });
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
}

function completeBy(host: EditorHost): CompletionSource {
  return async (context) => {
    if (!context.explicit && !context.matchBefore(/([\p{L}_$][\p{L}\d_$]*|[^\d\s]\.|^%+)$/u)) return null;
    const found = await host.ask((services, draft) => services.complete(draft, context.pos));
    const options = found?.matches.map(({ text, kind }) => ({ label: text, type: ICONS[kind] ?? kind }));
    return found && options ? { from: found.start, to: found.end, options } : null;
  };
}

function hoverBy(host: EditorHost): Extension {
  return hoverTooltip(async (view, position) => {
    const word = view.state.wordAt(position);
    const data = word && (await host.ask((services, draft) => services.inspect(draft, position)));
    if (!word || !data) return null;
    const dom = element("div", { className: "hover" }, element("pre", {}, String(data["text/plain"])));
    return { pos: word.from, end: word.to, create: () => ({ dom }) };
  });
}

function lintBy(host: EditorHost): Extension {
  // A cell that is only being read must not load the compiler.
  let isEdited = false;
  const check = linter(
    async ({ state }) => {
      const found = isEdited ? await host.ask((services, draft) => services.diagnose(draft)) : [];
      const within = (offset: number): number => Math.min(offset, state.doc.length);
      return (found ?? []).map(({ message, start, end }) => ({
        message,
        from: within(start),
        to: within(end),
        severity: "error",
      }));
    },
    { delay: 300 },
  );
  return [check, EditorView.updateListener.of(({ docChanged }) => void (isEdited ||= docChanged))];
}
