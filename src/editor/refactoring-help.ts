import { indentUnit } from "@codemirror/language";
import { forEachDiagnostic } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { type Command, EditorView, hoverTooltip, type Tooltip, ViewPlugin } from "@codemirror/view";
import type { AnswerOn, QuestionOn, Topic, TypedCell } from "../common/editor-help.ts";
import type { CellRange } from "../common/refactoring.ts";
import { cursorTooltip } from "./cursor-tooltip.ts";
import { element } from "./dom.ts";
import type { FindEditable } from "./editable-cell.ts";
import { type Choice, choiceButton, focusPopup, hasPopup, openMenu } from "./focus-popup.ts";
import { helpKeys } from "./help-keys.ts";
import type { HelpSource } from "./help-source.ts";
import type { Palette } from "./help-theme.ts";
import { LinkedEdits } from "./linked-edits.ts";
import { refactoringTheme } from "./refactoring-theme.ts";
import { countOf, openRenameBox } from "./rename-box.ts";

export type Action = "fix" | "rename" | "references" | "formatCell" | "formatNotebook";

const NO_ANSWER = "The kernel gave no answer";
/** How much of a line is shown on either side of a reference. */
const CONTEXT = 30;
const notice = cursorTooltip({ outlastsMoves: false });

/** Quick fixes, rename, references and formatting in a notebook's cells. */
export class RefactoringHelp {
  readonly #source: HelpSource;
  readonly #theme: Extension;
  readonly #find: FindEditable;
  readonly #edits: LinkedEdits;
  #awaitedFixes = 0;

  constructor(source: HelpSource, palette: Palette, find: FindEditable) {
    this.#source = source;
    this.#theme = refactoringTheme(palette);
    this.#edits = new LinkedEdits(find);
    this.#find = find;
  }

