import { mergeOutputs } from "../../../common/merge-outputs.ts";
import type { MimeBundle, Shown } from "../../../common/outputs.ts";
import {
  packState,
  STILL_FORM,
  unpackState,
  WIDGET_TARGET,
  type WidgetState,
} from "../../../common/widget-protocol.ts";
import type { Body } from "../../../protocol/messages.ts";

/** The states of a kernel's widgets. A renderer only loads for the first output that needs it, and has missed their start. */
export class OpenWidgets {
  readonly #states = new Map<string, WidgetState>();

  /** Takes a comm's message from the kernel. If that changes how the widget is to be saved, gives the new drawing. */
  take({ type, content, metadata = {}, buffers = [] }: Body): Shown | undefined {
    const id = String(content.comm_id);
    if (type === "comm_close") this.#states.delete(id);
    if (type === "comm_open" && content.target_name === WIDGET_TARGET) this.#states.set(id, {});
    const state = this.#states.get(id);
    if (!state) return undefined;
    // Unpacking puts the buffers into the message, which is still to be sent on.
    const changes = unpackState(structuredClone(Object(content.data)), buffers);
    Object.assign(state, changes);
    if (metadata[STILL_FORM]) return { data: metadata[STILL_FORM] as MimeBundle, metadata: {} };
    return state._model_name === "OutputModel" && changes.outputs
      ? mergeOutputs(changes.outputs as Shown[])
      : undefined;
  }

  /** Messages that open each widget as it is now. */
  replay(): Body[] {
    return [...this.#states].map(([id, state]) => {
      const { packed, buffers } = packState(state);
      const content = { comm_id: id, target_name: WIDGET_TARGET, data: packed };
      return { type: "comm_open", content, buffers: buffers as Uint8Array[] };
    });
  }

  clear(): void {
    this.#states.clear();
  }
}
