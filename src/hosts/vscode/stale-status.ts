import * as vscode from "vscode";
import type { ShownCell, StaleCell } from "../../common/editor-help.ts";
import { OutputOrigins } from "../../editor/output-origins.ts";
import { dueCells, markText, type StaleScope } from "../../editor/run-stale.ts";
import { StaleRuns } from "../../editor/stale-runs.ts";
import type { CellRunner } from "./cell-runner.ts";
import { COMMANDS } from "./manifest.ts";
import { codeCells, findCell, idOf, typedCell } from "./notebook-cells.ts";
import type { NotebookKernel } from "./notebook-kernel.ts";

/** Many runs or keys in a row ask once. */
const DELAY_MS = 100;

/** Marks a notebook's stale cells in their status bars, and runs them when asked. */
export class StaleStatus {
  readonly origins: OutputOrigins;
  readonly #notebook: vscode.NotebookDocument;
  readonly #kernel: NotebookKernel;
  readonly #runner: CellRunner;
  readonly #onChange: () => void;
  readonly #runs: StaleRuns = new StaleRuns({
    cells: () => this.origins.document.cells,
    plan: async (step) => {
      await this.#runner.drained();
      return this.#runs.isStopped ? [] : this.plan(step);
    },
    run: async (id) => {
      const cell = !this.#runs.isStopped && findCell(this.#notebook, id);
      return cell ? this.#runner.run([cell], { keepsOld: true }) : false;
    },
  });
  #due: StaleCell[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #round = 0;

  constructor(notebook: vscode.NotebookDocument, kernel: NotebookKernel, runner: CellRunner, onChange: () => void) {
    this.origins = new OutputOrigins(() => codeCells(notebook).map(shownCell));
    this.#notebook = notebook;
    this.#kernel = kernel;
    this.#runner = runner;
    this.#onChange = onChange;
  }

  markOf(cell: vscode.NotebookCell): vscode.NotebookCellStatusBarItem | undefined {
    const stale = this.#due.find(({ id }) => id === idOf(cell));
    if (!stale) return undefined;
    // In this text, `$(name)` is an icon.
    const text = `$(${stale.isNeeded ? "info" : "warning"}) ${markText(stale).replaceAll("$(", "\\$(")}`;
    const item = new vscode.NotebookCellStatusBarItem(text, vscode.NotebookCellStatusBarAlignment.Left);
    const title = "Run the cells that this one needs, and then this one";
    return Object.assign(item, {
      tooltip: `${markText(stale)}\n${title}`,
      command: { title, command: COMMANDS.runNeeded, arguments: [cell] },
    });
  }

  refreshSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#refresh(), DELAY_MS);
  }

  /** The kernel learns from this which cells are above one that it is about to run. It may give no answer. */
  async plan(scope: StaleScope = {}): Promise<StaleCell[] | undefined> {
    const reply = await this.#kernel.ask("stale", { ...this.origins.document, ...scope });
    return reply && "answer" in reply ? reply.answer : undefined;
  }

  run(scope: StaleScope = {}): Promise<void> {
    return this.#runs.add(scope);
  }

  /** With `tsnb.runStaleCells` on, runs the stale cells but for those that the user has edited or stopped. */
  async runAutomatic(): Promise<void> {
    if (!vscode.workspace.getConfiguration("tsnb", this.#notebook.uri).get("runStaleCells")) return;
    await this.run({ isAutomatic: true });
  }

  stop(): void {
    this.#runs.stop();
  }

  async #refresh(): Promise<void> {
    const round = ++this.#round;
    const planned = await this.plan();
    if (!planned || round !== this.#round) return;
    this.origins.notePlan(planned, this.#runner.busy);
    const due = dueCells(planned, this.#runner.busy);
    if (JSON.stringify(due) === JSON.stringify(this.#due)) return;
    this.#due = due;
    this.#onChange();
  }
}

function shownCell(cell: vscode.NotebookCell): ShownCell {
  const count = cell.executionSummary?.executionOrder;
  return { ...typedCell(cell), label: count ? `In[${count}]` : undefined, hasRun: !!count || cell.outputs.length > 0 };
}