  extensionFor(cell: string): Extension {
    const doing =
      (action: Action): Command =>
      (view) => (void this.perform(action, cell, view), true);
    return [
      focusPopup,
      notice.extension,
      hoverTooltip((view, at) => this.#fixesUnderPointer(cell, view, at), { hideOnChange: true }),
      helpKeys({
        "Mod-.": doing("fix"),
        F2: doing("rename"),
        "Shift-F12": doing("references"),
        "Shift-Alt-f": doing("formatCell"),
        // On a Mac, Shift+Alt+F arrives as this character.
        "Alt-Ï": doing("formatCell"),
        "Mod-Shift-Alt-f": doing("formatNotebook"),
        "Mod-z": () => this.#edits.stepFrom(cell, "undo"),
        "Mod-Shift-z": () => this.#edits.stepFrom(cell, "redo"),
      }),
      followRightClicks,
      EditorView.editorAttributes.of({ class: "tsnb-editor" }),
      this.#theme,
    ];
  }

  /** At the cursor, which is also where it says what it could not do. */
  async perform(action: Action, cell: string, view: EditorView): Promise<void> {
    const actions: Record<Action, () => Promise<string | undefined> | void> = {
      fix: () => this.#offerFixes(cell, view),
      rename: () => this.#offerRename(cell, view),
      references: () => this.#listReferences(cell, view),
      formatCell: () => this.format(view, cell, cell),
      formatNotebook: () => this.format(view, cell),
    };
    tell(view, (await actions[action]()) ?? undefined);
  }

  /** Formats all cells or `only` one, with this editor's indent. Says what it left. */
  async format(view: EditorView | undefined, origin?: string, only?: string): Promise<string | undefined> {
    const cells = await this.#source.cells();
    const answer = await this.#ask("format", { cells, only, indent: view?.state.facet(indentUnit) });
    if (!answer) return NO_ANSWER;
    const edits = answer.edits.filter(({ cell }) => only !== undefined || this.#isWritable(cell));
    const failure = this.#edits.apply(cells, edits, origin);
    if (failure || answer.unparsed.length === 0) return failure;
    const numbers = answer.unparsed.map((cell) => this.#find(cell)?.number()).join(", ");
    if (only !== undefined) return "Not formatted, because of a syntax error";
    return `Not formatted, because of a syntax error: cell${answer.unparsed.length > 1 ? "s" : ""} ${numbers}`;
  }

  async #offerFixes(cell: string, view: EditorView): Promise<string | undefined> {
    const { doc, selection } = view.state;
    this.#awaitedFixes++;
    const choices = await this.#fixesAt(cell, view, selection.main.head).finally(() => this.#awaitedFixes--);
    if (view.state.doc !== doc || !view.hasFocus) return undefined;
    if (choices.length === 0) return "No quick fix was found";
    openMenu(view, selection.main.head, "Quick fix", choices);
    return undefined;
  }

  async #fixesUnderPointer(cell: string, view: EditorView, at: number): Promise<Tooltip | null> {
    let range: [number, number] | undefined;
    forEachDiagnostic(view.state, (_, from, to) => void (from <= at && at <= to && (range = [from, to])));
    // After a click on an error and then Ctrl+., the hover must not ask too: the kernel would drop the key's question.
    const isBusy = this.#awaitedFixes > 0 || hasPopup(view);
    const choices = range && !isBusy ? await this.#fixesAt(cell, view, at) : [];
    if (!range || choices.length === 0) return null;
    const dom = element("div", { className: "tsnb-fixes" }, ...choices.map(choiceButton));
    return { pos: range[0], end: range[1], create: () => ({ dom }) };
  }

  async #fixesAt(cell: string, view: EditorView, offset: number): Promise<Choice[]> {
    const cells = await this.#source.cells();
    const fixes = await this.#ask("fixes", { cells, cell, offset, indent: view.state.facet(indentUnit) });
    return (fixes ?? [])
      .filter(({ edits }) => edits.every((edit) => this.#isWritable(edit.cell)))
      .map(({ title, edits }) => {
        const other = edits.find((edit) => edit.cell !== cell);
        const where = other ? ` in cell ${this.#find(other.cell)?.number()}` : "";
        const choose = (): void => {
          view.focus();
          tell(view, this.#edits.apply(cells, edits, cell));
        };
        return { content: [title + where], choose };
      });
  }

  #offerRename(cell: string, view: EditorView): void {
    const { head: offset } = view.state.selection.main;
    const placeNow = async (): Promise<QuestionOn<"references">> => ({
      cells: await this.#source.cells(),
      cell,
      offset,
    });
    const found = placeNow().then((place) => this.#ask("references", place));
    openRenameBox(view, found, async (name, isWanted) => {
      const place = await placeNow();
      const answer = await this.#ask("rename", { ...place, name });
      if (!answer || "refusal" in answer) return answer?.refusal ?? NO_ANSWER;
      if (!isWanted()) return undefined;
      // The edit takes the box away, which must not have the focus then.
      view.focus();
      return this.#edits.apply(place.cells, answer.edits, cell);
    });
  }

  async #listReferences(cell: string, view: EditorView): Promise<string | undefined> {
    const { doc, selection } = view.state;
    const [cells, offset] = [await this.#source.cells(), selection.main.head];
    const found = await this.#ask("references", { cells, cell, offset });
    if (view.state.doc !== doc || !view.hasFocus) return undefined;
    if (!found) return "No references were found";
    const choices = found.places.map((place) => ({
      content: this.#describe(cells, place),
      choose: () => this.#source.reveal(place.cell, place.start),
    }));
    const own = found.places.findIndex((place) => place.cell === cell && place.end >= offset);
    openMenu(view, offset, `${found.name}: ${countOf(found, "reference")}`, choices, own);
    return undefined;
  }

  #describe(cells: TypedCell[], { cell, start, end }: CellRange): Node[] {
    const index = cells.findIndex(({ id }) => id === cell);
    const text = cells[index]?.text ?? "";
    const lines = text.slice(0, start).split("\n");
    const [before, after] = [lines.at(-1)?.trimStart() ?? "", text.slice(end).split("\n", 1)[0] ?? ""];
    const code = element(
      "code",
      {},
      before.length > CONTEXT ? `…${before.slice(-CONTEXT)}` : before,
      element("b", {}, text.slice(start, end)),
      after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after,
    );
    const number = this.#find(cell)?.number() ?? index + 1;
    return [element("small", {}, `${cells.length > 1 ? `Cell ${number}, line` : "Line"} ${lines.length} `), code];
  }

  #isWritable(cell: string): boolean {
    return this.#find(cell)?.isReadOnly() === false;
  }

  async #ask<T extends Topic>(topic: T, question: QuestionOn<T>): Promise<AnswerOn<T> | undefined> {
    const reply = await this.#source.ask(topic, question);
    return reply && "answer" in reply ? reply.answer : undefined;
  }
}

/** JupyterLab keeps a right click from moving the cursor, but its menu's commands are meant for that place. */
const followRightClicks = ViewPlugin.define((view) => {
  const move = (event: MouseEvent): void => {
    const [at, { from, to }] = [event.button === 2 ? view.posAtCoords(event) : null, view.state.selection.main];
    if (at !== null && (at < from || at > to)) view.dispatch({ selection: { anchor: at } });
  };
  // CodeMirror passes on no event whose default has been prevented.
  view.contentDOM.addEventListener("contextmenu", move);
  return { destroy: () => view.contentDOM.removeEventListener("contextmenu", move) };
});

function tell(view: EditorView, text: string | undefined): void {
  if (!text) return;
  const dom = element("div", { className: "tsnb-help", role: "status" }, text);
  notice.show(view, { at: view.state.selection.main.head, dom });
}
