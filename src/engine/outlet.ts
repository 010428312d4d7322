import type { Origin, Output } from "../common/outputs.ts";

type Receiver = (output: Output, origin: Origin) => void;

/** The one way out for all output. */
export class Outlet {
  readonly #receivers = new Set<Receiver>();
  readonly #translate: (output: Output) => Output;

  constructor(receiver: Receiver, translate: (output: Output) => Output) {
    this.#receivers.add(receiver);
    this.#translate = translate;
  }

  emit(output: Output, origin: Origin): void {
    const translated = this.#translate(output);
    for (const receive of this.#receivers) receive(translated, origin);
  }

  /** Also gives outputs to `receiver`, until the returned function is called. */
  tap(receiver: Receiver): () => void {
    this.#receivers.add(receiver);
    return () => this.#receivers.delete(receiver);
  }
}
