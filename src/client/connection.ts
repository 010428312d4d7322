import { abortable } from "../common/deferred.ts";
import { STALE_NOTICE } from "../common/editor-help.ts";
import { messageOf } from "../common/errors.ts";
import {
  type Body,
  type Channel,
  type Content,
  createComposer,
  type Header,
  type Message,
} from "../protocol/messages.ts";
import type { Services } from "../protocol/services.ts";
import type { KernelOptions, OutputEvent } from "./types.ts";

/** A kernel that has been started, in this thread or another. */
export interface Backend {
  services: Services;
  send(message: Message): void;
  dispose(): void;
}

export type StartBackend = (receive: (message: Message) => void) => Promise<Backend>;

export interface CellHandlers {
  cellId?: string;
  deletedCells?: string[];
  /** Gets the run's number as it starts. */
  onCount?(count: number): void;
  onOutput?(event: OutputEvent): void;
  input?: KernelOptions["input"];
}

interface Cell extends CellHandlers {
  finish?(status: string): void;
  status?: string;
}

const OUTPUTS = /^(stream|display_data|update_display_data|execute_result|error|clear_output)$/;

/** A front end's side of the Jupyter protocol, for one life of a kernel. */
export class Connection {
  onComm: ((message: Message) => void) | undefined;
  /** For when cells may have become stale with no run and no edit. */
  onStale: (() => void) | undefined;
  readonly #backend: Promise<Backend>;
  readonly #compose = createComposer();
  readonly #closing = new AbortController();
  /** Kept after they end, since output may come later. */
  readonly #cells = new Map<string, Cell>();

  constructor(start: StartBackend) {
    this.#backend = start((message) => this.#receive(message));
  }

  /** Fails if the kernel could not start, or is closed meanwhile. */
  async use<T>(action: (services: Services) => Promise<T>): Promise<T> {
    const { signal } = this.#closing;
    signal.throwIfAborted();
    return abortable(
      this.#backend.then(({ services }) => action(services)),
      signal,
    );
  }

  /** Resolves to the reply's status. */
  async execute(code: string, handlers: CellHandlers): Promise<string> {
    this.#closing.signal.throwIfAborted();
    const content = { code, allow_stdin: handlers.input !== undefined, stop_on_error: false };
    const metadata = { cellId: handlers.cellId, deletedCells: handlers.deletedCells };
    const request = this.#compose("shell", { type: "execute_request", content, metadata }, {});
    return new Promise((finish, reject) => {
      this.#cells.set(request.header.msg_id, { ...handlers, finish });
      this.#backend.then((backend) => backend.send(request), reject);
    });
  }

  send(body: Body, channel: Channel = "shell", parent: Partial<Header> = {}): void {
    // A failure to start is ignored here, since `execute` and `use` report it.
    this.#backend.then(
      (backend) => backend.send(this.#compose(channel, body, parent)),
      () => {},
    );
  }

  async close(): Promise<void> {
    this.#closing.abort(new Error("The kernel was restarted or disposed of"));
    for (const cell of this.#cells.values()) cell.finish?.("aborted");
    this.#cells.clear();
    await this.#backend.then(
      (backend) => backend.dispose(),
      () => {},
    );
  }

  #receive(message: Message): void {
    const { header, content } = message;
    const cell = this.#cells.get(message.parent_header.msg_id ?? "");
    if (header.msg_type.startsWith("comm_")) return this.onComm?.(message);
    if (header.msg_type === STALE_NOTICE) return this.onStale?.();
    if (!cell) return;
    if (OUTPUTS.test(header.msg_type)) cell.onOutput?.({ output_type: header.msg_type, ...content } as OutputEvent);
    else if (header.msg_type === "execute_input") cell.onCount?.(Number(content.execution_count));
    else if (header.msg_type === "input_request") void this.#answer(cell, header, content);
    else if (header.msg_type === "execute_reply") cell.status = String(content.status);
    else if (content.execution_state === "idle") cell.finish?.(cell.status ?? "ok");
  }

  async #answer({ input }: Cell, question: Header, { prompt, password }: Content): Promise<void> {
    try {
      const value = await input?.(String(prompt), { password: Boolean(password) });
      this.send({ type: "input_reply", content: { status: "ok", value } }, "stdin", question);
    } catch (error) {
      this.send({ type: "input_reply", content: { status: "error", evalue: messageOf(error) } }, "stdin", question);
    }
  }
}
