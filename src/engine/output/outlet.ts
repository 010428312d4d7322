import { type Deferred, deferred } from "../../common/deferred.ts";
import { LIMITS } from "../../common/limits.ts";
import type { Origin, KernelOutput, StreamName } from "../../common/outputs.ts";
import { encodeText } from "../../common/text.ts";
import { Pace } from "./pace.ts";

type Receiver = (output: KernelOutput, origin: Origin) => void;

interface Held {
  output: KernelOutput;
  origin: Origin;
  /** What its text weighs on the wire. */
  bytes: number;
  /** Until then it waits for more text to join it. */
  gatherUntil: number;
}

/** Long text is cut into pieces of this many characters, and joined again into messages of at most this many bytes. */
const PIECE = 64 * 1024;
const MESSAGE_BYTES = 600_000;
const ENVELOPE_BYTES = 700;
/** JupyterLab goes over all of a cell's text each time that some arrives, so the more there is, the longer it gathers. */
const GATHER = { from: 32 * 1024, charactersPerMs: 500, mostMs: 2000 };

/** The one way out for all output. It keeps to a pace that front ends accept, and cuts what is past the limit. */
export class Outlet {
  readonly #receiver: Receiver;
  readonly #translate: (output: KernelOutput) => KernelOutput;
  readonly #taps = new Set<Receiver>();
  readonly #queue: Held[] = [];
  #pace = new Pace();
  #printed = 0;
  #backlog: Deferred<void> | undefined;
  #drained: Deferred<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(receiver: Receiver, translate: (output: KernelOutput) => KernelOutput) {
    this.#receiver = receiver;
    this.#translate = translate;
  }

  /** A Jupyter server counts afresh for each cell, and so do we. */
  startCell(): void {
    this.#pace = new Pace();
    this.#printed = 0;
  }

  emit(raw: KernelOutput, origin: Origin): void {
    const output = this.#translate(raw);
    const isCut = output.kind === "stream" && this.#printed >= LIMITS.printed;
    if (!isCut) for (const tap of this.#taps) tap(output, origin);
    if (output.kind === "stream") this.#print(output.name, output.text, origin);
    else this.#queue.push({ output, origin, bytes: 0, gatherUntil: 0 });
    this.#pump();
  }

  /** Gives a promise while output is piling up. Whoever makes output should wait for it. */
  backlog(): Promise<void> | undefined {
    return this.#queue.length > 1 ? (this.#backlog ??= deferred()).promise : undefined;
  }

  /** Resolves once all that was emitted so far has left. */
  async drain(): Promise<void> {
    if (this.#queue.length === 0) return;
    const { promise } = (this.#drained ??= deferred());
    this.#pump();
    await promise;
  }

  /** Sends what is held back at once. */
  hurry(): void {
    this.#pump(true);
  }

  /** Also gives outputs to `receiver`, until the returned function is called. */
  tap(receiver: Receiver): () => void {
    this.#taps.add(receiver);
    return () => this.#taps.delete(receiver);
  }

  #print(name: StreamName, whole: string, origin: Origin): void {
    const room = LIMITS.printed - this.#printed;
    this.#printed += whole.length;
    const text = whole.slice(0, Math.max(0, room));
    for (let at = 0, end; at < text.length; at = end) {
      // Not between the halves of a surrogate pair.
      end = at + PIECE + Number((text.codePointAt(at + PIECE - 1) ?? 0) > 0xffff);
      this.#hold(name, text.slice(at, end), origin);
    }
    if (room >= 0 && whole.length > room) {
      const limit = LIMITS.printed.toLocaleString("en");
      this.#hold("stderr", `\n[Output cut: a cell may print ${limit} characters. It goes on running.]\n`, origin);
    }
  }

  #hold(name: StreamName, text: string, origin: Origin): void {
    const bytes = encodeText(JSON.stringify(text)).length;
    const last = this.#queue.at(-1);
    if (
      last?.output.kind === "stream" &&
      last.output.name === name &&
      last.origin === origin &&
      last.bytes + bytes <= MESSAGE_BYTES
    ) {
      last.output.text += text;
      last.bytes += bytes;
      return;
    }
    const gatherMs = this.#printed < GATHER.from ? 0 : Math.min(GATHER.mostMs, this.#printed / GATHER.charactersPerMs);
    const output: KernelOutput = { kind: "stream", name, text };
    this.#queue.push({ output, origin, bytes: bytes + ENVELOPE_BYTES, gatherUntil: Date.now() + gatherMs });
  }

  #pump(isHurried = false): void {
    clearTimeout(this.#timer);
    for (let next; (next = this.#queue[0]);) {
      const gathering = this.#queue.length === 1 && !this.#drained ? next.gatherUntil - Date.now() : 0;
      const delay = isHurried ? 0 : Math.max(gathering, this.#pace.delay(next.bytes));
      if (delay > 0) {
        this.#timer = setTimeout(() => this.#pump(), delay);
        break;
      }
      this.#pace.spend(next.bytes);
      this.#queue.shift();
      this.#receiver(next.output, next.origin);
    }
    if (this.#queue.length <= 1) this.#backlog = void this.#backlog?.resolve();
    if (this.#queue.length === 0) this.#drained = void this.#drained?.resolve();
  }
}
