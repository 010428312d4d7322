import type { WidgetState } from "../../../common/widget-protocol.ts";

/** One appearance of a widget in the page. */
export interface View {
  show(state: WidgetState): void;
  hear?(content: unknown, buffers: DataView[]): void;
  /** The kernel is gone, or has closed the widget. */
  end(isClosed: boolean): void;
}

/** A view's way to the kernel, and to the widget's other views. */
export interface ModelLink {
  update(changes: WidgetState): void;
  sendCustom(content: unknown, buffers?: readonly (ArrayBuffer | ArrayBufferView)[]): void;
}
