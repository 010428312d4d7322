import { sleep } from "../common/deferred.ts";
import { EDITOR_REQUEST, STALE_NOTICE } from "../common/editor-help.ts";
import { UserError } from "../common/errors.ts";
import type { Origin, KernelOutput } from "../common/outputs.ts";
import type { Platform } from "../common/platform.ts";
import { createQueue } from "../common/queue.ts";
import { VIEW_REQUEST } from "../common/views.ts";
import { RECORD_KEY } from "../common/version-record.ts";
import { Engine } from "../engine/engine.ts";
import { toFailure } from "../engine/errors/failure.ts";
import { handlers } from "./handlers.ts";
import type { HistoryEntry } from "./input-history.ts";
import { type Body, type Content, createComposer, type Header, type Message, type Respond } from "./messages.ts";
import { errorContent, outputBody } from "./output-messages.ts";
import { Questions } from "./questions.ts";
import type { Cause, RequestContext } from "./request-context.ts";

export interface Transport {
  /** Sends to every client. */
  publish(message: Message): void;
  /** Called once a request to shut down has been answered. */
  close(): void;
  /** Called once the compiler has done its first work. */
  warmed?(): void;
}

/** Lets the reply to `kernel_info_request` leave before the compiler blocks the thread. */
const WARM_UP_DELAY_MS = 5;
/** After a failure, how long the next cell of a "run all" has to arrive and be aborted. */
const LATE_CELL_WAIT_MS = 40;

/** One kernel's side of the Jupyter protocol, on any transport. */
export class Session implements RequestContext {
  readonly engine: Engine;
  readonly history: HistoryEntry[] = [];
  readonly #transport: Transport;
  readonly #compose = createComposer();
  readonly questions = new Questions(this.#compose);
  /** Cells run in turn. All other requests are answered at once, even while a cell runs. */
  readonly inTurn = createQueue();
  #cellsReceived = 0;
  #abortedThrough = 0;
  #isCellRunning = false;
  #isWarm = false;

  constructor(platform: Platform, transport: Transport) {
    this.#transport = transport;
    this.engine = new Engine(platform, (output, origin) => this.#publishOutput(output, origin));
    this.engine.onStale = () => this.publish({ type: STALE_NOTICE, content: {} }, {});
    this.#publishStatus("starting", {});
  }

  receive(request: Message, respond: Respond): void {
    if (request.header.msg_type === "input_reply") return this.questions.answer(request);
    if (request.header.msg_type === EDITOR_REQUEST || request.header.msg_type === VIEW_REQUEST) {
      return void this.#answer(request, respond).then((reply) => this.#reply(request, reply, respond));
    }
    if (request.header.msg_type !== "execute_request") return void this.#serve(request, respond);
    const ticket = ++this.#cellsReceived;
    void this.inTurn(() => this.#serve(request, respond, ticket <= this.#abortedThrough));
  }

  /** Stops the running cell, and aborts those that wait. */
  interrupt(): void {
    this.#abortedThrough = this.#cellsReceived;
    this.engine.interrupt();
  }

  publish(body: Body, parent: Partial<Header>): void {
    this.#transport.publish(this.#compose("iopub", body, parent));
  }

  originOf(cause: Cause): Origin {
    return JSON.stringify(cause);
  }

  async #serve(request: Message, respond: Respond, isAborted = false): Promise<void> {
    const { header, content } = request;
    const isCell = header.msg_type === "execute_request";
    if (isCell) this.#isCellRunning = true;
    this.#publishStatus("busy", header);

    const reply = isAborted
      ? { status: "aborted", execution_count: this.history.length }
      : await this.#answer(request, respond);
    if (isCell && reply.status === "error" && content.stop_on_error !== false && !content.silent) {
      await this.#abortRest();
    }
    if (header.msg_type.endsWith("_request")) this.#reply(request, reply, respond);

    if (isCell) this.#isCellRunning = false;
    this.#publishStatus("idle", header);
    // Front ends show the last status that they saw, whichever request it was for.
    if (this.#isCellRunning) this.#publishStatus("busy", {});
    // A front end asks this first, and then takes a while to connect.
    if (header.msg_type === "kernel_info_request" && !this.#isWarm) void this.#warmUp();
    if (header.msg_type === "shutdown_request") this.#transport.close();
  }

  #reply({ channel, header }: Message, content: Content, respond: Respond): void {
    respond(this.#compose(channel, { type: header.msg_type.replace(/request$/, "reply"), content }, header));
  }

  /** A cell can fail before the rest of a "run all" has arrived, so its reply waits until no more are coming. */
  async #abortRest(): Promise<void> {
    do {
      this.#abortedThrough = this.#cellsReceived;
      await sleep(LATE_CELL_WAIT_MS);
    } while (this.#abortedThrough !== this.#cellsReceived);
  }

  async #warmUp(): Promise<void> {
    this.#isWarm = true;
    await sleep(WARM_UP_DELAY_MS);
    await this.engine.warmUp();
    this.#transport.warmed?.();
  }

  async #answer(request: Message, respond: Respond): Promise<Content> {
    const type = request.header.msg_type;
    try {
      if (request.refusal) throw new UserError(request.refusal, "LimitError");
      const handler = Object.hasOwn(handlers, type) ? handlers[type] : undefined;
      if (!handler) throw new UserError(`tsnb does not handle ${type}`, "BadRequest");
      if (RECORD_KEY in request.metadata) await this.engine.versions.take(request.metadata[RECORD_KEY]);
      return { status: "ok", ...(await handler(this, request, respond)) };
    } catch (error) {
      return { status: "error", execution_count: this.history.length, ...errorContent(toFailure(error)) };
    }
  }

  #publishOutput(output: KernelOutput, origin: Origin): void {
    if (!origin) return;
    const { header, count, silent } = JSON.parse(origin) as Cause;
    // Front ends would lose track of a widget whose messages they missed.
    if (!silent || output.kind === "comm") this.publish(outputBody(output, count), header);
  }

  #publishStatus(state: "starting" | "busy" | "idle", parent: Partial<Header>): void {
    this.publish({ type: "status", content: { execution_state: state } }, parent);
  }
}
