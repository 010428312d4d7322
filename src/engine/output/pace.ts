/**
 * By default a Jupyter server drops output past 3,000 messages or 3 MB of text in any 3 seconds. Each burst here, with
 * 3 seconds at its rate, stays far enough below that for a stop to send what is held back.
 */
const MESSAGES = { burst: 1000, perMs: 0.5 };
const BYTES = { burst: 1_250_000, perMs: 330 };
const MIN_DELAY_MS = 20;

/** Two token buckets. */
export class Pace {
  #messages = MESSAGES.burst;
  #bytes = BYTES.burst;
  #filledAt = Date.now();

  /** Milliseconds until a message with this much text may go. */
  delay(bytes: number): number {
    const now = Date.now();
    const elapsed = Math.max(0, now - this.#filledAt);
    this.#filledAt = now;
    this.#messages = Math.min(MESSAGES.burst, this.#messages + elapsed * MESSAGES.perMs);
    this.#bytes = Math.min(BYTES.burst, this.#bytes + elapsed * BYTES.perMs);
    const wait = Math.max((1 - this.#messages) / MESSAGES.perMs, (bytes - this.#bytes) / BYTES.perMs);
    return wait > 0 ? Math.max(wait, MIN_DELAY_MS) : 0;
  }

  spend(bytes: number): void {
    this.#messages--;
    this.#bytes -= bytes;
  }
}
