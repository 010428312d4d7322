import { OutputList } from "../../client/output-list.ts";
import type { OutputEvent } from "../../client/types.ts";
import type { StaleCell } from "../../common/editor-help.ts";
import { isProgressLine } from "../../common/outputs.ts";
import { type LiveOutput, preferringPicture, type PublishedCell } from "../../common/published.ts";
import { element } from "../../editor/dom.ts";
import type { EditableCell } from "../../editor/editable-cell.ts";
import { markText } from "../../editor/run-stale.ts";
import type { Editor } from "../embed/editor.ts";
import { OutputArea } from "../embed/outputs/area.ts";
import type { Member, PageSession } from "../embed/page-session.ts";
import type { SavedIds } from "./saved-ids.ts";

/** What a cell needs of its notebook. */
export interface CellOwner {
  readonly session: PageSession;
  readonly ids: SavedIds;
  readonly cells: LiveCell[];
  wake(ids: string[]): Promise<void>;
  run(cell: LiveCell): void;
  followWidgets(): void;
}

/** One cell of a published page. It takes over the elements that the page came with. */
export class LiveCell implements Member {
  readonly id: string;
  readonly savedCode: string;
  readonly wakes: string[];
  readonly isRunForOthers = true;
  runs = 0;
  readonly #saved: PublishedCell;
  readonly #owner: CellOwner;
  readonly #section: HTMLElement | null;
  readonly #outputs: OutputArea;
  readonly #note = element("p", { className: "note", role: "status" });
  #editor: Editor | undefined;
  /** Why it did not run here as it did when the page was made. */
  #fault = "";

  constructor(saved: PublishedCell, owner: CellOwner) {
    ({ id: this.id, code: this.savedCode, wakes: this.wakes } = saved);
    this.#saved = saved;
    this.#owner = owner;
    this.#section = document.querySelector(`[data-cell="${saved.id}"]`);
    this.#outputs = new OutputArea(owner.session, () => true, this.#part(".outputs"));
  }

  get isAwake(): boolean {
    return this.runs > 0;
  }

  get code(): string {
    return this.#editor?.code ?? this.savedCode;
  }

  get editable(): EditableCell | undefined {
    return this.#editor?.asEditable(() => this.#owner.cells.indexOf(this) + 1);
  }

  restore(): void {
    const { session, ids } = this.#owner;
    session.members.add(this);
    ids.add(Object.values(this.#saved.outputs), (isInput) => this.#owner.wake(isInput ? this.wakes : [this.id]));
    for (const [index, { shown, displayId }] of Object.entries(this.#saved.outputs)) {
      const box = this.#section?.querySelector<HTMLElement>(`[data-output="${index}"]`);
      if (box) this.#outputs.restore(box, displayId, shown);
    }
    this.#section?.append(this.#note);
    const code = this.#part(".code");
    if (!code) return;
    const edit = element("button", { className: "edit", onclick: () => void this.#edit(0) }, "Edit");
    const run = element("button", { title: "Shift+Enter", onclick: () => this.#owner.run(this) }, "Run");
    code.before(element("div", { className: "tools" }, edit, run));
    code.onclick = () => {
      const offset = caretIn(code);
      if (offset !== undefined) void this.#edit(offset);
    };
  }

  /** Runs it for the kernel's sake, and leaves the page as it is. Says whether the cells below may run. */
  async wake(): Promise<boolean> {
    let list: OutputList | undefined = new OutputList();
    // What comes after the run, as from a button's listener, is news.
    const status = await this.#execute((event) => (list ?? this.#outputs).add(event));
    const made = list;
    list = undefined;
    const outputs = made.outputs.flatMap((output): LiveOutput[] =>
      "data" in output ? [{ shown: output, displayId: made.displayIdOf(output) }] : [],
    );
    this.#owner.ids.pair(Object.values(this.#saved.outputs), outputs);
    if (status === "ok" || this.#saved.mayFail) return true;
    const error = made.outputs.findLast((output) => output.output_type === "error");
    this.runs = 0;
    if (!error || error.ename === "Interrupted") return false;
    this.#fault = `This cell did not run in your browser, so its output is the saved one. ${error.ename}: ${error.evalue}`;
    if (!this.#outputs.element.isConnected) throw unseenFailure(`${error.ename}: ${error.evalue}`);
    return false;
  }

  async run(): Promise<boolean> {
    const status = await this.#outputs.keepDuring(() => {
      this.#outputs.clear();
      return this.#execute((event) => this.#outputs.add(event));
    });
    this.#outputs.withdrawQuestions();
    const { element: area } = this.#outputs;
    if (status === "error" && !area.isConnected && !this.#saved.mayFail) throw unseenFailure(area.textContent);
    return status === "ok" || this.#saved.mayFail;
  }

  async neighbours(): Promise<Member[]> {
    return this.#owner.cells;
  }

  focusAt(offset: number): void {
    this.#editor?.focusAt(offset);
  }

  markStale(planned: StaleCell[]): void {
    const stale = planned.find(({ id, isNeeded }) => id === this.id && !isNeeded);
    const text = this.#fault || (stale ? markText(stale) : "");
    this.#section?.classList.toggle("tsnb-stale", stale !== undefined);
    // Setting the same text again would have a screen reader repeat it.
    if (this.#note.textContent !== text) this.#note.textContent = text;
  }

  followWidgets(): void {
    this.#owner.followWidgets();
  }

  outdate(): void {
    this.runs = 0;
  }

  #execute(onOutput: (event: OutputEvent) => void): Promise<string> {
    this.runs++;
    this.#fault = "";
    return this.#owner.session.connection.execute(this.code, {
      cellId: this.id,
      input: (prompt, { password }) => this.#outputs.ask(prompt, password),
      onOutput(event) {
        if (!("data" in event)) onOutput(event);
        else if (!isProgressLine(event.transient?.display_id)) {
          onOutput({ ...event, data: preferringPicture(event.data) });
        }
      },
    });
  }

  /** All cells get their editors together, since a rename reaches across them. */
  async #edit(offset: number): Promise<void> {
    const [{ Editor }, { helpFor }] = await Promise.all([
      import("../embed/editor.ts"),
      import("../embed/page-help.ts"),
    ]);
    const { session, cells } = this.#owner;
    for (const cell of cells) {
      const code = cell.#part("pre.code");
      if (!code) continue;
      const box = element("div", { className: "code" });
      code.replaceWith(box);
      cell.#part(".tools")?.querySelector(".edit")?.remove();
      cell.#editor = new Editor(cell.savedCode, box, document);
      cell.#editor.enhance(
        () => this.#owner.run(cell),
        () => session.markStaleSoon(),
        helpFor(session).extensionFor(cell.id),
      );
    }
    this.focusAt(offset);
  }

  #part(selector: string): HTMLElement | undefined {
    return this.#section?.querySelector<HTMLElement>(`:scope > ${selector}`) ?? undefined;
  }
}

/** For a hidden cell, whose failure would otherwise stop the cells below with nothing to say why. */
function unseenFailure(detail: string): Error {
  return new Error(`a cell that is not shown has failed. ${detail}`);
}

/** Nothing where the reader has selected code, to copy it. */
function caretIn(code: HTMLElement): number | undefined {
  const selection = getSelection();
  if (selection && !selection.isCollapsed) return undefined;
  if (!selection?.anchorNode || !code.contains(selection.anchorNode)) return 0;
  const range = new Range();
  range.setStart(code, 0);
  range.setEnd(selection.anchorNode, selection.anchorOffset);
  return range.toString().length;
}
