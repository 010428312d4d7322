import { takeOptions } from "./block-options.ts";
import type { StaleCell } from "../../common/editor-help.ts";
import { messageOf } from "../../common/errors.ts";
import { randomId } from "../../common/id.ts";
import { element } from "../../editor/dom.ts";
import type { EditableCell } from "../../editor/editable-cell.ts";
import { whenRevealed } from "../../editor/keep-outputs.ts";
import { buttonLabel, markText, runStaleCells } from "../../editor/run-stale.ts";
import { backendFor } from "./backend.ts";
import { codeIn, titleIn } from "./code-blocks.ts";
import { Editor } from "./editor.ts";
import { type CellElement, type EmbedSettings, sessionCells, sessionName } from "./page-cells.ts";
import { OutputArea } from "./outputs/area.ts";
import { helpFor } from "./page-help.ts";
import { type Member, PageSession } from "./page-session.ts";
import { followTheme, sheet } from "./theme.ts";

const DRAWING = "Drawing…";

const sessions = new Map<string, PageSession>();

function sessionFor(name: string, base: string): PageSession {
  if (!sessions.has(name)) sessions.set(name, new PageSession(backendFor(base, {})));
  return sessions.get(name) as PageSession;
}

/** The editor, buttons and outputs of one `<tsnb-cell>`. */
export class CellView implements Member {
  readonly #host: CellElement<CellView>;
  readonly id = randomId();
  readonly #runsStale: boolean;
  readonly #original: string;
  readonly #session: PageSession;
  readonly #editor: Editor;
  readonly #outputs: OutputArea;
  readonly #status = element("span", { className: "status", role: "status" });
  readonly #runStale = element("button", { hidden: true, onclick: () => this.#runStaleCells() });
  readonly #stop: HTMLButtonElement;
  readonly #frame: HTMLElement;
  #unfollowTheme: (() => void) | undefined;
  #hasRun = false;
  #hasAutorun = false;
  #wasTried = false;
  /** What the status says while the cell has no mark. */
  #state = { text: "", isBusy: false };

