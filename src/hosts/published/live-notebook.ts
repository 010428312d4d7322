import { messageOf } from "../../common/errors.ts";
import type { Manifest } from "../../common/published.ts";
import { fromBase64 } from "../../common/text.ts";
import { WIDGET_TARGET } from "../../common/widget-protocol.ts";
import { element } from "../../editor/dom.ts";
import { runStaleCells, type StaleScope } from "../../editor/run-stale.ts";
import { createComposer } from "../../protocol/messages.ts";
import { PageSession } from "../embed/page-session.ts";
import { type CellOwner, LiveCell } from "./live-cell.ts";
import { SavedIds } from "./saved-ids.ts";

type IsWanted = () => boolean;

/** Quicker work would only make the banner flicker. */
const BANNER_DELAY_MS = 300;

/**
 * The cells of a published page that share a kernel. A cell is asleep until a touch needs it. It then runs unseen, to give
 * the kernel what the page already shows. From there on, the plan for stale cells says what runs.
 */
export class LiveNotebook implements CellOwner {
  readonly session: PageSession;
  readonly ids = new SavedIds();
  readonly cells: LiveCell[];
  readonly #manifest: Manifest;
  readonly #status = element("span", { role: "status" });
  readonly #stop = element("button", { onclick: () => this.session.stop() }, "Stop");
  readonly #banner = element("div", { className: "banner", hidden: true }, this.#status, this.#stop);
  /** By the ids of the cells that each wakes. */
  readonly #wakings = new Map<string, Promise<void>>();
  #tasks = 0;
  #hasStarted = false;

  constructor(manifest: Manifest, base: string) {
    this.#manifest = manifest;
    this.session = new PageSession(
      this.ids.translating(async (receive) => {
        const starting = import("./served-backend.ts").then((module) => module.servedBackend(manifest, base)(receive));
        // So that the banner tells of the wait, whichever touch has caused it.
        void this.#perform(async () => {});
        return starting;
      }),
    );
    this.session.askKernel = this.ids.asking(this.session.askKernel);
    this.cells = manifest.cells.map((cell) => new LiveCell(cell, this));
  }

  restore(): void {
    const compose = createComposer();
    for (const [id, { packed, buffers }] of Object.entries(this.#manifest.widgets)) {
      const content = { comm_id: id, target_name: WIDGET_TARGET, data: packed };
      const bytes = buffers.map(fromBase64);
      this.session.widgets.receive(compose("iopub", { type: "comm_open", content, buffers: bytes }, {}));
      this.ids.noteState(id, Object(packed.state));
    }
    for (const cell of this.cells) cell.restore();
    document.body.append(this.#banner);
  }

  wake(ids: string[]): Promise<void> {
    const key = ids.join();
    const waking =
      this.#wakings.get(key) ??
      this.#perform(async (isWanted) => {
        // After Stop, the next touch tries again.
        if (!(await this.#wake(ids, isWanted)) && !isWanted()) this.#wakings.delete(key);
      });
    this.#wakings.set(key, waking);
    return waking;
  }

  run(cell: LiveCell): void {
    void this.#perform(async (isWanted) => {
      const count = cell.runs;
      await this.#runPlanned({ only: cell.id }, isWanted, cell);
      // The plan leaves out a cell that is up to date.
      if (cell.runs === count && isWanted() && cell.isAwake) await cell.run();
      await this.#runPlanned({ isAutomatic: true }, isWanted);
      await this.#wake(cell.wakes, isWanted);
    });
  }

  followWidgets(): void {
    void this.#perform((isWanted) => this.#runPlanned({ isAutomatic: true }, isWanted));
  }

  /** Says whether all have woken. */
  async #wake(ids: string[], isWanted: IsWanted): Promise<boolean> {
    const sleeping = (): LiveCell[] => this.cells.filter(({ id, isAwake }) => ids.includes(id) && !isAwake);
    for (const cell of sleeping()) {
      if (isWanted() && !cell.isAwake) await this.#runPlanned({ only: cell.id }, isWanted);
    }
    return sleeping().length === 0;
  }

  /** `asked` is a cell whose new output the reader wants to see. */
  async #runPlanned(scope: StaleScope, isWanted: IsWanted, asked?: LiveCell): Promise<void> {
    const stale = new Set((await this.session.plan()).filter(({ isNeeded }) => !isNeeded).map(({ id }) => id));
    await runStaleCells(scope, {
      cells: () => this.cells.map(({ id, code }) => ({ id, text: code })),
      plan: (step) => this.session.plan(step),
      run: async (id) => {
        const cell = this.cells.find((each) => each.id === id) as LiveCell;
        const isAsSaved = !cell.isAwake && !stale.has(id) && cell !== asked;
        return isWanted() && (isAsSaved ? cell.wake() : cell.run());
      },
    });
  }

  /** Does one task at a time, and tells of a wait or a fault. */
  #perform(task: (isWanted: IsWanted) => Promise<void>): Promise<void> {
    this.#tasks++;
    const timer = setTimeout(() => this.#say(this.#hasStarted ? "Running…" : "Loading TypeScript…"), BANNER_DELAY_MS);
    return this.session.enqueue(async (isWanted) => {
      let fault = "";
      try {
        await this.session.connection.use(async () => {});
        this.#hasStarted = true;
        await task(isWanted);
        await this.session.markStale();
      } catch (error) {
        fault = `This page cannot run: ${messageOf(error)}`;
      }
      clearTimeout(timer);
      if (--this.#tasks === 0 || fault) this.#say(fault);
      this.#stop.hidden = fault !== "";
    });
  }

  #say(text: string): void {
    this.#status.textContent = text;
    this.#banner.hidden = text === "";
  }
}
