import type { ICodeCellModel } from "@jupyterlab/cells";
import type { NotebookPanel } from "@jupyterlab/notebook";
import type { ShownCell } from "../../common/editor-help.ts";
import { OutputOrigins } from "../../editor/output-origins.ts";

/** Follows what the outputs of a panel's cells were made from. */
export class ShownCells extends OutputOrigins {
  readonly #panel: NotebookPanel;
  #models: ICodeCellModel[];

  constructor(panel: NotebookPanel) {
    super(() => codeModels(panel).map(toShown));
    this.#panel = panel;
    this.#models = codeModels(panel);
    // A split or a merge is several changes in a row.
    panel.model?.cells.changed.connect(() => queueMicrotask(() => this.#noteChange()), panel);
  }

  #noteChange(): void {
    if (this.#panel.isDisposed) return;
    const [earlier, models] = [new Set(this.#models), (this.#models = codeModels(this.#panel))];
    const isReloaded = earlier.size > 1 && models.length > 1 && !models.some((model) => earlier.has(model));
    if (isReloaded && !this.#panel.model?.dirty) this.takeAsSaved();
    else this.noteNewCells();
  }
}

function codeModels(panel: NotebookPanel): ICodeCellModel[] {
  return [...(panel.model?.cells ?? [])].filter((model): model is ICodeCellModel => model.type === "code");
}

function toShown({ id, sharedModel, executionCount: count, outputs }: ICodeCellModel): ShownCell {
  const label = count === null ? undefined : `In[${count}]`;
  return { id, text: sharedModel.getSource(), label, hasRun: count !== null || outputs.length > 0 };
}
