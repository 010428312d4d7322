import type { CodeCell } from "@jupyterlab/cells";
import { keepOutputs } from "../../editor/keep-outputs.ts";
import { stillCopy } from "./still-copy.ts";

/** These take down what they drew when their output is cleared. */
const CLEARS_ITSELF = ".js-plotly-plot, .jupyter-widgets";

/** JupyterLab empties a cell's output area as the run begins, which is a little after it was asked for. */
export function keepingOutputs(cell: CodeCell | undefined, run: () => Promise<boolean>): Promise<boolean> {
  const area = cell?.outputArea;
  if (!area || area.model.length === 0) return run();
  const old = [...area.node.querySelectorAll(":scope > .jp-OutputArea-child")].map((node) => ({
    node,
    toKeep: node.querySelector(CLEARS_ITSELF) ? stillCopy(node) : node,
  }));
  const keep = (): void => {
    area.model.changed.disconnect(keep);
    queueMicrotask(() => {
      const cleared = old.flatMap(({ node, toKeep }) => (node.isConnected ? [] : [toKeep]));
      keepOutputs(area.node, cleared, running);
    });
  };
  area.model.changed.connect(keep);
  const running = run().finally(() => area.model.changed.disconnect(keep));
  return running;
}
