import type { ICodeCellModel } from "@jupyterlab/cells";
import type { NotebookPanel } from "@jupyterlab/notebook";
import type { IOutputModel } from "@jupyterlab/rendermime";
import type { KernelMessage } from "@jupyterlab/services";
import { mergeOutputs } from "../../common/merge-outputs.ts";
import type { MimeBundle, Shown } from "../../common/outputs.ts";
import { STILL_FORM, WIDGET_VIEW, type WidgetState } from "../../common/widget-protocol.ts";
import { element } from "../../editor/dom.ts";
import { widgetIdOf } from "./saved-widgets.ts";
import { stillCopy } from "./still-copy.ts";

/** A widget of the user's that has drawn more than this is saved as its text. */
const MAX_MARKUP = 2_000_000;

/**
 * An output holds its widget as it was first shown. This puts the last drawing there whenever the notebook is saved.
 * Returns a function that stops it.
 */
export function saveLastDrawings(panel: NotebookPanel): () => void {
  const drawings = new Map<string, (output: IOutputModel) => Shown | undefined>();

  function watch(_: unknown, { header, content, metadata }: KernelMessage.IMessage): void {
    if (!header.msg_type.startsWith("comm_")) return;
    const { comm_id: id, data } = content as { comm_id: string; data?: { state?: WidgetState } };
    const { outputs, _anywidget_id: isCustom, _css: css } = data?.state ?? {};
    const still = metadata[STILL_FORM] as MimeBundle | undefined;
    if (header.msg_type === "comm_close") drawings.delete(id);
    else if (still) drawings.set(id, () => ({ data: still, metadata: {} }));
    else if (isCustom) drawings.set(id, (output) => copyFromScreen(panel, id, output, String(css)));
    else if (isDrawing(outputs)) drawings.set(id, () => mergeOutputs(outputs));
  }

  function save(_: unknown, state: string): void {
    if (state !== "started" || drawings.size === 0) return;
    for (const { outputs } of [...(panel.model?.cells ?? [])] as Partial<ICodeCellModel>[]) {
      for (let index = 0; outputs && index < outputs.length; index++) {
        const output = outputs.get(index);
        const last = drawings.get(widgetIdOf(output) ?? "")?.(output);
        const data = { ...last?.data, [WIDGET_VIEW]: output.data[WIDGET_VIEW] };
        if (last) output.setData({ data, metadata: last.metadata } as Parameters<IOutputModel["setData"]>[0]);
      }
    }
  }

  panel.sessionContext.iopubMessage.connect(watch);
  panel.context.saveState.connect(save);
  return () => {
    panel.sessionContext.iopubMessage.disconnect(watch);
    panel.context.saveState.disconnect(save);
  };
}

function isDrawing(outputs: unknown): outputs is Shown[] {
  return Array.isArray(outputs) && outputs.every((output) => Object(output).output_type === "display_data");
}

/** Only the page knows what a module of the user's has drawn. */
function copyFromScreen(panel: NotebookPanel, id: string, output: IOutputModel, css: string): Shown | undefined {
  const shown = panel.node.querySelector<HTMLElement>(`[data-tsnb-widget="${CSS.escape(id)}"] > * > *`);
  if (!shown) return undefined;
  const copy = stillCopy(shown);
  if (css && !/^https?:/.test(css)) copy.prepend(element("style", {}, css));
  const text = { "text/plain": output.data["text/plain"] };
  return { data: copy.innerHTML.length > MAX_MARKUP ? text : { ...text, "text/html": copy.innerHTML }, metadata: {} };
}
