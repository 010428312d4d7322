import type { MimeBundle } from "../../common/outputs.ts";
import { packState, STILL_FORM, WIDGET_TARGET, WIDGET_VIEW, type WidgetState } from "../../common/widget-protocol.ts";
import type { CommListener } from "../api/comm-types.ts";
import { type OwnComm, session } from "../session/api-session.ts";

/** The modules of the front end's classes, other than controls. */
const MODULES: Record<string, [module: string, version: string]> = {
  Output: ["@jupyter-widgets/output", "1.0.0"],
  Any: ["anywidget", "~0.11.*"],
};

export interface CommSpec {
  /** That of the front end's classes, such as `IntSlider` for `IntSliderModel` and `IntSliderView`. */
  name: string;
  state: WidgetState;
  receive?: CommListener;
  /** Gives its form for a saved notebook. */
  still?(state: WidgetState): MimeBundle;
}

/**
 * A widget's state, shared with front ends. The comm is open while the run that made the widget, or any that showed
 * it, is its cell's latest. Showing it later opens a new one.
 */
export class WidgetComm {
  readonly state: WidgetState;
  readonly #spec: CommSpec;
  readonly #holders = new Set<number>();
  #comm: OwnComm | undefined;
  #isClosed = false;

  constructor(spec: CommSpec) {
    const [module, version] = MODULES[spec.name] ?? ["@jupyter-widgets/controls", "2.0.0"];
    this.#spec = spec;
    this.state = {
      _model_name: `${spec.name}Model`,
      _model_module: module,
      _model_module_version: version,
      _view_name: `${spec.name}View`,
      _view_module: module,
      _view_module_version: version,
      ...spec.state,
    };
    this.#hold();
  }

  /** The part of a bundle that shows the widget. */
  view(): MimeBundle {
    const still = this.#spec.still?.(this.state);
    if (this.#isClosed) return { ...still };
    return { ...still, [WIDGET_VIEW]: { model_id: this.#hold().id, version_major: 2, version_minor: 0 } };
  }

  publish(state: WidgetState, method = "update"): void {
    const { packed, buffers } = packState(state);
    const still = this.#spec.still?.({ ...this.state, ...state });
    this.#comm?.send({ method, ...packed }, buffers, still && { [STILL_FORM]: still });
    // Last, so that a state which cannot be sent is not taken.
    Object.assign(this.state, state);
  }

  sendCustom(content: unknown, buffers: readonly (ArrayBuffer | ArrayBufferView)[]): void {
    this.#comm?.send({ method: "custom", content }, buffers);
  }

  close(): void {
    this.#isClosed = true;
    this.#hangUp();
  }

  #hold(): OwnComm {
    const { id } = session().run();
    if (!this.#holders.has(id)) {
      this.#holders.add(id);
      session().onReplaced(() => this.#holders.delete(id) && this.#holders.size === 0 && this.#hangUp());
    }
    return (this.#comm ??= this.#open());
  }

  #open(): OwnComm {
    const { packed, buffers } = packState(this.state);
    return session().comms.open(WIDGET_TARGET, {
      data: packed,
      buffers,
      metadata: { version: "2.1.0" },
      listener: (message, received) =>
        message.method === "request_state" ? this.publish(this.state) : this.#spec.receive?.(message, received),
    });
  }

  #hangUp(): void {
    this.#comm?.close();
    this.#comm = undefined;
  }
}
