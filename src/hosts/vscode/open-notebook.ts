import type * as vscode from "vscode";
import { CellRunner } from "./cell-runner.ts";
import { ProblemsPanel } from "./help/problems-panel.ts";
import { adopt, idOf, isCode } from "./notebook-cells.ts";
import { type KernelSetup, NotebookKernel } from "./notebook-kernel.ts";
import { RendererLink } from "./outputs/renderer-link.ts";
import { StaleStatus } from "./stale-status.ts";

/** What the extension has one of, for all notebooks. */
export interface ExtensionParts extends KernelSetup {
  controller: vscode.NotebookController;
  messaging: vscode.NotebookRendererMessaging;
  marksChanged(): void;
  variablesChanged(): void;
}

/** All that tsnb keeps for a notebook, for as long as it is open and tsnb's. */
export class OpenNotebook {
  readonly kernel: NotebookKernel;
  readonly renderers: RendererLink;
  readonly stale: StaleStatus;
  readonly #notebook: vscode.NotebookDocument;
  readonly #runner: CellRunner;
  readonly #problems: ProblemsPanel;
  #hasRun = false;

  constructor(notebook: vscode.NotebookDocument, shared: ExtensionParts) {
    const afterKernelChange = (): void => {
      this.refresh();
      shared.variablesChanged();
    };
    this.#notebook = notebook;
    this.kernel = new NotebookKernel(notebook, shared, {
      comm: (message) => this.renderers.fromKernel(message),
      stale: () => {
        this.stale.refreshSoon();
        void this.stale.runAutomatic();
      },
      ended: (explanation) => {
        this.#hasRun = false;
        this.#runner.noteEnd(explanation);
        this.renderers.noteEnd();
        this.stale.stop();
        this.stale.origins.noteRestart();
        afterKernelChange();
      },
    });
    this.#runner = new CellRunner(shared.controller, this.kernel, {
      starting: ({ id, text }) => {
        this.#hasRun = true;
        this.stale.origins.noteRun(id, text);
      },
      changed: afterKernelChange,
    });
    this.renderers = new RendererLink(shared.messaging, this.kernel, (widget, drawing) =>
      this.#runner.changeAll((edits) => edits.redrawWidget(widget, drawing)),
    );
    this.stale = new StaleStatus(notebook, this.kernel, this.#runner, shared.marksChanged);
    this.#problems = new ProblemsPanel(notebook, this.kernel);
    this.refresh();
  }

  /** Whether this kernel has been given a cell. Until then it only serves the editor. */
  get hasRun(): boolean {
    return this.#hasRun;
  }

  async run(cells: vscode.NotebookCell[]): Promise<void> {
    await adopt(this.#notebook);
    void this.stale.plan();
    if (await this.#runner.run(cells.filter(isCode))) await this.stale.runAutomatic();
  }

  stop(): void {
    this.stale.stop();
    this.#runner.stop();
  }

  /** For when the answers may have changed, as by a run or a saved file. */
  refresh(edited?: string): void {
    this.#problems.checkSoon(edited);
    this.stale.refreshSoon();
  }

  noteChange({ contentChanges, cellChanges }: vscode.NotebookDocumentChangeEvent): void {
    for (const { cell, outputs } of cellChanges) if (outputs?.length === 0) this.#runner.noteEmpty(cell);
    const added = contentChanges.flatMap(({ addedCells }) => addedCells);
    // As when the file has changed on the disk.
    const isReloaded = added.length > 1 && added.length === this.#notebook.cellCount && !this.#notebook.isDirty;
    if (isReloaded) this.stale.origins.takeAsSaved();
    else if (added.length > 0) this.stale.origins.noteNewCells();
    const edited = cellChanges.find(({ document }) => document);
    if (edited || contentChanges.length > 0) this.refresh(edited && idOf(edited.cell));
  }

  dispose(): void {
    this.kernel.dispose();
    this.#problems.dispose();
  }
}
