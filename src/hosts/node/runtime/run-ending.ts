import { type LateFailures, TIMERS_MS } from "../../../common/contract.ts";
import type { Origin } from "../../../common/outputs.ts";

const { setTimeout } = globalThis;
const POLL_MS = 10;

/** Timers, reads of files, and requests. A server that only listens has no work. */
const WORK = /^(?:Timeout|Immediate|ProcessWrap)$|Req|ConnectWrap/;

/** Keeps what would make `node` itself exit with a failure. This process never exits by itself, so it has to ask. */
export class RunEnding {
  /** How many errors of each origin nothing has caught. */
  readonly #uncaught = new Map<Origin, number>();
  #latest: Origin | undefined;

  catchErrors(report: (error: unknown) => void): void {
    const rejected = new WeakMap<Promise<unknown>, Origin>();
    const isHandled = (event: string): boolean => process.listenerCount(event) > 1 && !hasTests();
    process.on("uncaughtException", report);
    process.on("unhandledRejection", (error, promise) => {
      this.#latest = undefined;
      report(error);
      if (this.#latest === undefined) return;
      if (isHandled("unhandledRejection")) this.#count(this.#latest, -1);
      else rejected.set(promise, this.#latest);
    });
    // One cell may start what a later one awaits in a `try`.
    process.on("rejectionHandled", (promise) => {
      const origin = rejected.get(promise);
      if (origin !== undefined) this.#count(origin, -1);
    });
  }

  noteUncaught(origin: Origin): void {
    // A cell that listens for such errors has caught them.
    if (process.listenerCount("uncaughtException") > 1 && !hasTests()) return;
    this.#count((this.#latest = origin), 1);
  }

  async finish(): Promise<LateFailures> {
    await waitForWork();
    const hadTests = hasTests();
    const isStuck = hadTests && !(await finishTests());
    const uncaught = [...this.#uncaught].flatMap(([origin, count]) => (count > 0 ? [origin] : []));
    if (isStuck) return { uncaught, failure: "a test of node:test waits for something that never comes" };
    if (!Number(process.exitCode)) return { uncaught };
    return { uncaught, failure: hadTests ? "a test of node:test failed" : `process.exitCode is ${process.exitCode}` };
  }

  #count(origin: Origin, change: number): void {
    this.#uncaught.set(origin, (this.#uncaught.get(origin) ?? 0) + change);
  }
}

/** `node:test` starts to listen for the end with its first test. */
function hasTests(): boolean {
  const { moduleLoadList = [] } = process as { moduleLoadList?: string[] };
  return (
    moduleLoadList.includes("NativeModule internal/test_runner/harness") && process.listenerCount("beforeExit") > 0
  );
}

/** Our own timer is not counted as work. */
function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, POLL_MS).unref());
}

function hasWork(): boolean {
  return process.getActiveResourcesInfo().some((kind) => WORK.test(kind));
}

async function waitForWork(): Promise<void> {
  const deadline = performance.now() + TIMERS_MS;
  do await pause();
  while (hasWork() && performance.now() < deadline);
}

/**
 * Says whether the tests came to an end. They run in turn, so one more tells when the others are over. They report only
 * once the process is about to end.
 */
async function finishTests(): Promise<boolean> {
  const { test } = await import("node:test");
  let isOver = false;
  void test("(end of the cells)", (context) => {
    isOver = true;
    context.skip();
  });
  // Node 20 cancels a test that waits for nothing that could come, but Node 24 would wait for ever.
  for (let quietSince = performance.now(); !isOver && performance.now() - quietSince < TIMERS_MS; await pause()) {
    if (hasWork() || process.getActiveResourcesInfo().includes("TCPSocketWrap")) quietSince = performance.now();
  }
  const hasEnded = isOver;
  await pause();
  process.emit("beforeExit", 0);
  await waitForWork();
  return hasEnded;
}
