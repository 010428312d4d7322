import type { ShownCell, StaleCell, StaleQuestion, TypedCell } from "../common/editor-help.ts";

/** Knows what a notebook's outputs were made from. It starts when the notebook opens, and outlasts its kernels. */
export class OutputOrigins {
  readonly #cells: () => ShownCell[];
  #saved: TypedCell[] = [];
  /** The text that each cell last ran with, also of cells that are gone. */
  #ranWith = new Map<string, string>();
  /** The cells that came of splitting, merging or copying some that had run. */
  readonly #derived = new Set<string>();
  readonly #seen = new Set<string>();
  #stale = new Set<string>();
  /** Those that were stale when a kernel ended. The next one cannot tell, as it takes the notebook to have run in order. */
  readonly #wasStale = new Set<string>();

  /** `cells` gives the code cells. One has run if it shows a number or an output. */
  constructor(cells: () => ShownCell[]) {
    this.#cells = cells;
    this.takeAsSaved();
  }

  get document(): Pick<StaleQuestion, "cells" | "saved"> {
    const cells = this.#cells().map((cell) => ({
      ...cell,
      hasRun: cell.hasRun || this.#derived.has(cell.id),
      wasStale: this.#wasStale.has(cell.id) || undefined,
    }));
    // JupyterLab does not send a blank cell to the kernel, so running one could never take its mark away.
    const counts = ({ text, hasRun }: ShownCell): boolean => text.trim() !== "" || hasRun === true;
    return { cells: cells.filter(counts), saved: this.#saved.filter(counts) };
  }

  noteRun(id: string, text: string): void {
    this.#ranWith.set(id, text);
    for (const ids of [this.#derived, this.#stale, this.#wasStale]) ids.delete(id);
  }

  /** A plan that is made while a cell runs still lists that cell, so the `waiting` ones do not become stale by it. */
  notePlan(planned: StaleCell[], waiting: ReadonlySet<string>): void {
    const stale = planned.filter(({ id, isNeeded }) => !isNeeded && (!waiting.has(id) || this.#stale.has(id)));
    this.#stale = new Set(stale.map(({ id }) => id));
  }

  /** From now on, all outputs are an earlier kernel's. */
  noteRestart(): void {
    const kept = this.#cells().filter(({ id }) => !this.#derived.has(id));
    this.#saved = kept.map(({ id, text }) => ({ id, text: this.#ranWith.get(id) ?? text }));
    for (const id of this.#stale) this.#wasStale.add(id);
  }

  /** For when the cells have been read from the file. */
  takeAsSaved(): void {
    const cells = this.#cells();
    this.#saved = cells.map(({ id, text }) => ({ id, text }));
    this.#ranWith = new Map(cells.filter(({ hasRun }) => hasRun).map(({ id, text }) => [id, text]));
    for (const { id } of cells) this.#seen.add(id);
    this.#stale.clear();
    this.#wasStale.clear();
  }

  noteNewCells(): void {
    const texts = new Map(this.#cells().map(({ id, text }) => [id, text]));
    for (const id of [...texts.keys()].filter((each) => !this.#seen.has(each))) {
      this.#seen.add(id);
      const text = texts.get(id)?.trim() ?? "";
      const isSource = ([other, ran]: [string, string]): boolean =>
        ran.trim() === text || (texts.get(other) !== ran && (ran.includes(text) || text.includes(ran.trim())));
      if (text && [...this.#ranWith].some((entry) => entry[1].trim() && isSource(entry))) this.#derived.add(id);
    }
  }
}
