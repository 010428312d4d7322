/** A control that shows as a cell's last value, or through `display`. `for await` gives each new value. */
export interface Widget<T, Event extends string = "change"> extends AsyncIterable<T> {
  value: T;
  /** Calls `listener` with each new value. Returns a function that removes it. */
  on(event: Event, listener: (value: T) => unknown): () => void;
  on(listener: (value: T) => unknown): () => void;
  /** Takes it off the screen, and ends its listeners and loops. It keeps its value. */
  close(): void;
}
