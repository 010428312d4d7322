import type { Body, Message } from "../../../protocol/messages.ts";
import type { Shown } from "../../../common/outputs.ts";
import { createQueue } from "../../../common/queue.ts";
import { packState, unpackState, WIDGET_TARGET, type WidgetState as State } from "../../../common/widget-protocol.ts";
import { element } from "../../../editor/dom.ts";
import { removeUnlessKept } from "../../../editor/keep-outputs.ts";
import type { ModelLink, View } from "./widget-view.ts";

interface Control {
  node: HTMLInputElement | HTMLSelectElement | HTMLButtonElement;
  readout?: HTMLElement;
  show(state: State): void;
}

type Build = (state: State, link: ModelLink) => Control;

const slider: Build = ({ min, max, step }, link) => {
  const readout = element("output");
  const node = element("input", { type: "range", min: String(min), max: String(max), step: String(step) });
  node.oninput = () => link.update({ value: node.valueAsNumber });
  return { node, readout, show: ({ value }) => void (readout.value = node.value = String(value)) };
};

/** Plain HTML for the ipywidgets models that the API makes. */
const CONTROLS: Record<string, Build> = {
  IntSliderModel: slider,
  FloatSliderModel: slider,
  DropdownModel({ _options_labels: labels }, link) {
    const node = element("select", {}, ...(labels as string[]).map((label) => element("option", {}, label)));
    node.onchange = () => link.update({ index: node.selectedIndex });
    return { node, show: ({ index }) => void (node.selectedIndex = Number(index)) };
  },
  TextModel({ placeholder }, link) {
    const node = element("input", { type: "text", placeholder: String(placeholder) });
    node.oninput = () => link.update({ value: node.value });
    return { node, show: ({ value }) => void (node.value === value || (node.value = String(value))) };
  },
  CheckboxModel(_, link) {
    const node = element("input", { type: "checkbox" });
    node.onchange = () => link.update({ value: node.checked });
    return { node, show: ({ value }) => void (node.checked = Boolean(value)) };
  },
  ButtonModel(_, link) {
    const node = element("button", { onclick: () => link.sendCustom({ event: "click" }) });
    return { node, show: ({ description }) => void (node.textContent = String(description)) };
  },
};

type DrawOutput = (box: HTMLElement, shown: Shown) => Promise<void>;

function controlView({ node, readout, show }: Control): [HTMLElement, View] {
  const caption = element("span");
  const whole = node.localName === "button" ? node : element("label", {}, caption, node, readout ?? "");
  const view: View = {
    show(state) {
      caption.textContent = String(state.description);
      show(state);
    },
    end: (isClosed) => (isClosed ? removeUnlessKept(whole) : void (node.disabled = true)),
  };
  return [whole, view];
}

/** Each output is drawn over the one before it in its place, so that the page does not jump. */
function outputView(draw: DrawOutput): [HTMLElement, View] {
  const area = element("div", { className: "drawing" });
  const inTurn = createQueue();
  let latest: unknown;
  async function redraw(outputs: Shown[]): Promise<void> {
    if (outputs !== latest) return;
    while (area.children.length > outputs.length) area.lastElementChild?.remove();
    for (const [index, shown] of outputs.entries()) {
      const box = (area.children[index] ?? area.appendChild(element("div"))) as HTMLElement;
      await draw(box, shown).catch((error: unknown) =>
        box.replaceChildren(element("pre", { className: "error" }, String(error))),
      );
    }
  }
  const view: View = {
    show({ outputs }) {
      latest = outputs;
      // A script in an output needs its element to be in the page, which it is not yet.
      void inTurn(() => redraw(outputs as Shown[]));
    },
    end: (isClosed) => void (isClosed && removeUnlessKept(area)),
  };
  return [area, view];
}

/** The page's half of a kernel's widgets. */
export class Widgets {
  readonly #models = new Map<string, { state: State; views: Set<View> }>();
  readonly #send: (body: Body) => void;

  constructor(send: (body: Body) => void) {
    this.#send = send;
  }

  receive({ header: { msg_type: type }, content, buffers = [] }: Message): void {
    const id = String(content.comm_id);
    const data = Object(content.data) as State;
    // As Jupyter's widgets hand them over.
    const views = buffers.map((bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength));
    if (type === "comm_close") this.#end(id, true);
    else if (type === "comm_open" && content.target_name === WIDGET_TARGET) {
      this.#models.set(id, { state: unpackState(data, views), views: new Set() });
    } else if (type === "comm_open") this.#send({ type: "comm_close", content: { comm_id: id, data: {} } });
    // Not an echo, which is of our own change: by now there may be a newer one.
    else if (data.method === "update") this.#change(id, unpackState(data, views));
    else if (data.method === "custom") {
      for (const view of this.#models.get(id)?.views ?? []) view.hear?.(data.content, views);
    }
  }

  has(id: string): boolean {
    return this.#models.has(id);
  }

  /** Gives nothing for a widget that is not of this kernel, or of a kind that only Jupyter can draw. */
  async view(id: string, draw: DrawOutput): Promise<HTMLElement | undefined> {
    const name = String(this.#models.get(id)?.state._model_name);
    const custom = name === "AnyModel" ? await import("./any-view.ts") : undefined;
    const model = this.#models.get(id);
    const build = CONTROLS[name];
    if (!model || !(build || custom || name === "OutputModel")) return undefined;
    const link = this.#linkTo(id);
    const [node, view] =
      custom?.anyView(model.state, link) ?? (build ? controlView(build(model.state, link)) : outputView(draw));
    model.views.add(view);
    view.show(model.state);
    return node;
  }

  closeAll(): void {
    for (const id of this.#models.keys()) this.#end(id, false);
  }

  #linkTo(id: string): ModelLink {
    const send = (data: State, buffers: readonly (ArrayBuffer | ArrayBufferView)[]): void =>
      this.#send({ type: "comm_msg", content: { comm_id: id, data }, buffers: buffers.map(copyOf) });
    return {
      update: (changes) => {
        const { packed, buffers } = packState(changes);
        this.#change(id, changes);
        // Through JSON, as on its way to any other kernel.
        send({ method: "update", ...JSON.parse(JSON.stringify(packed)) }, buffers);
      },
      sendCustom: (content, buffers = []) => send({ method: "custom", content }, buffers),
    };
  }

  #change(id: string, changes: State): void {
    const model = this.#models.get(id);
    if (!model) return;
    Object.assign(model.state, changes);
    for (const { show } of model.views) show(model.state);
  }

  #end(id: string, isClosed: boolean): void {
    for (const { end } of this.#models.get(id)?.views ?? []) end(isClosed);
    this.#models.delete(id);
  }
}

function copyOf(bytes: ArrayBuffer | ArrayBufferView): Uint8Array {
  return (
    ArrayBuffer.isView(bytes) ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength) : new Uint8Array(bytes)
  ).slice();
}
