import type { MimeBundle } from "../../common/outputs.ts";
import type { Comm } from "../api/comm-types.ts";
import { session } from "../session/api-session.ts";

export type WidgetState = Record<string, unknown>;

const MODULES = {
  controls: { module: "@jupyter-widgets/controls", version: "2.0.0" },
  output: { module: "@jupyter-widgets/output", version: "1.0.0" },
};

/**
 * A widget's state, shared with front ends by version 2.1 of the ipywidgets protocol. The comm is open while the run
 * that made the widget, or any that showed it, is its cell's latest. Showing it later opens a new one.
 */
export class WidgetComm {
  readonly state: WidgetState;
  readonly #receive: (message: WidgetState) => void;
  readonly #holders = new Set<number>();
  #comm: Comm | undefined;
  #isClosed = false;

  /** `name` is that of an ipywidgets class, such as `IntSlider`. */
  constructor(name: string, state: WidgetState, receive: (message: WidgetState) => void = () => {}) {
    const { module, version } = MODULES[name === "Output" ? "output" : "controls"];
    this.#receive = receive;
    this.state = {
      _model_name: `${name}Model`,
      _model_module: module,
      _model_module_version: version,
      _view_name: `${name}View`,
      _view_module: module,
      _view_module_version: version,
      ...state,
    };
    this.#hold();
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  /** The part of a bundle that shows the widget. */
  view(): MimeBundle {
    if (this.#isClosed) return {};
    return {
      "application/vnd.jupyter.widget-view+json": { model_id: this.#hold().id, version_major: 2, version_minor: 0 },
    };
  }

  publish(state: WidgetState, method = "update"): void {
    Object.assign(this.state, state);
    this.#comm?.send({ method, state, buffer_paths: [] });
  }

  close(): void {
    this.#isClosed = true;
    this.#hangUp();
  }

  #hold(): Comm {
    const { id } = session().run();
    if (!this.#holders.has(id)) {
      this.#holders.add(id);
      session().onReplaced(() => this.#holders.delete(id) && this.#holders.size === 0 && this.#hangUp());
    }
    return (this.#comm ??= session().comms.open("jupyter.widget", {
      data: { state: this.state, buffer_paths: [] },
      metadata: { version: "2.1.0" },
      listener: (message) => (message.method === "request_state" ? this.publish(this.state) : this.#receive(message)),
    }));
  }

  #hangUp(): void {
    this.#comm?.close();
    this.#comm = undefined;
  }
}
