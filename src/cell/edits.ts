import { blank } from "./syntax.ts";

interface Edit {
  at: number;
  text: string;
  /** How much of the original it takes the place of. */
  removed: number;
  order: number;
}

/** Edited text, and the way between its offsets and the original's. */
export interface Edited {
  text: string;
  toOriginal(offset: number): number;
  toEdited(offset: number): number;
}

/** Changes to a text, recorded against the original. */
export class Edits {
  readonly #original: string;
  readonly #edits: Edit[] = [];

  constructor(original: string) {
    this.#original = original;
  }

  /** Adds text that leads into what starts at `at`. Recorded outside in, such texts nest. */
  before(at: number, text: string): void {
    this.#edits.push({ at, text, removed: 0, order: this.#edits.length + 1 });
  }

  /** Adds text that follows on from what ends at `at`. Recorded outside in, such texts nest. */
  after(at: number, text: string): void {
    this.#edits.push({ at, text, removed: 0, order: -this.#edits.length - 1 });
  }

  replace(start: number, end: number, text: string): void {
    this.#edits.push({ at: start, text, removed: end - start, order: Number.MAX_SAFE_INTEGER });
  }

  /** Removes text, and leaves all that follows on its line and column. */
  blank(start: number, end: number): void {
    this.replace(start, end, blank(this.#original.slice(start, end)));
  }

  apply(head = "", tail = ""): Edited {
    const sorted = this.#edits.toSorted((a, b) => a.at - b.at || a.order - b.order);
    const shifts: Shift[] = [[0, head.length]];
    let text = head;
    let copied = 0;
    for (const { at, text: added, removed } of sorted) {
      text += this.#original.slice(copied, at) + added;
      copied = Math.max(copied, at + removed);
      if (added.length !== removed) shifts.push([at, added.length - removed]);
    }
    return { text: text + this.#original.slice(copied) + tail, ...offsetMap(shifts) };
  }
}

type Shift = [at: number, length: number];

function offsetMap(shifts: Shift[]): Omit<Edited, "text"> {
  return {
    toOriginal(offset) {
      for (const [at, length] of shifts) {
        if (offset <= at) break;
        offset = Math.max(at, offset - length);
      }
      return offset;
    },
    toEdited: (offset) => shifts.reduce((sum, [at, length]) => (at < offset ? sum + length : sum), offset),
  };
}
