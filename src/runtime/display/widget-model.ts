import type { Widget } from "../api/widget-type.ts";
import { session } from "../session/api-session.ts";
import { withPresenter } from "./mime-bundle.ts";
import { WidgetComm, type WidgetState as State } from "./widget-comm.ts";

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

/** The kernel's half of a control. */
export class WidgetModel<T> implements Widget<T> {
  readonly #spec: WidgetSpec<T>;
  readonly #comm: WidgetComm;
  readonly #listeners = new Set<(value: T) => unknown>();
  /** Wake the `for await` loops that wait for a value. */
  readonly #waiting = new Set<() => void>();
  #value: T;

  constructor(spec: WidgetSpec<T>) {
    this.#spec = spec;
    this.#value = spec.accept(spec.value);
    const state = { ...spec.state, ...spec.toState(this.#value) };
    this.#comm = new WidgetComm(spec.control, state, (message) => this.#receive(message));
    withPresenter(this, () => ({ data: { "text/plain": this.#describe(), ...this.#comm.view() }, metadata: {} }));
  }

  get value(): T {
    return this.#value;
  }

  set value(wanted: T) {
    const value = this.#spec.accept(wanted);
    if (Object.is(value, this.#value)) return;
    this.#comm.publish(this.#spec.toState(value));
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

  close(): void {
    this.#comm.close();
    this.#listeners.clear();
    this.#wake();
  }

  async *[Symbol.asyncIterator](): AsyncIterator<T> {
    const values: T[] = [];
    const listener = (value: T): void => void values.push(value);
    this.#listeners.add(listener);
    try {
      while (values.length > 0 || !this.#comm.isClosed) {
        if (values.length > 0) yield values.shift() as T;
        else await new Promise<void>((resolve) => this.#waiting.add(resolve));
      }
    } finally {
      this.#listeners.delete(listener);
    }
  }

  /** Gives it a label if it has none. */
  suggestLabel(label: string): void {
    if (!this.#comm.state.description) this.#comm.publish({ description: label });
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.#describe();
  }

  #describe(): string {
    const { description } = this.#comm.state;
    return `[${this.#spec.control}${description ? ` ${description}` : ""}: ${session().inspect(this.#value)}]`;
  }

  #receive({ method, state, content }: State): void {
    if (method === "custom" && Object(content).event === "click") this.#change((Number(this.#value) + 1) as T);
    else if (method === "update") this.#take(Object(state));
  }

  #take(state: State): void {
    // Other front ends on the same kernel learn of the change by its echo.
    this.#comm.publish(state, "echo_update");
    let value = this.#value;
    try {
      ({ value } = this.#spec.fromState(state) ?? { value });
    } finally {
      // A value that was clamped or refused must not stay on the screen.
      const held = this.#spec.toState(value);
      if (Object.keys(held).some((key) => held[key] !== this.#comm.state[key])) this.#comm.publish(held);
    }
    if (!Object.is(value, this.#value)) this.#change(value);
  }

  #change(value: T): void {
    this.#value = value;
    for (const listener of [...this.#listeners]) listener(value);
    this.#wake();
  }

  #wake(): void {
    for (const resolve of this.#waiting) resolve();
    this.#waiting.clear();
  }
}
