import { Connection, type StartBackend } from "../../client/connection.ts";
import { createQueue } from "../../common/queue.ts";
import { backendFor } from "./backend.ts";
import { Widgets } from "./outputs/widget-views.ts";

/** What a cell must offer the others of its session. */
export interface Member {
  /** Shows that its outputs are from a kernel that is gone. */
  outdate(): void;
}

const sessions = new Map<string, PageSession>();

export function sessionFor(name: string, base: string): PageSession {
  if (!sessions.has(name)) sessions.set(name, new PageSession(backendFor(base, {})));
  return sessions.get(name) as PageSession;
}

/** The kernel that some cells share. It starts on first use. */
export class PageSession {
  readonly members = new Set<Member>();
  /** The ways to redraw each display, by its id, since one cell may update another's. */
  readonly displays = new Map<
    string,
    Set<(data: Record<string, unknown>, metadata: Record<string, unknown>) => void>
  >();
  readonly widgets = new Widgets((body) => this.connection.send(body));
  readonly #start: StartBackend;
  #connection: Connection | undefined;
  readonly #inTurn = createQueue();
  /** Rises with each stop, which drops the runs that wait. */
  #stops = 0;

  constructor(start: StartBackend) {
    this.#start = start;
  }

  get connection(): Connection {
    if (!this.#connection) {
      this.#connection = new Connection(this.#start);
      this.#connection.onComm = (message) => this.widgets.receive(message);
    }
    return this.#connection;
  }

  /** Runs `action` after those given before. It should give up once `isWanted` says no. */
  enqueue(action: (isWanted: () => boolean) => Promise<void>): Promise<void> {
    const stops = this.#stops;
    return this.#inTurn(() => action(() => stops === this.#stops));
  }

  stop(): void {
    this.#stops++;
    this.#connection?.send({ type: "interrupt_request", content: {} }, "control");
  }

  restart(): void {
    this.#stops++;
    void this.#connection?.close();
    this.#connection = undefined;
    this.displays.clear();
    this.widgets.closeAll();
    for (const member of this.members) member.outdate();
  }
}
