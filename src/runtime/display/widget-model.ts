import type { Widget } from "../api/widget-type.ts";
import type { Comm } from "../api/comm-types.ts";
import { session } from "../session/api-session.ts";
import { withPresenter } from "./mime-bundle.ts";

type State = Record<string, unknown>;

export interface WidgetSpec<T> {
  /** The name of an ipywidgets control, such as `IntSlider`. */
  control: string;
  event: "change" | "click";
  state: State;
  value: T;
  /** Returns the value to hold, or throws. */
  accept(value: T): T;
  toState(value: T): State;
  /** Gives nothing if the state leaves the value as it is. */
  fromState(state: State): { value: T } | undefined;
}

const CONTROLS = { module: "@jupyter-widgets/controls", version: "2.0.0" };

/** The kernel's half of a control, in version 2.1 of the ipywidgets protocol. */
export class WidgetModel<T> implements Widget<T> {
  readonly #spec: WidgetSpec<T>;
  readonly #state: State;
  readonly #comm: Comm;
  readonly #listeners = new Set<(value: T) => unknown>();
  #value: T;

  constructor(spec: WidgetSpec<T>) {
    this.#spec = spec;
    this.#value = spec.accept(spec.value);
    this.#state = {
      _model_name: `${spec.control}Model`,
      _model_module: CONTROLS.module,
      _model_module_version: CONTROLS.version,
      _view_name: `${spec.control}View`,
      _view_module: CONTROLS.module,
      _view_module_version: CONTROLS.version,
      ...spec.state,
      ...spec.toState(this.#value),
    };
    const data = { state: this.#state, buffer_paths: [] };
    this.#comm = session().comms.open("jupyter.widget", {
      data,
      metadata: { version: "2.1.0" },
      listener: (message) => this.#receive(message),
    });
    const view = { model_id: this.#comm.id, version_major: 2, version_minor: 0 };
    withPresenter(this, () => ({
      data: { "text/plain": this.#describe(), "application/vnd.jupyter.widget-view+json": view },
      metadata: {},
    }));
  }

  get value(): T {
    return this.#value;
  }

  set value(wanted: T) {
    const value = this.#spec.accept(wanted);
    if (Object.is(value, this.#value)) return;
    this.#publish("update", this.#spec.toState(value));
    this.#change(value);
  }

  on(event: string | ((value: T) => unknown), listener?: (value: T) => unknown): () => void {
    if (typeof event === "string" && event !== this.#spec.event) {
      throw new TypeError(`This widget's event is "${this.#spec.event}", not "${event}"`);
    }
    const callback = listener ?? event;
    if (typeof callback !== "function") throw new TypeError("on() needs a function to call");
    const bound = session().bind(callback);
    this.#listeners.add(bound);
    return () => void this.#listeners.delete(bound);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<T> {
    const values: T[] = [];
    let wake = (): void => {};
    const listener = (value: T): void => {
      values.push(value);
      wake();
    };
    this.#listeners.add(listener);
    try {
      for (;;) {
        if (values.length === 0) await new Promise<void>((resolve) => (wake = resolve));
        yield values.shift() as T;
      }
    } finally {
      this.#listeners.delete(listener);
    }
  }

  /** Gives it a label if it has none. */
  suggestLabel(label: string): void {
    if (!this.#state.description) this.#publish("update", { description: label });
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.#describe();
  }

  #describe(): string {
    return `[${this.#spec.control}${this.#state.description ? ` ${this.#state.description}` : ""}: ${session().inspect(this.#value)}]`;
  }

  #receive({ method, state, content }: State): void {
    if (method === "request_state") this.#publish("update", this.#state);
    else if (method === "custom" && Object(content).event === "click") this.#change((Number(this.#value) + 1) as T);
    else if (method === "update") {
      // Other front ends on the same kernel learn of the change by its echo.
      this.#publish("echo_update", Object(state));
      const changed = this.#spec.fromState(Object(state));
      if (changed && !Object.is(changed.value, this.#value)) this.#change(changed.value);
    }
  }

  #publish(method: string, state: State): void {
    Object.assign(this.#state, state);
    this.#comm.send({ method, state, buffer_paths: [] });
  }

  #change(value: T): void {
    this.#value = value;
    for (const listener of [...this.#listeners]) listener(value);
  }
}
