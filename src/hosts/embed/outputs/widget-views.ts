import type { Body, Message } from "../../../protocol/messages.ts";
import type { Shown } from "../../../common/outputs.ts";
import { createQueue } from "../../../common/queue.ts";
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

type DrawOutput = (box: HTMLElement, shown: Shown) => Promise<void>;

interface View {
  show(state: State): void;
  /** The kernel is gone, or has closed the widget. */
  end(isClosed: boolean): void;
}

function controlView({ node, readout, show }: Control): [HTMLElement, View] {
  const caption = element("span");
  const whole = node.localName === "button" ? node : element("label", {}, caption, node, readout ?? "");
  const view: View = {
    show(state) {
      caption.textContent = String(state.description);
      show(state);
    },
    end: (isClosed) => (isClosed ? whole.remove() : void (node.disabled = true)),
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
    end: (isClosed) => void (isClosed && area.remove()),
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

  receive({ header: { msg_type: type }, content }: Message): void {
    const id = String(content.comm_id);
    const { method, state } = Object(content.data) as { method?: string; state: State };
    if (type === "comm_close") this.#end(id, true);
    // An echo is of our own change, and by now there may be a newer one.
    else if (type === "comm_msg" && method === "update") this.#change(id, state);
    else if (type === "comm_open" && content.target_name === "jupyter.widget") {
      this.#models.set(id, { state, views: new Set() });
    } else if (type === "comm_open") this.#send({ type: "comm_close", content: { comm_id: id, data: {} } });
  }

  view(id: string, draw: DrawOutput): HTMLElement {
    const model = this.#models.get(id);
    const build = CONTROLS[String(model?.state._model_name)];
    if (!model || !(build || model.state._model_name === "OutputModel")) {
      return element("span", { className: "note" }, "This widget cannot be shown here.");
    }
    const send = (data: State): void => {
      this.#change(id, Object(data.state));
      this.#send({ type: "comm_msg", content: { comm_id: id, data } });
    };
    const [node, view] = build ? controlView(build(model.state, send)) : outputView(draw);
    model.views.add(view);
    view.show(model.state);
    return node;
  }

  closeAll(): void {
    for (const id of this.#models.keys()) this.#end(id, false);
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
