import { drawProgressBar } from "../../common/progress-bar.ts";
import { formatDuration } from "../../common/text.ts";
import { rendered } from "../display/mime-bundle.ts";
import { display } from "./display.ts";
import type { Rendered } from "./markup.ts";

export interface ProgressOptions {
  label?: string;
  /** How many items there are, for an iterable that does not say. */
  total?: number;
}

const REDRAW_MS = 100;

/** Passes items on, and shows a bar with the time left. */
export function progress<T>(items: Iterable<T>, options?: ProgressOptions): Iterable<T>;
export function progress<T>(items: AsyncIterable<T>, options?: ProgressOptions): AsyncIterable<T>;
export function progress<T>(
  items: Iterable<T> | AsyncIterable<T>,
  options: ProgressOptions = {},
): Iterable<T> | AsyncIterable<T> {
  const { length, size } = items as { length?: number; size?: number };
  const settings = { ...options, total: options.total ?? length ?? size };
  return Symbol.iterator in Object(items)
    ? track(items as Iterable<T>, settings)
    : trackAsync(items as AsyncIterable<T>, settings);
}

function* track<T>(items: Iterable<T>, options: ProgressOptions): Generator<T> {
  const bar = startBar(options);
  try {
    for (const item of items) {
      yield item;
      bar.advance();
    }
  } finally {
    bar.finish();
  }
}

async function* trackAsync<T>(items: AsyncIterable<T>, options: ProgressOptions): AsyncGenerator<T> {
  const bar = startBar(options);
  try {
    for await (const item of items) {
      yield item;
      bar.advance();
    }
  } finally {
    bar.finish();
  }
}

function startBar({ label = "", total }: ProgressOptions): { advance(): void; finish(): void } {
  const start = Date.now();
  let done = 0;
  let drawn = start;

  function draw(isFinished: boolean): Rendered {
    const elapsed = Math.max(1, (drawn = Date.now()) - start);
    const left = total && done > 0 ? `, ${formatDuration(Math.max(1, (elapsed / done) * (total - done)))} left` : "";
    const status = `${done}${total === undefined ? "" : ` / ${total}`}${isFinished ? ` in ${formatDuration(elapsed)}` : left}`;
    const whenUncounted = isFinished ? 1 : undefined;
    const share = total ? Math.min(1, done / total) : whenUncounted;
    return rendered(drawProgressBar(label, share, status));
  }

  const handle = display(draw(false));
  return {
    advance() {
      done++;
      if (Date.now() - drawn >= REDRAW_MS) handle.update(draw(false));
    },
    finish: () => handle.update(draw(true)),
  };
}
