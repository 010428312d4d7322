import type { ChildProcess } from "node:child_process";
import { setImmediate } from "node:timers/promises";
import type { StreamName } from "../../../common/outputs.ts";

/** A background job may write for ever. This many rounds more than empty a pipe. */
const MAX_ROUNDS = 8;

/**
 * Passes on a process's output, no faster than it can be shown. Returns a function that resolves once all that was
 * written so far has been passed on.
 */
export function relayOutput(
  child: ChildProcess,
  write: (name: StreamName, text: string) => void,
  backlog: () => Promise<void> | undefined,
): () => Promise<void> {
  let chunks = 0;
  for (const name of ["stdout", "stderr"] as const) {
    const stream = child[name]?.setEncoding("utf8");
    stream?.on("data", (text: string) => {
      chunks++;
      write(name, text);
      const waiting = backlog();
      if (!waiting) return;
      stream.pause();
      void waiting.then(() => stream.resume());
    });
  }
  return async () => {
    for (let round = 0, seen = -1; seen !== chunks && round < MAX_ROUNDS; round++) {
      seen = chunks;
      await backlog();
      // Twice, so that a whole turn of the event loop, which reads the pipes, lies between the two.
      await setImmediate();
      await setImmediate();
    }
  };
}
