import ts from "typescript";
import { blank } from "./syntax.ts";

interface Edit {
  at: number;
  text: string;
  /** How much of the original it takes the place of. */
  removed: number;
  /** At one offset, what ends there comes first, then what starts there, then a replacement. */
  side: 0 | 1 | 2;
  /** The length of the text that it goes around. The shorter is the inner one. */
  span: number;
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
    this.#edits.push({ at, text, removed: 0, side: 1, span: 0 });
  }

  /** Adds text that follows on from what ends at `at`. Recorded outside in, such texts nest. */
  after(at: number, text: string): void {
    this.#edits.push({ at, text, removed: 0, side: 0, span: 0 });
  }

  /** Adds texts at both ends of a node. They nest as nodes do, and around one node those recorded first go outside. */
  around(node: ts.Node, before: string, after = ""): void {
    // With no semicolon, the statement `await f()` is as long as its expression, but still goes around it.
    const [start, span] = [node.getStart(), node.getWidth() + (ts.isExpressionStatement(node) ? 0.5 : 0)];
    if (before) this.#edits.push({ at: start, text: before, removed: 0, side: 1, span });
    if (after) this.#edits.push({ at: node.end, text: after, removed: 0, side: 0, span });
  }

  /** Adds statements at the start of a block. */
  open(block: ts.Block, text: string): void {
    this.#edits.push({ at: block.getStart() + 1, text, removed: 0, side: 1, span: Number.MAX_SAFE_INTEGER });
  }

  replace(start: number, end: number, text: string): void {
    this.#edits.push({ at: start, text, removed: end - start, side: 2, span: 0 });
  }

  /** Removes text, and leaves all that follows on its line and column. */
  blank(start: number, end: number): void {
    this.replace(start, end, blank(this.#original.slice(start, end)));
  }

  /** An expression's text, with the edits that have been made within it. */
  textOf(node: ts.Expression): string {
    const [start, { end }] = [node.getStart(), node];
    const part = new Edits(this.#original.slice(start, end));
    for (const edit of this.#edits) {
      const isWithin = edit.side === 0 ? start < edit.at && edit.at <= end : start <= edit.at && edit.at < end;
      if (isWithin) part.#edits.push({ ...edit, at: edit.at - start });
    }
    return part.apply().text;
  }

  apply(head = "", tail = ""): Edited {
    const sorted = this.#edits
      .map((edit, index) => ({ ...edit, index }))
      .sort(
        (a, b) => a.at - b.at || a.side - b.side || (a.side === 0 ? -1 : 1) * (b.span - a.span || a.index - b.index),
      );
    const stretches: Stretch[] = [];
    let text = head;
    let copied = 0;
    const append = (more: string, original: number): void => {
      if (more) stretches.push({ edited: text.length, original, length: more.length });
      text += more;
    };
    for (const { at, text: added, removed } of sorted) {
      append(this.#original.slice(copied, at), copied);
      if (added.length === removed) append(added, at);
      else text += added;
      copied = Math.max(copied, at + removed);
    }
    append(this.#original.slice(copied), copied);
    return { text: text + tail, ...offsetMap(stretches) };
  }
}

/** Text that is in both the original and the edited text, or has been replaced by as much. */
interface Stretch {
  original: number;
  edited: number;
  length: number;
}

/** An offset between two stretches goes to the end of the first. */
function offsetMap(stretches: Stretch[]): Omit<Edited, "text"> {
  const carry = (
    offset: number,
    stretch: Stretch | undefined,
    from: "edited" | "original",
    to: "edited" | "original",
  ): number => (stretch ? stretch[to] + Math.min(offset - stretch[from], stretch.length) : 0);
  return {
    toOriginal: (offset) =>
      carry(
        offset,
        stretches.findLast(({ edited }) => edited <= offset),
        "edited",
        "original",
      ),
    toEdited: (offset) =>
      carry(
        offset,
        stretches.findLast(({ original }) => original < offset),
        "original",
        "edited",
      ),
  };
}
