/** A long job in short steps, so that `csv()` can do it at once, and an import with pauses for a stop. */
export type Work<T> = Generator<number, T, void>;

/** Is told how much of a job is done, from 0 to 1, and throws if the job is to end. */
export type Pause = (progress: number) => Promise<void>;

export function doAtOnce<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

export async function doInSteps<T>(work: Work<T>, pause: Pause): Promise<T> {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    await pause(step.value);
  }
}

const SLICE_MS = 50;

/** Lets other tasks have a turn now and then, of which one may be a stop. */
export function createPause(signal: AbortSignal, report?: (progress: number) => void): Pause {
  let last = Date.now();
  return async (progress) => {
    if (Date.now() - last < SLICE_MS) return;
    report?.(progress);
    await new Promise((resolve) => setTimeout(resolve));
    signal.throwIfAborted();
    last = Date.now();
  };
}

/** For a part of a job that counts its own progress from 0 to 1. */
export function between(from: number, to: number, pause: Pause): Pause {
  return (progress) => pause(from + progress * (to - from));
}
