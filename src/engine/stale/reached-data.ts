import type { Observed, PastEntry } from "../../stale/history.ts";
import { isObjects, type Key, kindOf } from "../../stale/keys.ts";
import { before, inputsOf, type Ledger, type Reader } from "../../stale/ledger.ts";

/**
 * Finds the inputs of a cell that its run may change or hold. Calls can go thousands of functions deep, so it remembers
 * the functions that lead only to other functions, and does not look behind those again.
 */
export class ReachedData {
  readonly #ledger: Ledger<PastEntry>;
  readonly #deadEnds = new Set<Key>();
  /** What was behind them, also names that nothing had declared. */
  readonly #behind = new Set<Key>();

  constructor(ledger: Ledger<PastEntry>) {
    this.#ledger = ledger;
  }

  inputsOf(reader: Reader): Key[] {
    const now = before(this.#ledger);
    const inputs = [...inputsOf(reader, now, this.#deadEnds).keys()];
    const isData = (key: Key): boolean =>
      isObjects(key) ? now(key)?.nature !== "code" || !now(key)?.basis : kindOf(key) === "variable";
    if (inputs.some(isData)) return inputs;
    // Where the cell declares a name itself, what that name meant before has not been looked at.
    const isReplacing = (key: Key): boolean =>
      now(key) !== undefined || inputs.some((other) => now(other)?.reaches.includes(key));
    if ([...reader.own.keys()].some(isReplacing)) return inputs;
    for (const key of inputs) (isObjects(key) ? this.#deadEnds : this.#behind).add(key);
    return inputs;
  }

  noteWrites(writes: Observed[]): void {
    if (!writes.some(({ key }) => this.#behind.has(key) || this.#deadEnds.has(key))) return;
    this.#deadEnds.clear();
    this.#behind.clear();
  }
}
