import type { Body, Message } from "../../../protocol/messages.ts";
import { element } from "../../../editor/dom.ts";

type State = Record<string, unknown>;

interface Control {
  node: HTMLInputElement | HTMLSelectElement | HTMLButtonElement;
  readout?: HTMLElement;
  show(state: State): void;
}

/** Makes the control for a model. `send` takes the data of a comm message. */
type Build = (state: State, send: (data: State) => void) => Control;

const update = (state: State): State => ({ method: "update", state, buffer_paths: [] });

const slider: Build = ({ min, max, step }, send) => {
  const readout = element("output");
  const node = element("input", { type: "range", min: String(min), max: String(max), step: String(step) });
  node.oninput = () => send(update({ value: node.valueAsNumber }));
  return { node, readout, show: ({ value }) => void (readout.value = node.value = String(value)) };
};

/** Plain HTML for the ipywidgets models that the API makes. */
const CONTROLS: Record<string, Build> = {
  IntSliderModel: slider,
  FloatSliderModel: slider,
  DropdownModel({ _options_labels: labels }, send) {
    const node = element("select", {}, ...(labels as string[]).map((label) => element("option", {}, label)));
    node.onchange = () => send(update({ index: node.selectedIndex }));
    return { node, show: ({ index }) => void (node.selectedIndex = Number(index)) };
  },
  TextModel({ placeholder }, send) {
    const node = element("input", { type: "text", placeholder: String(placeholder) });
    node.oninput = () => send(update({ value: node.value }));
    return { node, show: ({ value }) => void (node.value === value || (node.value = String(value))) };
  },
  CheckboxModel(_, send) {
    const node = element("input", { type: "checkbox" });
    node.onchange = () => send(update({ value: node.checked }));
    return { node, show: ({ value }) => void (node.checked = Boolean(value)) };
  },
  ButtonModel(_, send) {
    const node = element("button", { onclick: () => send({ method: "custom", content: { event: "click" } }) });
    return { node, show: ({ description }) => void (node.textContent = String(description)) };
  },
};

/** The page's half of a kernel's widgets. */
export class Widgets {
  readonly #models = new Map<string, { state: State; views: Set<Control & { caption: HTMLElement }> }>();
  readonly #send: (body: Body) => void;

  constructor(send: (body: Body) => void) {
    this.#send = send;
  }

  receive({ header: { msg_type: type }, content }: Message): void {
    const id = String(content.comm_id);
    const { method, state } = Object(content.data) as { method?: string; state: State };
    if (type === "comm_close") this.#close(id);
    // An echo is of our own change, and by now there may be a newer one.
    else if (type === "comm_msg" && method === "update") this.#change(id, state);
    else if (type === "comm_open" && content.target_name === "jupyter.widget") {
      this.#models.set(id, { state, views: new Set() });
    } else if (type === "comm_open") this.#send({ type: "comm_close", content: { comm_id: id, data: {} } });
  }

  view(id: string): HTMLElement {
    const model = this.#models.get(id);
    const build = CONTROLS[String(model?.state._model_name)];
    if (!model || !build) return element("span", { className: "note" }, "This widget cannot be shown here.");
    const control = build(model.state, (data) => {
      this.#change(id, Object(data.state));
      this.#send({ type: "comm_msg", content: { comm_id: id, data } });
    });
    const caption = element("span");
    model.views.add({ ...control, caption });
    this.#change(id, {});
    return control.node.localName === "button"
      ? control.node
      : element("label", {}, caption, control.node, control.readout ?? "");
  }

  closeAll(): void {
    for (const id of this.#models.keys()) this.#close(id);
  }

  #change(id: string, changes: State): void {
    const model = this.#models.get(id);
    if (!model) return;
    Object.assign(model.state, changes);
    for (const { caption, show } of model.views) {
      caption.textContent = String(model.state.description);
      show(model.state);
    }
  }

  #close(id: string): void {
    for (const { node } of this.#models.get(id)?.views ?? []) node.disabled = true;
    this.#models.delete(id);
  }
}
