import * as vscode from "vscode";
import type { OutputEvent } from "../../client/types.ts";
import type { TypedCell } from "../../common/editor-help.ts";
import { createQueue } from "../../common/queue.ts";
import { idOf, mayFail, typedCell } from "./notebook-cells.ts";
import type { NotebookKernel } from "./notebook-kernel.ts";
import { CellOutputs } from "./outputs/cell-outputs.ts";
import type { OutputEdits } from "./outputs/output-edits.ts";

export interface RunListener {
  starting(cell: TypedCell): void;
  /** Is called whenever a cell has been told to run, or has ended. */
  changed(): void;
}

interface Running {
  id: string;
  outputs: CellOutputs;
  hasCrashed?: true;
}

/** Runs a notebook's cells one at a time, and shows what they give. */
export class CellRunner {
  readonly #controller: vscode.NotebookController;
  readonly #kernel: NotebookKernel;
  readonly #listener: RunListener;
  readonly #inTurn = createQueue();
  /** The cells that VS Code shows as pending. */
  readonly #waiting = new Map<string, vscode.NotebookCellExecution>();
  /** Those of the last run of each cell, in this kernel. */
  readonly #outputs = new Map<string, CellOutputs>();
  #running: Running | undefined;

  constructor(controller: vscode.NotebookController, kernel: NotebookKernel, listener: RunListener) {
    this.#controller = controller;
    this.#kernel = kernel;
    this.#listener = listener;
  }

  /** The ids of the cells that run or wait. */
  get busy(): Set<string> {
    return new Set([...this.#waiting.keys(), ...(this.#running ? [this.#running.id] : [])]);
  }

  /** Says whether all succeeded. A failure drops the cells that wait, as in Jupyter. */
  async run(cells: vscode.NotebookCell[], { keepsOld = false } = {}): Promise<boolean> {
    const { busy } = this;
    const runs = cells
      .filter((cell) => !busy.has(idOf(cell)))
      .map((cell) => {
        // Its late output would need an execution of its own, and a cell can only have one.
        this.#outputs.get(idOf(cell))?.dispose();
        const execution = this.#controller.createNotebookCellExecution(cell);
        this.#waiting.set(idOf(cell), execution);
        return this.#inTurn(() => this.#runInTurn(execution, keepsOld));
      });
    this.#listener.changed();
    return (await Promise.all(runs)).every(Boolean);
  }

  /** Resolves once the cells that have been told to run have ended. */
  drained(): Promise<void> {
    return this.#inTurn(async () => {});
  }

  stop(): void {
    this.#dropWaiting();
    this.#kernel.live?.connection.send({ type: "interrupt_request", content: {} }, "control");
  }

  /** The kernel is gone, and `explanation` says why if it was not told to go. */
  noteEnd(explanation: string | undefined): void {
    this.#dropWaiting();
    if (this.#running && explanation) {
      const error: OutputEvent = {
        output_type: "error",
        ename: "KernelLost",
        evalue: explanation,
        traceback: [explanation],
      };
      this.#running.outputs.change((edits) => edits.add(error));
      this.#running.hasCrashed = true;
    }
    for (const outputs of this.#outputs.values()) if (outputs !== this.#running?.outputs) outputs.dispose();
    this.#outputs.clear();
  }

  noteEmpty(cell: vscode.NotebookCell): void {
    this.#outputs.get(idOf(cell))?.noteEmpty();
  }

  /** For what may be shown in any cell. */
  changeAll(action: (edits: OutputEdits) => void): void {
    for (const outputs of this.#outputs.values()) outputs.change(action);
  }

  #dropWaiting(): void {
    for (const execution of this.#waiting.values()) execution.end(undefined);
    this.#waiting.clear();
  }

  async #runInTurn(execution: vscode.NotebookCellExecution, keepsOld: boolean): Promise<boolean> {
    const [{ cell }, id] = [execution, idOf(execution.cell)];
    if (this.#waiting.get(id) !== execution) return false;
    this.#waiting.delete(id);
    // It was deleted while it waited.
    if (cell.index < 0) return (execution.end(undefined), true);

    const outputs = new CellOutputs(this.#controller, execution, keepsOld);
    this.#outputs.set(id, outputs);
    const running: Running = (this.#running = { id, outputs });
    const status = await this.#execute(execution, outputs);
    const goesOn = status === "ok" || (status === "error" && mayFail(cell));
    if (!goesOn) this.#dropWaiting();
    await outputs.end(status === "aborted" && !running.hasCrashed ? undefined : status === "ok");
    this.#running = undefined;
    this.#listener.changed();
    return goesOn;
  }

  async #execute(execution: vscode.NotebookCellExecution, outputs: CellOutputs): Promise<string> {
    const typed = typedCell(execution.cell);
    const present = new Set(execution.cell.notebook.getCells().map(idOf));
    const deletedCells = [...this.#outputs.keys()].filter((id) => !present.has(id));
    for (const id of deletedCells) this.#outputs.delete(id);
    const show = (event: OutputEvent): void => {
      if (event.output_type === "update_display_data") this.changeAll((edits) => edits.add(event));
      else outputs.change((edits) => edits.add(event));
    };
    const inputBoxes = new vscode.CancellationTokenSource();
    const connection = this.#kernel.connectToRun();
    this.#listener.starting(typed);
    return connection
      .execute(typed.text, {
        cellId: typed.id,
        deletedCells,
        onCount: (count) => void (execution.executionOrder = count),
        onOutput: show,
        async input(prompt, { password }) {
          // The box makes links of Markdown in its `prompt`, but not in its `title`.
          const value = await vscode.window.showInputBox(
            { title: prompt, password, ignoreFocusOut: true },
            inputBoxes.token,
          );
          if (value === undefined) throw new Error("the box was closed");
          show({ output_type: "stream", name: "stdout", text: `${prompt} ${password ? "••••" : value}\n` });
          return value;
        },
      })
      .catch(() => "aborted")
      .finally(() => inputBoxes.cancel());
  }
}
