import { ChangeSet, type ChangeSpec, Text } from "@codemirror/state";
import { diffArrays } from "diff";
import type { TypedCell } from "../common/editor-help.ts";
import type { CellEdit } from "../common/refactoring.ts";
import type { Direction, EditableCell, FindEditable } from "./editable-cell.ts";

/** How many changes of several cells are remembered as belonging together. */
const MAX_KEPT = 20;
/** A cell that has been rewritten by more words than this has nothing left to take back. */
const MAX_DIFFERENCE = 2000;

interface Part {
  cell: string;
  /** What a step in each direction does, and the text that it then leaves. */
  undo: { changes: ChangeSet; text: string };
  redo: { changes: ChangeSet; text: string };
}

interface Linked {
  parts: Part[];
  /** Where it was asked for, which it may not have changed. */
  origin: TypedCell | undefined;
  next: Direction;
}

const OPPOSITE = { undo: "redo", redo: "undo" } as const;

/** Makes edits in several cells as one. Each cell has a history of its own, so a step in one is passed on to the rest. */
export class LinkedEdits {
  readonly #find: FindEditable;
  #kept: Linked[] = [];
  #isStepping = false;

  constructor(find: FindEditable) {
    this.#find = find;
  }

  /** `cells` are the texts that the edits are for. Makes all of them, or none and says why. */
  apply(cells: TypedCell[], edits: CellEdit[], origin: string | undefined): string | undefined {
    const parts: Part[] = [];
    for (const { id, text } of cells) {
      const [cell, own] = [this.#find(id), edits.filter((edit) => edit.cell === id)];
      if (own.length === 0) continue;
      if (cell?.isReadOnly()) return `This would change cell ${cell.number()}, which is read-only`;
      if (!cell) return "This would change code that cannot be edited";
      if (cell.text() !== text) return "The code has changed meanwhile. Try again";
      const specs = own.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
      const [changes, before] = [changesOf(specs, text), Text.of(text.split("\n"))];
      const redo = { changes, text: changes.apply(before).toString() };
      parts.push({ cell: id, redo, undo: { changes: changes.invert(before), text } });
    }
    for (const { cell, redo } of parts) {
      this.#find(cell)?.change(redo.changes);
      this.#find(cell)?.onStep((direction) => this.#follow(cell, direction));
    }
    const linked: Linked = { parts, origin: cells.find(({ id }) => id === origin), next: "undo" };
    if (parts.length > 0) this.#kept = [...this.#kept.slice(1 - MAX_KEPT), linked];
    return undefined;
  }

  /** For the cell in which the last change was asked for, if that changed only others. Says whether it took the step. */
  stepFrom(cell: string, direction: Direction): boolean {
    const linked = this.#kept.at(-1);
    if (linked?.next !== direction || linked.origin?.id !== cell) return false;
    if (linked.parts.some((part) => part.cell === cell) || this.#find(cell)?.text() !== linked.origin.text) {
      return false;
    }
    this.#step(linked);
    return true;
  }

  #follow(cell: string, direction: Direction): void {
    if (this.#isStepping) return;
    const text = this.#find(cell)?.text();
    const linked = this.#kept.findLast(
      ({ parts, next }) =>
        next === direction && parts.some((part) => part.cell === cell && part[direction].text === text),
    );
    if (linked) this.#step(linked, cell);
  }

  #step(linked: Linked, done?: string): void {
    const direction = linked.next;
    linked.next = OPPOSITE[direction];
    this.#isStepping = true;
    try {
      // In the order of a history that all cells share, as they can be set to in JupyterLab.
      for (const part of direction === "undo" ? linked.parts.toReversed() : linked.parts) {
        const cell = this.#find(part.cell);
        if (cell && part.cell !== done && !cell.isReadOnly()) stepPart(cell, part, direction);
      }
    } finally {
      this.#isStepping = false;
    }
  }
}

/** By the cell's own history if that step is next in it. If the cell has been edited since, those edits stay. */
function stepPart(cell: EditableCell, part: Part, direction: Direction): void {
  const [from, { changes, text }] = [part[OPPOSITE[direction]].text, part[direction]];
  if (cell.text() === from && cell.step(direction)) {
    if (cell.text() === text) return;
    cell.step(OPPOSITE[direction]);
  }
  const since = changesBetween(from, cell.text());
  const specs: ChangeSpec[] = [];
  changes.iterChanges((start, end, _start, _end, insert) => {
    const at = since.mapPos(start, 1);
    const to = at + end - start;
    if (cell.text().slice(at, to) === from.slice(start, end) && since.touchesRange(start, end) !== "cover") {
      specs.push({ from: at, to, insert });
    }
  }, true);
  if (specs.length > 0) cell.change(changesOf(specs, cell.text()));
}

function changesBetween(before: string, after: string): ChangeSet {
  const wordsOf = (text: string): string[] => text.match(/[\p{ID_Continue}$]+|./gsu) ?? [];
  const runs = diffArrays(wordsOf(before), wordsOf(after), { maxEditLength: MAX_DIFFERENCE });
  const specs: ChangeSpec[] = runs ? [] : [{ from: 0, to: before.length, insert: after }];
  let from = 0;
  for (const { value, added, removed } of runs ?? []) {
    const text = value.join("");
    if (added) specs.push({ from, insert: text });
    if (removed) specs.push({ from, to: from + text.length });
    if (!added) from += text.length;
  }
  return changesOf(specs, before);
}

/** With "\n" as the only line break, so that a "\r" counts as the character that it is. */
function changesOf(specs: ChangeSpec, text: string): ChangeSet {
  return ChangeSet.of(specs, text.length, "\n");
}
