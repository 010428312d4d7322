import type { ICodeCellModel } from "@jupyterlab/cells";
import type { NotebookPanel } from "@jupyterlab/notebook";
import type { ShownCell, StaleQuestion, TypedCell } from "../../common/editor-help.ts";

/** Knows what a notebook's outputs were made from. It starts when the notebook opens, and outlasts its kernels. */
export class ShownCells {
  readonly #panel: NotebookPanel;
  #saved: TypedCell[] = [];
  /** The text that each cell last ran with, also of cells that are gone. */
  #ranWith = new Map<string, string>();
  /** The cells that came of splitting, merging or copying some that had run. */
  readonly #offspring = new Set<string>();
  readonly #seen = new Set<string>();
  #models: ICodeCellModel[] = [];

  constructor(panel: NotebookPanel) {
    this.#panel = panel;
    this.#takeAsSaved();
    // A split or a merge is several changes in a row.
    panel.model?.cells.changed.connect(() => queueMicrotask(() => this.#noteNewCells()), panel);
  }

  get document(): Pick<StaleQuestion, "cells" | "saved"> {
    const cells = this.#codeCells().map((model): ShownCell => {
      const label = model.executionCount === null ? undefined : `In[${model.executionCount}]`;
      return { ...typed(model), label, hasRun: showsRun(model) || this.#offspring.has(model.id) };
    });
    // JupyterLab does not send a blank cell to the kernel, so running one could never take its mark away.
    const counts = ({ text, hasRun }: ShownCell): boolean => text.trim() !== "" || hasRun === true;
    return { cells: cells.filter(counts), saved: this.#saved.filter(counts) };
  }

  noteRun(id: string, text: string): void {
    this.#ranWith.set(id, text);
    this.#offspring.delete(id);
  }

  /** From now on, all outputs are an earlier kernel's. */
  noteRestart(): void {
    const kept = this.#codeCells().filter(({ id }) => !this.#offspring.has(id));
    this.#saved = kept.map(typed).map(({ id, text }) => ({ id, text: this.#ranWith.get(id) ?? text }));
  }

  #takeAsSaved(): void {
    this.#models = this.#codeCells();
    this.#saved = this.#models.map(typed);
    this.#ranWith = new Map(this.#models.filter(showsRun).map((model) => [model.id, typed(model).text]));
    for (const { id } of this.#models) this.#seen.add(id);
  }

  #noteNewCells(): void {
    if (this.#panel.isDisposed) return;
    const [earlier, models] = [new Set(this.#models), (this.#models = this.#codeCells())];
    const isReloaded = earlier.size > 1 && models.length > 1 && !models.some((model) => earlier.has(model));
    if (isReloaded && !this.#panel.model?.dirty) return this.#takeAsSaved();
    const texts = new Map(models.map((model) => [model.id, typed(model).text]));
    for (const { id } of models.filter((model) => !this.#seen.has(model.id))) {
      this.#seen.add(id);
      const text = texts.get(id)?.trim() ?? "";
      const isParent = ([other, ran]: [string, string]): boolean =>
        ran.trim() === text || (texts.get(other) !== ran && (ran.includes(text) || text.includes(ran.trim())));
      if (text && [...this.#ranWith].some((entry) => entry[1].trim() && isParent(entry))) this.#offspring.add(id);
    }
  }

  #codeCells(): ICodeCellModel[] {
    return [...(this.#panel.model?.cells ?? [])].filter((model): model is ICodeCellModel => model.type === "code");
  }
}

function typed({ id, sharedModel }: ICodeCellModel): TypedCell {
  return { id, text: sharedModel.getSource() };
}

function showsRun({ executionCount, outputs }: ICodeCellModel): boolean {
  return executionCount !== null || outputs.length > 0;
}
