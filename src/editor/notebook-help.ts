import { type Diagnostic, diagnosticCount, linter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap, runScopeHandlers, ViewPlugin } from "@codemirror/view";
import { sleep } from "../common/deferred.ts";
import type { Underline, TypedCell } from "../common/editor-help.ts";
import { callHelp } from "./call-help.ts";
import { completionList } from "./completion-list.ts";
import { editableView, type FindEditable } from "./editable-cell.ts";
import { goToDefinition } from "./go-to-definition.ts";
import { KEY_SCOPE } from "./help-keys.ts";
import { askerFor, type HelpSource } from "./help-source.ts";
import { helpTheme, type Palette } from "./help-theme.ts";
import { hoverHelp } from "./hover-help.ts";
import { RefactoringHelp } from "./refactoring-help.ts";

/** How long typing must pause before it is checked. */
const TYPING_PAUSE_MS = 250;
/** Underlines go to editors for this long at a time, so that the page keeps answering. */
const DRAWING_MS = 10;

/** Gives the editors of a notebook's cells their help, and keeps their underlines up to date as any of them changes. */
export class NotebookHelp {
  readonly refactoring: RefactoringHelp;
  readonly #source: HelpSource;
  readonly #theme: Extension;
  readonly #views = new Map<string, EditorView>();
  /** The underlines of each cell, with the text that they are for. */
  #underlines = new Map<string, { text: string; underlines: Underline[] }>();
  readonly #drawn = new WeakMap<EditorView, string>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #round = 0;

  constructor(source: HelpSource, palette: Palette) {
    this.#source = source;
    this.#theme = helpTheme(palette);
    const shown: FindEditable = (cell) => {
      const view = this.#views.get(cell);
      return view && editableView(view);
    };
    this.refactoring = new RefactoringHelp(source, palette, source.editable ?? shown);
  }

  extensionFor(cell: string): Extension {
    const ask = askerFor(this.#source, cell);
    const link = ViewPlugin.define((view) => {
      this.#views.set(cell, view);
      // An editor cannot be changed while it is being set up.
      setTimeout(() => this.#draw(cell));
      return {
        update: ({ docChanged }) => void (docChanged && (this.#drawn.delete(view), this.check(cell))),
        destroy: () => void (this.#views.get(cell) === view && this.#views.delete(cell)),
      };
    });
    return [
      link,
      // Ahead of the page's own handlers: JupyterLab takes an arrow key on a cell's last line for a move to the next.
      Prec.highest(EditorView.domEventHandlers({ keydown: (event, view) => runScopeHandlers(view, event, KEY_SCOPE) })),
      [linter(null), keymap.of(lintKeymap.filter(({ key }) => key === "F8"))],
      this.refactoring.extensionFor(cell),
      completionList(ask),
      hoverHelp(ask),
      callHelp(ask),
      goToDefinition(ask, this.#source),
      this.#theme,
    ];
  }

  /** Checks the notebook once typing has paused: the `edited` cell first, and then all. */
  check(edited?: string): void {
    this.stop();
    this.#timer = setTimeout(() => void this.#check(edited, this.#round), TYPING_PAUSE_MS);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#round++;
  }

  async #check(edited: string | undefined, round: number): Promise<void> {
    const cells = await this.#source.cells();
    for (const only of edited === undefined ? [undefined] : [edited, undefined]) {
      const reply = round === this.#round ? await this.#source.ask("underlines", { cells, only }) : undefined;
      if (!reply || round !== this.#round) return;
      if ("isDropped" in reply) return this.check(only);
      await this.#show(cells, reply.answer, only === undefined);
    }
  }

  async #show(cells: TypedCell[], answer: [string, Underline[]][], isWhole: boolean): Promise<void> {
    const texts = new Map(cells.map(({ id, text }) => [id, text]));
    const entries = answer.map(([id, underlines]) => [id, { text: texts.get(id) ?? "", underlines }] as const);
    this.#underlines = new Map([...(isWhole ? [] : this.#underlines), ...entries]);
    let start = performance.now();
    for (const [id] of entries) {
      this.#draw(id);
      if (performance.now() - start < DRAWING_MS) continue;
      await sleep(0);
      start = performance.now();
    }
  }

  #draw(cell: string): void {
    const [view, found] = [this.#views.get(cell), this.#underlines.get(cell)];
    if (!view || !found) return;
    const key = JSON.stringify(found.underlines);
    const isClean = found.underlines.length === 0 && diagnosticCount(view.state) === 0;
    if (isClean || this.#drawn.get(view) === key || view.state.doc.toString() !== found.text) return;
    this.#drawn.set(view, key);
    const within = (offset: number): number => Math.min(offset, found.text.length);
    const diagnostics = found.underlines.map(({ start, end, ...rest }): Diagnostic => ({
      ...rest,
      from: within(start),
      to: within(end),
    }));
    view.dispatch(setDiagnostics(view.state, diagnostics));
  }
}
