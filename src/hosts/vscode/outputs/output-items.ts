import type { Output } from "../../../client/types.ts";
import { encodeText } from "../../../common/text.ts";
import { WIDGET_VIEW } from "../../../common/widget-protocol.ts";
import { LIVE_WIDGET } from "../manifest.ts";

export interface OutputItem {
  mime: string;
  data: Uint8Array;
}

/** An output as VS Code holds it. Its own writer of `.ipynb` files goes by these keys of `metadata`. */
export interface VscodeOutput {
  items: OutputItem[];
  metadata: Record<string, unknown>;
}

export function toVscodeOutput(output: Output): VscodeOutput {
  const outputType = output.output_type;
  if (output.output_type === "stream") {
    return { items: [textItem(`application/vnd.code.notebook.${output.name}`, output.text)], metadata: { outputType } };
  }
  if (output.output_type === "error") {
    const error = { name: output.ename, message: output.evalue, stack: output.traceback.join("\n") };
    const items = [textItem("application/vnd.code.notebook.error", JSON.stringify(error))];
    return { items, metadata: { outputType, originalError: output } };
  }
  const items = Object.entries(output.data).map(([type, value]) => toItem(type, value));
  // Where a widget's kernel is gone, VS Code draws the first of its other forms.
  items.sort((a, b) => Number(a.mime === "text/plain") - Number(b.mime === "text/plain"));
  const count = output.output_type === "execute_result" && { executionCount: output.execution_count };
  return { items, metadata: { outputType, metadata: output.metadata, ...count } };
}

function toItem(type: string, value: unknown): OutputItem {
  if (/[/+]json$/.test(type) || typeof value !== "string") {
    return textItem(type === WIDGET_VIEW ? LIVE_WIDGET : type, JSON.stringify(value));
  }
  return /^image\/(?!svg)/.test(type) ? { mime: type, data: Buffer.from(value, "base64") } : textItem(type, value);
}

function textItem(mime: string, text: string): OutputItem {
  return { mime, data: encodeText(text) };
}
