import type { WidgetState as State } from "../../common/widget-protocol.ts";
import { session } from "../session/api-session.ts";
import { withPresenter } from "./mime-bundle.ts";
import { stillControl } from "./still-control.ts";
import { WidgetComm } from "./widget-comm.ts";
import { type ValueSpec, WidgetValue } from "./widget-value.ts";

export interface WidgetSpec<T> extends Omit<ValueSpec<T>, "show"> {
  /** The name of an ipywidgets control, such as `IntSlider`. */
  control: string;
  state: State;
  toState(value: T): State;
  /** Gives nothing if the state leaves the value as it is. */
  fromState(state: State): { value: T } | undefined;
}

/** The kernel's half of a control. */
export class WidgetModel<T> extends WidgetValue<T> {
  readonly #spec: WidgetSpec<T>;
  readonly #comm: WidgetComm;

  constructor(spec: WidgetSpec<T>) {
    super({ ...spec, show: (value) => this.#comm.publish(spec.toState(value)) });
    this.#spec = spec;
    this.#comm = new WidgetComm({
      name: spec.control,
      state: { ...spec.state, ...spec.toState(this.current) },
      receive: (message) => this.#receive(message),
      still: (state) => ({ "text/plain": this.#describe(state), "text/html": stillControl(spec.control, state) }),
    });
    withPresenter(this, () => ({ data: this.#comm.view(), metadata: {} }));
  }

  override close(): void {
    this.#comm.close();
    super.close();
  }

  /** Gives it a label if it has none. */
  suggestLabel(label: string): void {
    if (!this.#comm.state.description) this.#comm.publish({ description: label });
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.#describe(this.#comm.state);
  }

  #describe(state: State): string {
    const label = state.description ? ` ${state.description}` : "";
    return `[${this.#spec.control}${label}: ${session().inspect(this.#valueIn(state))}]`;
  }

  /** A front end may send what is no value at all, as a slider's `null`. */
  #valueIn(state: State): T {
    try {
      return (this.#spec.fromState(state) ?? { value: this.current }).value;
    } catch {
      return this.current;
    }
  }

  #receive({ method, state, content }: State): void {
    if (method === "custom" && Object(content).event === "click") this.change((Number(this.current) + 1) as T);
    else if (method === "update") this.#take(Object(state));
  }

  #take(state: State): void {
    // Other front ends on the same kernel learn of the change by its echo.
    this.#comm.publish(state, "echo_update");
    let value = this.current;
    try {
      ({ value } = this.#spec.fromState(state) ?? { value });
    } finally {
      // A value that was clamped or refused must not stay on the screen.
      const held = this.#spec.toState(value);
      if (Object.keys(held).some((key) => held[key] !== this.#comm.state[key])) this.#comm.publish(held);
    }
    if (!Object.is(value, this.current)) this.change(value);
  }
}
