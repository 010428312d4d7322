import type { Cell, CodeCell, ICodeCellModel } from "@jupyterlab/cells";
import { NotebookActions, type NotebookPanel } from "@jupyterlab/notebook";
import { Signal } from "@lumino/signaling";
import { STALE_NOTICE, type StaleCell } from "../../common/editor-help.ts";
import { plural } from "../../common/text.ts";
import { element } from "../../editor/dom.ts";
import type { HelpSource } from "../../editor/help-source.ts";
import { whenRevealed } from "../../editor/keep-outputs.ts";
import { dueCells, markText, type StaleScope } from "../../editor/run-stale.ts";
import { StaleRuns } from "../../editor/stale-runs.ts";
import { keepingOutputs } from "./keeping-outputs.ts";
import type { ShownCells } from "./shown-cells.ts";
import { StaleButton } from "./stale-button.ts";
import css from "./stale.css";

const STALE = "tsnb-stale";
/** Many runs or keys in a row ask once. */
const DELAY_MS = 100;

document.head.append(element("style", { textContent: css }));

/** Marks a notebook's stale cells, and runs them when asked. */
export class StaleMarks {
  readonly #panel: NotebookPanel;
  readonly #shown: ShownCells;
  readonly #ask: HelpSource["ask"];
  readonly #runsStale: () => boolean;
  readonly #button: StaleButton;
  /** The cells that have been told to run, and have not yet ended. */
  readonly #scheduled = new Set<Cell>();
  readonly #marks = new WeakMap<Cell, { text: string; parts: HTMLElement[] }>();
  readonly #runs = new StaleRuns({
    cells: () => this.#shown.document.cells,
    plan: (step) => this.#plan(step),
    run: (id) => this.#runCell(id),
  });
  #timer: ReturnType<typeof setTimeout> | undefined;
  #round = 0;
  /** Whether a widget has moved that no plan has taken in yet. */
  #hasMoved = false;
  #isDisposed = false;

  constructor(panel: NotebookPanel, shown: ShownCells, ask: HelpSource["ask"], runsStale: () => boolean) {
    this.#panel = panel;
    this.#shown = shown;
    this.#ask = ask;
    this.#runsStale = runsStale;
    this.#button = new StaleButton(panel, () => void this.run());

    NotebookActions.executionScheduled.connect((_, { notebook, cell }) => {
      if (notebook !== panel.content) return;
      shown.noteRun(cell.model.id, cell.model.sharedModel.getSource());
      // Ahead of the run, so that the kernel knows which cells are above it.
      if (this.#scheduled.size === 0 && !this.#runs.isBusy) void this.#plan({});
      this.#scheduled.add(cell);
    }, this);
    NotebookActions.executed.connect((_, { notebook, cell, success }) => {
      if (notebook !== panel.content || !this.#scheduled.delete(cell)) return;
      // After a failure the cells that were waiting are dropped, with no word.
      if (!success) this.#scheduled.clear();
      else if (this.#scheduled.size === 0 && !this.#runs.isBusy && runsStale()) void this.run({ isAutomatic: true });
    }, this);
    panel.sessionContext.statusChanged.connect((_, status) => {
      if (!/restarting/.test(status)) return;
      this.#scheduled.clear();
      this.stop();
      shown.noteRestart();
    }, this);
    panel.sessionContext.iopubMessage.connect((_, { header }) => {
      if (String(header.msg_type) !== STALE_NOTICE) return;
      this.#hasMoved = true;
      this.#followWidgets();
      this.refreshSoon();
    }, this);
    panel.model?.contentChanged.connect(this.refreshSoon, this);
    // A file may have been edited in another program meanwhile.
    panel.node.addEventListener("focusin", this.refreshSoon);
  }

  readonly refreshSoon = (): void => {
    clearTimeout(this.#timer);
    if (!this.#isDisposed) this.#timer = setTimeout(() => void this.#refresh(), DELAY_MS);
  };

  run(scope: StaleScope = {}): Promise<void> {
    return this.#runs.add(scope).finally(() => {
      this.#followWidgets();
      return this.#refresh();
    });
  }

  stop(): void {
    this.#runs.stop();
    this.#hasMoved = false;
  }

  dispose(): void {
    this.#isDisposed = true;
    Signal.disconnectReceiver(this);
    clearTimeout(this.#timer);
    this.#button.dispose();
    if (this.#panel.isDisposed) return;
    this.#panel.node.removeEventListener("focusin", this.refreshSoon);
    this.#shown.noteRestart();
    for (const cell of this.#panel.content.widgets) this.#mark(cell, undefined);
  }

  async #runCell(id: string): Promise<boolean> {
    const { content, sessionContext } = this.#panel;
    const find = (): CodeCell[] => content.widgets.filter(({ model }) => model.id === id) as CodeCell[];
    for (const { outputArea } of find()) await whenRevealed(outputArea.node);
    if (this.#runs.isStopped) return false;
    // It may have been deleted meanwhile.
    const cells = find();
    // Running leaves edit mode, which would take the keys from whoever is typing in the next cell by now.
    const { mode } = content;
    const running = keepingOutputs(cells[0], () => NotebookActions.runCells(content, cells, sessionContext));
    content.mode = mode;
    // A failure in a cell tagged `raises-exception` does not end the run, as under Run All.
    return (
      (await running) || cells.some(({ model }) => [model.getMetadata("tags")].flat().includes("raises-exception"))
    );
  }

  /** Cells that the user has told to run come first, and the stale ones follow those. */
  #followWidgets(): void {
    if (!this.#hasMoved || this.#runs.isBusy || this.#scheduled.size > 0) return;
    this.#hasMoved = false;
    if (this.#runsStale()) void this.run({ isAutomatic: true });
  }

  /** Gives nothing while the kernel is away. */
  async #plan(scope: StaleScope): Promise<StaleCell[] | undefined> {
    const reply = this.#isDisposed ? undefined : await this.#ask("stale", { ...this.#shown.document, ...scope });
    return reply && "answer" in reply ? reply.answer : undefined;
  }

  async #refresh(): Promise<void> {
    if (this.#isDisposed) return;
    const round = ++this.#round;
    this.#takeBackDeletions();
    const planned = await this.#plan({});
    if (!planned) return;
    const lacking = planned.find(({ lacksNames }) => lacksNames)?.id;
    const needed = lacking === undefined ? 0 : ((await this.#plan({ only: lacking }))?.length ?? 0) - 1;
    if (this.#isDisposed || round !== this.#round) return;

    const cells = this.#panel.content.widgets;
    const waiting = new Set(cells.filter(isWaiting).map(({ model }) => model.id));
    this.#shown.notePlan(planned, waiting);
    const byId = new Map(dueCells(planned, waiting).map((each) => [each.id, each]));
    for (const cell of cells) this.#mark(cell, byId.get(cell.model.id), cell.model.id === lacking ? needed : 0);
    // Until its own run has ended, the button counts all that is left of it, and never says that none is stale.
    const counted = new Set(this.#runs.isBusy ? planned.map(({ id }) => id) : byId.keys());
    if (this.#runs.isBusy && counted.size === 0) return;
    this.#button.show(cells.filter(({ model }) => counted.has(model.id)).map(describe));
  }

  /** JupyterLab goes on calling a cell deleted after that was undone, and the kernel would end that cell's widgets. */
  #takeBackDeletions(): void {
    const deleted = this.#panel.model?.deletedCells ?? [];
    const present = new Set(this.#panel.content.widgets.map(({ model }) => model.id));
    deleted.splice(0, Infinity, ...deleted.filter((id) => !present.has(id)));
  }

  /** `needed` is the number of cells that it offers to run, for names that it did not find. */
  #mark(cell: Cell, stale: StaleCell | undefined, needed = 0): void {
    const text = stale ? `${markText(stale)} ${needed}` : "";
    const old = this.#marks.get(cell);
    if (text === (old?.text ?? "")) return;
    for (const part of old?.parts ?? []) part.remove();
    cell.toggleClass(STALE, stale !== undefined);
    cell.toggleClass("tsnb-needed", stale?.isNeeded ?? false);
    cell.node.removeAttribute("title");
    const parts: HTMLElement[] = [];
    this.#marks.set(cell, { text, parts });
    if (!stale) return;

    const title = (cell.node.title = markText(stale));
    const word = element("span", { role: "note", ariaLabel: title }, stale.isNeeded ? "needed" : "stale");
    parts.push(
      element("div", { className: "tsnb-stale-badge" }, word, element("span", { ariaHidden: "true" }, stale.reason)),
    );
    if (needed > 0) {
      const onclick = (): void => void this.run({ only: stale.id });
      const label = `Run the ${plural(needed, "cell")} that this one needs, and then this one`;
      parts.push(element("button", { className: "tsnb-stale-offer jp-mod-styled jp-mod-accept", onclick }, label));
    }
    cell.node.append(...parts);
  }
}

function isWaiting({ model }: Cell): boolean {
  return (model as ICodeCellModel).executionState === "running";
}

function describe({ model }: Cell): string {
  const [line = ""] = model.sharedModel.getSource().trim().split("\n", 1);
  return `[${(model as ICodeCellModel).executionCount ?? " "}] ${line.length > 60 ? `${line.slice(0, 59)}…` : line}`;
}
