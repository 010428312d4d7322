import ts from "typescript";
import { added } from "../common/compiled-code.ts";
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
  /** Where its text has copies of the original, by offsets into that text. */
  copies?: Stretch[];
}

/** Code to add. A node stands for a copy of it, with the edits that have been made within it so far. */
export type Pieces = (string | ts.Node)[];

/** Edited text, and the way between its offsets and the original's. */
export interface Edited {
  text: string;
  toOriginal(offset: number): number;
  /** Not for edits that copy code, which then has several places. */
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
    const [start, span] = [node.getStart(), spanOf(node)];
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

  /** As `after`, with the code tagged as `added`. An error in a copy is placed at the original. */
  addAfter(at: number, pieces: Pieces): void {
    this.#edits.push({ at, removed: 0, side: 0, span: 0, ...this.#join(pieces) });
  }

  /** The same for `around`. */
  addAround(node: ts.Node, before: Pieces, after: Pieces): void {
    const span = spanOf(node);
    this.#edits.push(
      { at: node.getStart(), removed: 0, side: 1, span, ...this.#join(before) },
      { at: node.end, removed: 0, side: 0, span, ...this.#join(after) },
    );
  }

  #join(pieces: Pieces): Pick<Edit, "text" | "copies"> {
    const made = new Map<ts.Node, Applied>();
    const copies: Stretch[] = [];
    let code = "";
    for (const piece of pieces) {
      if (typeof piece === "string") {
        code += piece;
        continue;
      }
      const copy = made.get(piece) ?? this.#within(piece).#applied("");
      made.set(piece, copy);
      copies.push(...moved(copy.stretches, code.length, piece.getStart()));
      code += copy.text;
    }
    const text = added(code);
    return { text, copies: moved(copies, text.length - code.length) };
  }

  /** The edits of a node's text. Those at its ends that go around more than the node are left out. */
  #within(node: ts.Node): Edits {
    const [start, { end }, widest] = [node.getStart(), node, spanOf(node)];
    const part = new Edits(this.#original.slice(start, end));
    for (const edit of this.#edits) {
      const { at, side, span } = edit;
      const isAtEnd = at === (side === 0 ? end : start);
      if ((start < at && at < end) || (isAtEnd && span <= widest)) part.#edits.push({ ...edit, at: at - start });
    }
    return part;
  }

  apply(head = "", tail = ""): Edited {
    const { text, stretches } = this.#applied(head);
    return { text: text + tail, ...offsetMap(stretches) };
  }

  #applied(head: string): Applied {
    const sorted = this.#edits
      .map((edit, index) => ({ index, ...edit }))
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
    for (const { at, text: more, removed, copies } of sorted) {
      append(this.#original.slice(copied, at), copied);
      if (copies) stretches.push(...moved(copies, text.length));
      if (more.length === removed) append(more, at);
      else text += more;
      copied = Math.max(copied, at + removed);
    }
    append(this.#original.slice(copied), copied);
    return { text, stretches };
  }
}

/** With no semicolon, the statement `await f()` is as long as its expression, but still goes around it. */
function spanOf(node: ts.Node): number {
  return node.getWidth() + (ts.isExpressionStatement(node) ? 0.5 : 0);
}

interface Applied {
  text: string;
  stretches: Stretch[];
}

/** Text that is in both the original and the edited text, or has been replaced by as much. */
interface Stretch {
  original: number;
  edited: number;
  length: number;
}

function moved(stretches: Stretch[], inEdited: number, inOriginal = 0): Stretch[] {
  return stretches.map(({ edited, original, length }) => ({
    edited: edited + inEdited,
    original: original + inOriginal,
    length,
  }));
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
