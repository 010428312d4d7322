import { LIMITS } from "../../common/limits.ts";
import type { Origin, KernelOutput, StreamName } from "../../common/outputs.ts";
import { formatSize } from "../../common/text.ts";
import { reserveStack } from "../execution/stack.ts";

// Taken now, because user code may replace them.
const { now } = Date;
const { setTimeout } = globalThis;
const { isView } = ArrayBuffer;

/** A few writes in each window leave at once, so that they show even if a long call follows. The rest are batched. */
const WINDOW = { ms: 50, writes: 8 };
const BATCH_SIZE = 32 * 1024;
/** After this much, the runtime waits until the front end has caught up. */
const CREDIT = 64 * 1024;
const COST_OF_A_MESSAGE = 500;

interface Waiting {
  origin: Origin;
  output: KernelOutput | undefined;
  isReady: boolean;
  next?: Waiting;
}

export interface OutboxSetup {
  send(output: KernelOutput, origin: Origin): void;
  waitForRoom(): void;
  /** For a promised output that failed. */
  report(error: unknown): void;
}

/** Keeps outputs in program order, batches streams, and holds up code that prints faster than can be shown. */
export class Outbox {
  readonly #setup: OutboxSetup;
  #first: Waiting | undefined;
  #last: Waiting | undefined;
  #onEmpty: (() => void) | undefined;
  #batch: { origin: Origin; name: StreamName; text: string } | undefined;
  #window = { start: 0, writes: 0 };
  #spent = 0;

  constructor(setup: OutboxSetup) {
    this.#setup = setup;
  }

  post(output: KernelOutput | Promise<KernelOutput | undefined>, origin: Origin): void {
    const isReady = "kind" in output;
    if (isReady && !this.#first) return this.#batchOrSend(output, origin);
    const waiting: Waiting = { origin, output: isReady ? output : undefined, isReady };
    if (this.#last) this.#last.next = waiting;
    this.#first ??= waiting;
    this.#last = waiting;
    if (!isReady) void this.#await(waiting, output);
  }

  /** Resolves when all that was posted has left. */
  async drain(): Promise<void> {
    if (this.#first) await new Promise<void>((resolve) => (this.#onEmpty = resolve));
    this.flush();
    this.#spent = 0;
  }

  /** Gives up on promised outputs. */
  abandon(): void {
    for (let waiting = this.#first; waiting; waiting = waiting.next) waiting.isReady = true;
    this.#advance();
  }

  flush(): void {
    const batch = this.#batch;
    if (!batch) return;
    reserveStack();
    this.#batch = undefined;
    this.#send({ kind: "stream", name: batch.name, text: batch.text }, batch.origin);
  }

  /** Before any other message to the engine, which must come after the text, and must not be cut off by an overflow. */
  makeWay(): void {
    reserveStack();
    this.flush();
  }

  async #await(waiting: Waiting, output: Promise<KernelOutput | undefined>): Promise<void> {
    try {
      waiting.output = await output;
    } catch (error) {
      this.#setup.report(error);
    }
    waiting.isReady = true;
    this.#advance();
  }

  #advance(): void {
    for (let first; (first = this.#first)?.isReady;) {
      this.#first = first.next;
      if (first.output) this.#batchOrSend(first.output, first.origin);
    }
    if (this.#first) return;
    this.#last = undefined;
    this.#onEmpty?.();
  }

  #batchOrSend(output: KernelOutput, origin: Origin): void {
    const batch = this.#batch;
    if (output.kind === "stream" && batch?.name === output.name && batch.origin === origin) {
      batch.text += output.text;
      if (batch.text.length >= BATCH_SIZE) this.flush();
      return;
    }
    this.makeWay();
    if (now() - this.#window.start > WINDOW.ms) this.#window = { start: now(), writes: 0 };
    if (output.kind !== "stream" || this.#window.writes++ < WINDOW.writes) return this.#send(output, origin);
    this.#batch = { origin, name: output.name, text: output.text };
    setTimeout(() => this.flush(), WINDOW.ms);
  }

  #send(whole: KernelOutput, origin: Origin): void {
    const output = withinLimit(whole);
    this.#setup.send(output, origin);
    this.#spent += COST_OF_A_MESSAGE + sizeOf(output);
    if (this.#spent < CREDIT) return;
    this.#spent = 0;
    this.#setup.waitForRoom();
  }
}

export function withinLimit<T extends KernelOutput>(output: T): T | KernelOutput {
  // One character past the limit is kept, so that the engine sees the excess and says that the output was cut.
  if (output.kind === "stream") {
    return output.text.length > LIMITS.printed ? { ...output, text: output.text.slice(0, LIMITS.printed + 1) } : output;
  }
  const size = sizeOf(output);
  if (size <= LIMITS.message) return output;
  const text = `[Not shown: an output of ${formatSize(size)} is past the limit of ${formatSize(LIMITS.message)}]\n`;
  return { kind: "stream", name: "stderr", text };
}

function sizeOf(value: unknown): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 8;
  if (isView(value)) return value.byteLength;
  let size = 0;
  for (const key in value) if (!(key in Object.prototype)) size += sizeOf((value as Record<string, unknown>)[key]);
  return size;
}
