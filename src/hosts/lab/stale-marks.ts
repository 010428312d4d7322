import type { Cell } from "@jupyterlab/cells";
import { NotebookActions, type NotebookPanel } from "@jupyterlab/notebook";
import { LabIcon, ToolbarButton } from "@jupyterlab/ui-components";
import { Signal } from "@lumino/signaling";
import type { StaleCell } from "../../common/editor-help.ts";
import { element } from "../../editor/dom.ts";
import type { HelpSource } from "../../editor/help-source.ts";
import { runStaleCells } from "../../editor/run-stale.ts";
import css from "./stale.css";

const STALE = "tsnb-stale";
const BADGE = "tsnb-stale-badge";
/** Many runs in a row, as for "Run All Cells", ask once. */
const DELAY_MS = 50;

/** A toolbar remembers the names of items that it has had. */
let buttons = 0;

const icon = new LabIcon({
  name: "tsnb:run-stale",
  svgstr: `<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 24 24"><g class="jp-icon3" fill="#616161">
    <path d="M9.5 7.5v9l7-4.5z"/></g><circle class="jp-icon3" cx="12" cy="12" r="10" style="fill: none" stroke="#616161"
    stroke-width="2" stroke-dasharray="5 2.85"/></svg>`,
});
document.head.append(element("style", { textContent: css }));

/** Marks a notebook's stale cells, and runs them when asked. */
export class StaleMarks {
  readonly #panel: NotebookPanel;
  readonly #ask: HelpSource["ask"];
  readonly #button: ToolbarButton;
  /** The cells that have been told to run, and have not yet ended. */
  readonly #scheduled = new Set<Cell>();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #running: Promise<void> | undefined;
  #isDisposed = false;

  constructor(panel: NotebookPanel, ask: HelpSource["ask"], runsStale: () => boolean) {
    this.#panel = panel;
    this.#ask = ask;
    this.#button = new ToolbarButton({
      icon,
      tooltip: "Run stale cells",
      onClick: () => void this.run(),
      noFocusOnClick: true,
    });
    const name = `tsnb-run-stale-${++buttons}`;
    if (!panel.toolbar.insertAfter("restart-and-run", name, this.#button)) {
      panel.toolbar.insertItem(0, name, this.#button);
    }

    NotebookActions.executionScheduled.connect((_, { notebook, cell }) => {
      if (notebook === panel.content) this.#scheduled.add(cell);
    }, this);
    NotebookActions.executed.connect((_, { notebook, cell, success }) => {
      if (notebook !== panel.content || !this.#scheduled.delete(cell)) return;
      // After a failure the cells that were waiting are dropped, with no word.
      if (!success) this.#scheduled.clear();
      else if (this.#scheduled.size === 0 && runsStale()) void this.run();
    }, this);
    panel.sessionContext.statusChanged.connect(
      (_, status) => /restarting/.test(status) && this.#scheduled.clear(),
      this,
    );
  }

  refreshSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#refresh(), DELAY_MS);
  }

  run(): Promise<void> {
    const { content, sessionContext } = this.#panel;
    return (this.#running ??= runStaleCells({
      order: () => content.widgets.map(({ model }) => model.id),
      stale: () => this.#refresh(),
      run(id) {
        const cells = content.widgets.filter(({ model }) => model.id === id);
        // Running leaves edit mode, which would take the keys from whoever is typing in the next cell by now.
        const { mode } = content;
        const running = NotebookActions.runCells(content, cells, sessionContext);
        content.mode = mode;
        return running;
      },
    }).finally(() => (this.#running = undefined)));
  }

  dispose(): void {
    this.#isDisposed = true;
    Signal.disconnectReceiver(this);
    clearTimeout(this.#timer);
    this.#button.dispose();
    if (!this.#panel.isDisposed) this.#show([]);
  }

  async #refresh(): Promise<StaleCell[]> {
    // JupyterLab goes on calling a cell deleted after that was undone, and would tell the kernel so with the next run.
    const deleted = this.#panel.model?.deletedCells ?? [];
    const present = new Set(this.#panel.content.widgets.map(({ model }) => model.id));
    deleted.splice(0, Infinity, ...deleted.filter((id) => !present.has(id)));
    const reply = await this.#ask("stale", { deleted });
    if (this.#isDisposed) return [];
    const stale = reply && "answer" in reply ? reply.answer : [];
    this.#show(stale);
    return stale;
  }

  #show(stale: StaleCell[]): void {
    const causes = new Map(stale.map(({ id, cause }) => [id, cause]));
    for (const cell of this.#panel.content.widgets) {
      const cause = causes.get(cell.model.id);
      if (cause === undefined && !cell.hasClass(STALE)) continue;
      cell.toggleClass(STALE, cause !== undefined);
      cell.node.querySelector(`:scope > .${BADGE}`)?.remove();
      if (cause === undefined) cell.node.removeAttribute("title");
      else {
        cell.node.title = `Stale: ${cause}`;
        cell.node.append(element("span", { className: BADGE, role: "note", ariaLabel: cell.node.title }, "stale"));
      }
    }
  }
}
