import * as vscode from "vscode";
import type { Output } from "../../../client/types.ts";
import { type OutputEdit, OutputEdits } from "./output-edits.ts";
import { toVscodeOutput } from "./output-items.ts";

/** Output is gathered for this long while its cell runs, and once it has ended. */
const GATHER_MS = { running: 30, late: 200 };

/** Shows the outputs of one run of a cell, also those that come after its end. */
export class CellOutputs {
  readonly #edits = new OutputEdits();
  readonly #cell: vscode.NotebookCell;
  readonly #controller: vscode.NotebookController;
  #execution: vscode.NotebookCellExecution | undefined;
  #shown: vscode.NotebookCellOutput[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #pendingDraws = 0;
  #ending: { count: number | undefined; success: boolean | undefined; times: [number, number] } | undefined;
  readonly #startTime = Date.now();
  #isDisposed = false;

  /** Starts the execution. If it `keepsOld`, the last run's outputs stay until there are new ones. */
  constructor(controller: vscode.NotebookController, execution: vscode.NotebookCellExecution, keepsOld: boolean) {
    this.#controller = controller;
    this.#cell = execution.cell;
    this.#execution = execution;
    execution.start(this.#startTime);
    if (!keepsOld) void this.#draw(execution, this.#edits.take());
  }

  change(action: (edits: OutputEdits) => void): void {
    if (this.#isDisposed) return;
    action(this.#edits);
    this.#timer ??= setTimeout(() => this.#flush(), this.#execution ? GATHER_MS.running : GATHER_MS.late);
  }

  async end(success: boolean | undefined): Promise<void> {
    const execution = this.#execution;
    if (!execution) return;
    const times: [number, number] = [this.#startTime, Date.now()];
    await this.#draw(execution, this.#edits.take());
    this.#ending = { count: execution.executionOrder, success, times };
    this.#execution = undefined;
    execution.end(success, times[1]);
  }

  /** For when VS Code says that the cell has no outputs, which it also does of our own edits. */
  noteEmpty(): void {
    if (this.#pendingDraws > 0 || this.#shown.length === 0) return;
    this.#edits.noteCleared();
    this.#shown = [];
  }

  dispose(): void {
    this.#isDisposed = true;
    clearTimeout(this.#timer);
    // The connection holds on to each run, in case it has more to say.
    this.#edits.noteCleared();
    this.#shown = [];
  }

  #flush(): void {
    this.#timer = undefined;
    if (this.#execution) return void this.#draw(this.#execution, this.#edits.take());
    const edits = this.#edits.take();
    if (edits.length === 0 || !this.#ending || this.#cell.index < 0) return;
    // Only an execution can change outputs, so there is a short one that ends as the real one did.
    const { count, success, times } = this.#ending;
    const again = this.#controller.createNotebookCellExecution(this.#cell);
    again.executionOrder = count;
    again.start(times[0]);
    void this.#draw(again, edits);
    again.end(success, times[1]);
  }

  async #draw(execution: vscode.NotebookCellExecution, edits: OutputEdit[]): Promise<void> {
    this.#pendingDraws++;
    // They fail once the cell has been deleted.
    await Promise.allSettled(edits.map(async (edit) => this.#apply(execution, edit)));
    this.#pendingDraws--;
  }

  #apply(execution: vscode.NotebookCellExecution, edit: OutputEdit): Thenable<void> {
    if ("outputs" in edit) {
      const made = edit.outputs.map(toCellOutput);
      this.#shown = edit.kind === "append" ? [...this.#shown, ...made] : made;
      return edit.kind === "append" ? execution.appendOutput(made) : execution.replaceOutput(made);
    }
    const [{ items }, shown] = [toCellOutput(edit.output), this.#shown[edit.index] as vscode.NotebookCellOutput];
    return edit.kind === "extend"
      ? execution.appendOutputItems(items, shown)
      : execution.replaceOutputItems(items, shown);
  }
}

function toCellOutput(output: Output): vscode.NotebookCellOutput {
  const { items, metadata } = toVscodeOutput(output);
  return new vscode.NotebookCellOutput(
    items.map(({ data, mime }) => new vscode.NotebookCellOutputItem(data, mime)),
    metadata,
  );
}
