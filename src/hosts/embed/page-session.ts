import { Connection, type StartBackend } from "../../client/connection.ts";
import type { EditorReply, QuestionOn, StaleCell, Topic } from "../../common/editor-help.ts";
import { createQueue } from "../../common/queue.ts";
import type { AskKernel } from "../../common/views.ts";
import type { EditableCell } from "../../editor/editable-cell.ts";
import type { NotebookHelp } from "../../editor/notebook-help.ts";
import type { StaleScope } from "../../editor/run-stale.ts";
import { Widgets } from "./outputs/widget-views.ts";

/** What a cell must offer the others of its session. */
export interface Member {
  readonly id: string;
  readonly code: string;
  /** The code that made the outputs which the page came with. */
  readonly savedCode?: string;
  readonly editable: EditableCell | undefined;
  /** All of its session's cells, in the page's order. */
  neighbours(): Promise<Member[]>;
  focusAt(offset: number): void;
  /** Whether later cells may rest on it. An example of an error is not run for them. */
  readonly isRunForOthers: boolean;
  /** Takes all the cells that are to run, among which it may be. */
  markStale(planned: StaleCell[]): void;
  /** Marks or runs the cells of its session that read a widget which has moved. */
  followWidgets(): void;
  /** Shows that its outputs are from a kernel that is gone. */
  outdate(): void;
}

const MARK_DELAY_MS = 100;

/** The kernel that some cells share. It starts on first use. */
export class PageSession {
  readonly members = new Set<Member>();
  /** The ways to redraw each display, by its id, since one cell may update another's. */
  readonly displays = new Map<
    string,
    Set<(data: Record<string, unknown>, metadata: Record<string, unknown>) => void>
  >();
  readonly widgets = new Widgets((body) => this.connection.send(body));
  /** For tables and trees. It starts no kernel, since a new one would not hold their values. */
  askKernel: AskKernel = async (request) => this.#connection?.use((services) => services.askView(request));
  /** Is there once a cell has an editor. */
  help: NotebookHelp | undefined;
  readonly #start: StartBackend;
  #connection: Connection | undefined;
  readonly #inTurn = createQueue();
  /** Rises with each stop, which drops the runs that wait. */
  #stops = 0;
  #markings = 0;
  #markTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(start: StartBackend) {
    this.#start = start;
  }

  get connection(): Connection {
    if (!this.#connection) {
      this.#connection = new Connection(this.#start);
      this.#connection.onComm = (message) => this.widgets.receive(message);
      this.#connection.onStale = () => [...this.members][0]?.followWidgets();
    }
    return this.#connection;
  }

  /** Runs `action` after those given before. It should give up once `isWanted` says no. */
  enqueue(action: (isWanted: () => boolean) => Promise<void>): Promise<void> {
    const stops = this.#stops;
    return this.#inTurn(() => action(() => stops === this.#stops));
  }

  /** The cells to run, in order. With no kernel there are none. */
  async plan(scope: StaleScope = {}): Promise<StaleCell[]> {
    if (!this.#connection) return [];
    const members = (await [...this.members][0]?.neighbours()) ?? [];
    const counted = members.filter(({ isRunForOthers }) => isRunForOthers);
    const cells = counted.map(({ id, code, savedCode }) => ({ id, text: code, hasRun: savedCode !== undefined }));
    const saved = counted.flatMap(({ id, savedCode: text }) => (text === undefined ? [] : [{ id, text }]));
    const reply = this.#connection && (await this.ask("stale", { cells, saved, ...scope }));
    return reply && "answer" in reply ? reply.answer : [];
  }

  async markStale(): Promise<void> {
    const round = ++this.#markings;
    const planned = await this.plan();
    if (round === this.#markings) for (const member of this.members) member.markStale(planned);
  }

  /** For each edit. Many in a row ask once. */
  markStaleSoon(): void {
    clearTimeout(this.#markTimer);
    this.#markTimer = setTimeout(() => void this.markStale(), MARK_DELAY_MS);
  }

  stop(): void {
    this.#stops++;
    this.#connection?.send({ type: "interrupt_request", content: {} }, "control");
  }

  restart(): void {
    this.#stops++;
    this.help?.stop();
    void this.#connection?.close();
    this.#connection = undefined;
    this.displays.clear();
    this.widgets.closeAll();
    for (const member of this.members) member.outdate();
  }

  /** Why the kernel does not start is told when a cell is run. */
  ask<T extends Topic>(topic: T, question: QuestionOn<T>): Promise<EditorReply<T> | undefined> {
    return this.connection.use((services) => services.askEditor(topic, question)).catch(() => undefined);
  }
}
