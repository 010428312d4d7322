/** A control that shows as a cell's last value, or through `display`. `for await` gives each new value. */
export interface Widget<T, Event extends string = "change"> extends AsyncIterable<T> {
  value: T;
  /** Calls `listener` with each new value. Returns a function that removes it. */
  on(event: Event, listener: (value: T) => unknown): () => void;
  on(listener: (value: T) => unknown): () => void;
  /** Takes it off the screen, and ends its listeners and loops. It keeps its value. */
  close(): void;
}

/** A widget that a module of your own draws. */
export interface AnyWidget<State> extends Widget<Readonly<State>> {
  /** Changes some members of the state, and leaves the others. */
  set(changes: Partial<State>): void;
  /** Gives the module an event, which it hears by `model.on("msg:custom", …)`. */
  send(content: unknown, buffers?: readonly (ArrayBuffer | ArrayBufferView)[]): void;
  /** Hears what the module gives to `model.send`. Returns a function that removes the listener. */
  onMessage(listener: (content: unknown, buffers: Uint8Array[]) => unknown): () => void;
}
