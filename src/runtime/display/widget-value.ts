import type { Widget } from "../api/widget-type.ts";
import type { WidgetInput } from "../changes/widget-inputs.ts";
import { session } from "../session/api-session.ts";

export interface ValueSpec<T> {
  event: "change" | "click";
  value: T;
  /** Returns the value to hold, or throws. */
  accept(value: T): T;
  /** Puts on the screen a value that code has set. */
  show(value: T): void;
}

/** What every widget has, whatever draws it: a value that cells read, set and listen to. */
export class WidgetValue<T> implements Widget<T> {
  readonly #spec: ValueSpec<T>;
  readonly #input: WidgetInput<T> | undefined;
  readonly #listeners = new Set<(value: T) => unknown>();
  /** Wake the `for await` loops that wait for a value. */
  readonly #waiting = new Set<() => void>();
  #value: T;
  #isClosed = false;

  constructor(spec: ValueSpec<T>) {
    this.#spec = spec;
    this.#value = spec.accept(spec.value);
    this.#input = session().widgets?.add(this, this.#value);
    try {
      if (this.#input?.kept) this.#value = spec.accept(this.#input.kept.value);
    } catch {
      // The kept value no longer fits, as a choice that `select` no longer offers. The widget starts from its initial
      // value.
    }
  }

  get value(): T {
    this.#input?.noteRead();
    return this.#value;
  }

  set value(wanted: T) {
    const value = this.#spec.accept(wanted);
    if (Object.is(value, this.#value)) return;
    this.#spec.show(value);
    this.change(value);
  }

  /** The value for drawing the widget. Reading this one does not make a cell depend on it. */
  get current(): T {
    return this.#value;
  }

  on(event: string | ((value: T) => unknown), listener?: (value: T) => unknown): () => void {
    if (typeof event === "string" && event !== this.#spec.event) {
      throw new TypeError(`This widget's event is "${this.#spec.event}", not "${event}"`);
    }
    const callback = listener ?? event;
    if (typeof callback !== "function") throw new TypeError("on() needs a function to call");
    return this.#listen(session().bind(callback));
  }

  close(): void {
    this.#isClosed = true;
    this.#listeners.clear();
    this.#wake();
  }

  async *[Symbol.asyncIterator](): AsyncIterator<T> {
    const values: T[] = [];
    const stopListening = this.#listen((value) => void values.push(value));
    try {
      while (values.length > 0 || !this.#isClosed) {
        if (values.length > 0) yield values.shift() as T;
        else await new Promise<void>((resolve) => this.#waiting.add(resolve));
      }
    } finally {
      stopListening();
    }
  }

  /** Takes a value that the screen shows already. */
  change(value: T): void {
    this.#value = value;
    this.#input?.noteChange(value);
    for (const listener of [...this.#listeners]) listener(value);
    this.#wake();
  }

  #listen(listener: (value: T) => unknown): () => void {
    this.#input?.noteListener();
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  #wake(): void {
    for (const resolve of this.#waiting) resolve();
    this.#waiting.clear();
  }
}
