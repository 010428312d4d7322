/** The entry point of the notebook renderer. It runs in VS Code's webview, and draws with the embed's code. */
import type { ActivationFunction, OutputItem } from "vscode-notebook-renderer";
import { connect, type Packet } from "../../../common/rpc.ts";
import type { AskKernel } from "../../../common/views.ts";
import { WIDGET_VIEW } from "../../../common/widget-protocol.ts";
import { element } from "../../../editor/dom.ts";
import common from "../../../editor/frame.css";
import type { Body, Message } from "../../../protocol/messages.ts";
import embed from "../../embed/cell.css";
import { Widgets } from "../../embed/outputs/widget-views.ts";
import { fromWire, toWire } from "../kernel/kernel-wire.ts";
import { LIVE_WIDGET } from "../manifest.ts";
import own from "./renderer.css";
import type { ExtensionCalls, RendererCalls } from "./renderer-messages.ts";

const sheet = new CSSStyleSheet();
sheet.replaceSync(common + embed + own);

export const activate: ActivationFunction = (context) => {
  const extension = connect<RendererCalls, ExtensionCalls>((packet) => context.postMessage?.(packet), {
    comm(wired) {
      const { type, ...rest } = fromWire<Body>(wired);
      widgets.receive({ header: { msg_type: type }, ...rest } as Message);
    },
    kernelEnded: () => widgets.closeAll(),
  });
  context.onDidReceiveMessage?.((packet: Packet) => extension.receive(packet));
  const widgets = new Widgets((body) => extension.notify("comm", toWire(body)));
  const askKernel: AskKernel = async (request) => context.postMessage && extension.call("askView", request);
  /** The widget that each output shows. */
  const drawn = new WeakMap<HTMLElement, string>();
  let joins = 0;

  async function renderOutputItem(item: OutputItem, holder: HTMLElement): Promise<void> {
    const isWidget = item.mime === LIVE_WIDGET;
    const widget = isWidget ? String(item.json().model_id) : "";
    // A widget's output is saved anew as it moves, and a slider that is drawn again would drop out of the user's hand.
    if (isWidget && drawn.get(holder) === widget && holder.firstElementChild?.shadowRoot) return;
    const box = createBox(holder);
    if (isWidget && context.postMessage) await extension.call("join", joins++ === 0);
    // By this name, VS Code draws the output's next form instead.
    if (isWidget && !widgets.has(widget)) throw Object.assign(new Error(), { name: "vscode.fallbackToNextRenderer" });
    drawn.set(holder, widget);

    const { drawBundle } = await import("../../embed/outputs/draw-bundle.ts");
    const shown = { data: { [isWidget ? WIDGET_VIEW : item.mime]: item.json() }, metadata: {} };
    await drawBundle(box, shown, { widgets, askKernel, isHtmlTrusted: context.workspace.isTrusted });
  }
  return { renderOutputItem };
};

/** In a shadow tree, so that our styles reach no other renderer's outputs. */
function createBox(holder: HTMLElement): HTMLElement {
  const [host, box] = [element("div"), element("div", { className: "frame" })];
  const root = host.attachShadow({ mode: "open" });
  root.adoptedStyleSheets = [sheet];
  root.append(box);
  holder.replaceChildren(host);
  return box;
}
