import { blank } from "./syntax.ts";

interface Insertion {
  at: number;
  text: string;
  order: number;
}

/** Edited text, and the way between its offsets and the original's. */
export interface Edited {
  text: string;
  toOriginal(offset: number): number;
  toEdited(offset: number): number;
}

/** Insertions and blankings, recorded against the original text. */
export class Edits {
  readonly #original: string;
  readonly #insertions: Insertion[] = [];
  readonly #blanks: [start: number, end: number][] = [];

  constructor(original: string) {
    this.#original = original;
  }

  /** Adds text that leads into what starts at `at`. Recorded outside in, such texts nest. */
  before(at: number, text: string): void {
    this.#insertions.push({ at, text, order: this.#insertions.length + 1 });
  }

  /** Adds text that follows on from what ends at `at`. Recorded outside in, such texts nest. */
  after(at: number, text: string): void {
    this.#insertions.push({ at, text, order: -this.#insertions.length - 1 });
  }

  blank(start: number, end: number): void {
    this.#blanks.push([start, end]);
  }

  apply(head = "", tail = ""): Edited {
    const source = this.#blanked();
    const sorted = this.#insertions.toSorted((a, b) => a.at - b.at || a.order - b.order);
    const insertions = [{ at: 0, text: head }, ...sorted, { at: source.length, text: tail }];
    const pieces = insertions.map(({ at, text }, index) => source.slice(insertions[index - 1]?.at ?? 0, at) + text);
    const shifts = insertions.map(({ at, text }): Shift => [at, text.length]);
    return { text: pieces.join(""), ...offsetMap(shifts) };
  }

  #blanked(): string {
    let text = "";
    for (const [start, end] of this.#blanks.toSorted((a, b) => a[0] - b[0])) {
      text += this.#original.slice(text.length, start) + blank(this.#original.slice(start, end));
    }
    return text + this.#original.slice(text.length);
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
