/** What the extension and the renderer, in a notebook's webview, say to each other. */
import type { ViewReply, ViewRequest } from "../../../common/views.ts";
import type { Body } from "../../../protocol/messages.ts";
import type { Wired } from "../kernel/kernel-wire.ts";

export interface ExtensionCalls {
  /** Asks for the widgets that are open. They have all been sent by the time of the answer, and so will their changes. */
  join(isFirst: boolean): void;
  comm(body: Wired<Body>): void;
  askView(request: ViewRequest): Promise<ViewReply | undefined>;
}

export interface RendererCalls {
  comm(body: Wired<Body>): void;
  kernelEnded(none: undefined): void;
}
