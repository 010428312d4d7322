import type { Extension } from "@codemirror/state";
import type { Cell } from "@jupyterlab/cells";
import type { NotebookPanel } from "@jupyterlab/notebook";
import type { Kernel } from "@jupyterlab/services";
import { Signal } from "@lumino/signaling";
import { NotebookHelp } from "../../editor/notebook-help.ts";
import type { RefactoringHelp } from "../../editor/refactoring-help.ts";
import { askerOf } from "./ask-kernel.ts";
import { showDebuggerNotes } from "./debugger-notes.ts";
import { equip, type Lab, moveTo, PALETTE, unequip, viewOf } from "./lab-editor.ts";
import { saveLastDrawings } from "./last-drawings.ts";
import { fileOpener } from "./open-file.ts";
import { editableCells } from "./editable-models.ts";
import type { ShownCells } from "./shown-cells.ts";
import { StaleMarks } from "./stale-marks.ts";
import { typingDefaults } from "./typing-defaults.ts";

/** Editors are set up for this long at a time, so that opening a long notebook holds nothing up. */
const SET_UP_MS = 10;

/** The editor's help in one notebook, for as long as it has one tsnb kernel. */
export class PanelHelp {
  readonly #panel: NotebookPanel;
  readonly #help: NotebookHelp;
  readonly #defaults: Extension;
  readonly #stale: StaleMarks;
  readonly #hideDebuggerNotes: () => void;
  readonly #stopSavingDrawings: () => void;
  readonly #seen = new WeakSet<Cell>();
  readonly #waiting: Cell[] = [];
  #isDisposed = false;

  constructor(
    lab: Lab,
    panel: NotebookPanel,
    shown: ShownCells,
    kernel: Kernel.IKernelConnection,
    runsStale: () => boolean,
  ) {
    const ask = askerOf(kernel);
    const cells = (): { id: string; text: string }[] =>
      this.#codeCells().map(({ model }) => ({ id: model.id, text: model.sharedModel.getSource() }));
    this.#panel = panel;
    this.#defaults = typingDefaults(lab.settings, "notebook");
    const open = fileOpener(lab.app, () => panel.sessionContext.path);
    this.#help = new NotebookHelp(
      { ask, cells, open, editable: editableCells(panel), reveal: (cell, offset) => void this.#reveal(cell, offset) },
      PALETTE,
    );
    this.#stale = new StaleMarks(panel, shown, ask, runsStale);
    this.#hideDebuggerNotes = showDebuggerNotes(kernel);
    this.#stopSavingDrawings = saveLastDrawings(panel);

    // A run may have installed a package, and a restart forgets the names that only the kernel had.
    kernel.statusChanged.connect((_, status) => status === "idle" && this.#refresh(), this);
    kernel.connectionStatusChanged.connect((_, status) => status === "connected" && this.#refresh(), this);
    panel.model?.cells.changed.connect(() => queueMicrotask(() => this.#refresh()), this);
    this.#refresh();
  }

  get refactoring(): RefactoringHelp {
    return this.#help.refactoring;
  }

  runStale(): Promise<void> {
    return this.#stale.run();
  }

  stopStale(): void {
    this.#stale.stop();
  }

  /** For when a file has been saved. */
  checkFiles(): void {
    this.#stale.refreshSoon();
  }

  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    Signal.disconnectReceiver(this);
    this.#help.stop();
    this.#stale.dispose();
    this.#hideDebuggerNotes();
    this.#stopSavingDrawings();
    if (this.#panel.isDisposed) return;
    for (const cell of this.#codeCells()) unequip(viewOf(cell));
  }

  #codeCells(): Cell[] {
    return this.#panel.content.widgets.filter(({ model }) => model?.type === "code");
  }

  #refresh(): void {
    if (this.#isDisposed) return;
    for (const cell of this.#codeCells().filter((each) => !this.#seen.has(each))) {
      this.#seen.add(cell);
      // A cell has no editor until it is about to be shown, but a search can replace text in it all the same.
      cell.model.sharedModel.changed.connect(
        (_, { sourceChange }) => sourceChange && !viewOf(cell) && this.#help.check(),
        this,
      );
      void cell.ready.then(() => this.#waiting.push(cell) === 1 && setTimeout(() => this.#setUpNext()));
    }
    this.#help.check();
    this.#stale.refreshSoon();
  }

  #setUpNext(): void {
    const start = performance.now();
    while (!this.#isDisposed && this.#waiting.length > 0) {
      if (performance.now() - start > SET_UP_MS) return void setTimeout(() => this.#setUpNext());
      const [cell] = this.#waiting.splice(
        Math.max(0, this.#waiting.indexOf(this.#panel.content.activeCell as Cell)),
        1,
      );
      const view = cell && viewOf(cell);
      if (!cell || !view) continue;
      equip(view, [this.#help.extensionFor(cell.model.id), this.#defaults]);
    }
  }

  async #reveal(id: string, offset: number): Promise<void> {
    const notebook = this.#panel.content;
    const index = notebook.widgets.findIndex(({ model }) => model.id === id);
    const cell = notebook.widgets[index];
    if (!cell) return;
    notebook.activeCellIndex = index;
    notebook.deselectAll();
    cell.inputHidden = false;
    await notebook.scrollToItem(index).catch(() => {});
    await cell.ready;
    notebook.mode = "edit";
    moveTo(viewOf(cell), offset);
  }
}