  constructor(host: CellElement<CellView>, { base, isHtmlTrusted, runsStale }: EmbedSettings) {
    this.#host = host;
    this.#runsStale = runsStale;
    this.#original = takeOptions(codeIn(host)).code;
    this.#session = sessionFor(sessionName(host), base);
    this.#outputs = new OutputArea(this.#session, () => isHtmlTrusted || host.hasAttribute("unsafe-html"));

    const run = element("button", { className: "run", title: "Shift+Enter", onclick: () => this.run() }, "Run");
    this.#stop = element("button", { ariaDisabled: "true", onclick: () => this.#session.stop() }, "Stop");
    const reset = element(
      "button",
      { title: "Restore the code, and start afresh", onclick: () => this.#reset() },
      "Reset",
    );
    const title = titleIn(host);
    const code = element("div", {}, ...(title ? [element("div", { className: "title" }, title)] : []));
    const bar = element("div", { className: "bar" }, run, this.#stop, reset, this.#runStale, this.#status);
    const frame = element(
      "div",
      { className: "frame", role: "group", ariaLabel: "Live code" },
      code,
      bar,
      this.#outputs.element,
    );
    // Sites bind plain letters to shortcuts, and cannot see that these go to an editor.
    frame.onkeydown = frame.onkeyup = frame.onkeypress = (event) => event.stopPropagation();

    const root = host.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [sheet];
    root.append(frame);
    this.#editor = new Editor(this.#original, code, root);
    this.#frame = frame;
    this.join();
  }

  /** The second half of setting up, apart so that neither holds the page for long. */
  enhance(): void {
    this.#editor.enhance(
      () => this.run(),
      () => this.#session.markStaleSoon(),
      helpFor(this.#session).extensionFor(this.id),
    );
    this.applyAttributes();
  }

  get code(): string {
    return this.#editor.code;
  }

  get editable(): EditableCell {
    return this.#editor.asEditable(() => sessionCells(this.#host).indexOf(this.#host) + 1);
  }

  neighbours(): Promise<CellView[]> {
    return Promise.all(sessionCells(this.#host).map((cell) => cell.view()));
  }

  focusAt(offset: number): void {
    this.#editor.focusAt(offset);
  }

  get isRunForOthers(): boolean {
    return this.#wasTried || !this.#host.hasAttribute("expect-error");
  }

  markStale(planned: StaleCell[]): void {
    const stale = this.#state.isBusy ? undefined : planned.find(({ id }) => id === this.id);
    this.#host.classList.toggle("tsnb-stale", stale !== undefined);
    this.#runStale.hidden = stale === undefined;
    this.#runStale.textContent = buttonLabel(planned.length);
    const status = stale && this.#state.text !== "Stopped" ? markText(stale) : this.#state.text;
    // A screen reader would say it again.
    if (this.#status.textContent !== status) this.#status.textContent = status;
  }

  followWidgets(): void {
    void this.#session.enqueue(async (isWanted) => {
      if (this.#runsStale) await this.#refreshStale(isWanted, true);
      await this.#session.markStale();
    });
  }

  applyAttributes(): void {
    this.#editor.isReadonly = this.#host.hasAttribute("readonly");
  }

  /** Runs the earlier cells of its session that have not run, and then this one. */
  run(isAutomatic = false): void {
    this.#show("Waiting…", true);
    void this.#session.enqueue(async (isWanted) => {
      try {
        for (const cell of [...(await this.#earlier()), this]) {
          if (cell.#hasRun && (cell !== this || isAutomatic)) continue;
          if (!isWanted()) return this.#show("Stopped");
          if ((await cell.#execute()) || cell === this) continue;
          if (cell.#host.hidden) this.#outputs.take(cell.#outputs);
          return this.#show("Not run: an earlier cell failed");
        }
        if (this.#hasRun) this.#showDone();
        if (this.#hasRun && this.#runsStale) await this.#refreshStale(isWanted, true);
      } catch (error) {
        this.#fail(error);
      } finally {
        await this.#session.markStale();
      }
    });
  }

  autorun(): void {
    if (!this.#hasAutorun) this.run(true);
    this.#hasAutorun = true;
  }

  outdate(): void {
    this.markStale([]);
    if (this.#hasRun) this.#show("Not run since the reset");
    this.#hasRun = this.#wasTried = false;
  }

  /** A single-page site may bring back a cell that has left. */
  join(): void {
    this.#unfollowTheme?.();
    this.#unfollowTheme = followTheme(this.#host, this.#frame);
    this.#session.members.add(this);
  }

  /** When a single-page site moves on, the kernel goes with the last of its cells. */
  leave(): void {
    this.#unfollowTheme?.();
    this.#session.members.delete(this);
    this.outdate();
    if (this.#session.members.size === 0) this.#session.restart();
  }

  async #execute(): Promise<boolean> {
    this.#outputs.clear();
    this.#show("Running…", true);
    this.markStale([]);
    this.#wasTried = true;
    let ending = "Failed";
    const status = await this.#session.connection
      .execute(this.#editor.code, {
        cellId: this.id,
        input: (prompt, { password }) => this.#outputs.ask(prompt, password),
        onOutput: (event) => {
          if (event.output_type === "error" && event.ename === "Interrupted") ending = "Stopped";
          this.#outputs.add(event);
        },
      })
      .finally(() => this.#show(""));
    this.#outputs.withdrawQuestions();
    if (status === "ok") this.#showDone();
    else if (status !== "aborted") this.#show(ending);
    return (this.#hasRun = status === "ok");
  }

  #runStaleCells(): void {
    // The button is about to go, and the keyboard's place must not go with it.
    this.#stop.focus({ preventScroll: true });
    void this.#session.enqueue(async (isWanted) => {
      await this.#refreshStale(isWanted, false);
      await this.#session.markStale();
    });
  }

  async #refreshStale(isWanted: () => boolean, isAutomatic: boolean): Promise<void> {
    const cells = await this.neighbours();
    await runStaleCells(
      { isAutomatic },
      {
        cells: () => cells.map(({ id, code }) => ({ id, text: code })),
        plan: (step) => this.#session.plan(step),
        async run(id) {
          const cell = cells.find((each) => each.id === id) as CellView;
          await whenRevealed(cell.#outputs.element);
          return (
            isWanted() &&
            ((await cell.#outputs.keepDuring(() => cell.#execute())) || cell.#host.hasAttribute("expect-error"))
          );
        },
      },
    );
  }

  #earlier(): Promise<CellView[]> {
    const cells = sessionCells(this.#host);
    const earlier = cells.slice(0, Math.max(0, cells.indexOf(this.#host)));
    return Promise.all(earlier.filter((cell) => !cell.hasAttribute("expect-error")).map((cell) => cell.view()));
  }

  #reset(): void {
    this.#session.restart();
    this.#editor.code = this.#original;
    this.#outputs.clear();
    this.#show("");
  }

  /** The kernel could not start. The next run tries again. */
  #fail(error: unknown): void {
    this.#session.restart();
    this.#outputs.clear();
    this.#outputs.add({ output_type: "stream", name: "stderr", text: messageOf(error) });
    this.#show("Failed");
  }

  /** A chart's library may still be on its way when the code has ended. */
  #showDone(): void {
    this.#show(this.#outputs.isDrawing ? DRAWING : "Done");
    const state = this.#state;
    void this.#outputs.drawn().then(() => {
      state.text = "Done";
      // It may have run again meanwhile, or been marked stale.
      if (state === this.#state && this.#status.textContent === DRAWING) this.#show("Done");
    });
  }

  #show(status: string, isBusy = false): void {
    this.#state = { text: status, isBusy };
    this.#status.textContent = status;
    // Not `disabled`, which would drop the keyboard's place when the button has just been pressed.
    this.#stop.ariaDisabled = String(!isBusy);
  }
}
