import type * as vscode from "vscode";
import type { Shown } from "../../../common/outputs.ts";
import { connect, type Packet, type Peer } from "../../../common/rpc.ts";
import { WIDGET_TARGET } from "../../../common/widget-protocol.ts";
import type { Body, Message } from "../../../protocol/messages.ts";
import { fromWire, toWire } from "../kernel/kernel-wire.ts";
import type { NotebookKernel } from "../notebook-kernel.ts";
import { OpenWidgets } from "./open-widgets.ts";
import type { ExtensionCalls, RendererCalls } from "./renderer-messages.ts";

/** Carries messages between a notebook's kernel and its renderers, of which each editor that shows it has one. */
export class RendererLink {
  readonly #messaging: vscode.NotebookRendererMessaging;
  readonly #kernel: NotebookKernel;
  readonly #onDrawing: (widget: string, drawing: Shown) => void;
  readonly #widgets = new OpenWidgets();
  readonly #peers = new Map<vscode.NotebookEditor, Peer<RendererCalls>>();

  constructor(
    messaging: vscode.NotebookRendererMessaging,
    kernel: NotebookKernel,
    onDrawing: (widget: string, drawing: Shown) => void,
  ) {
    this.#messaging = messaging;
    this.#kernel = kernel;
    this.#onDrawing = onDrawing;
  }

  fromKernel({ header: { msg_type: type }, content, metadata, buffers }: Message): void {
    // Nothing here has another target, and the protocol says to tell the kernel so.
    if (type === "comm_open" && content.target_name !== WIDGET_TARGET) {
      return this.#kernel.live?.connection.send({
        type: "comm_close",
        content: { comm_id: content.comm_id, data: {} },
      });
    }
    const drawing = this.#widgets.take({ type, content, metadata, buffers });
    if (drawing && type !== "comm_open") this.#onDrawing(String(content.comm_id), drawing);
    for (const peer of this.#peers.values()) peer.notify("comm", toWire<Body>({ type, content, buffers }));
  }

  fromRenderer(editor: vscode.NotebookEditor, packet: Packet): void {
    (this.#peers.get(editor) ?? this.#connect(editor)).receive(packet);
  }

  noteEnd(): void {
    this.#widgets.clear();
    for (const peer of this.#peers.values()) peer.notify("kernelEnded", undefined);
  }

  #connect(editor: vscode.NotebookEditor): Peer<RendererCalls> {
    const peer: Peer<RendererCalls> = connect<ExtensionCalls, RendererCalls>(
      (packet) => void this.#messaging.postMessage(packet, editor),
      {
        join: (isFirst) => {
          if (isFirst) for (const body of this.#widgets.replay()) peer.notify("comm", toWire(body));
        },
        comm: (body) => {
          this.#kernel.live?.connection.send(fromWire<Body>(body));
          if (Object(body.content.data).method !== "update") return;
          for (const other of this.#peers.values()) if (other !== peer) other.notify("comm", body);
        },
        askView: async (request) => this.#kernel.live?.connection.use((services) => services.askView(request)),
      },
    );
    this.#peers.set(editor, peer);
    return peer;
  }
}
