// What a `%wasm` cell finds, besides a page's own globals.

/** The cell's own element, in its output. */
declare const root: HTMLElement;

/** Aborts when the output is removed, as when the cell is run again. */
declare const signal: AbortSignal;
