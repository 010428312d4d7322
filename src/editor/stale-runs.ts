import type { TypedCell } from "../common/editor-help.ts";
import { createQueue } from "../common/queue.ts";
import { runStaleCells, type StaleRunner, type StaleScope } from "./run-stale.ts";

/** A notebook's runs of stale cells. One that is asked for during another has its turn after it. */
export class StaleRuns {
  readonly #runner: StaleRunner;
  readonly #inTurn = createQueue();
  /** One for each scope, since a slider that is dragged asks at every step. */
  readonly #waiting = new Map<string, { scope: StaleScope; asked: TypedCell[] }>();
  #state: "idle" | "running" | "stopped" = "idle";

  constructor(runner: StaleRunner) {
    this.#runner = runner;
  }

  get isBusy(): boolean {
    return this.#state !== "idle" || this.#waiting.size > 0;
  }

  /** Whether the run that is under way must start no more cells. */
  get isStopped(): boolean {
    return this.#state === "stopped";
  }

  add(scope: StaleScope): Promise<void> {
    const key = JSON.stringify(scope);
    this.#waiting.set(key, { scope, asked: this.#runner.cells() });
    return this.#inTurn(() => this.#start(key));
  }

  /** Ends all that were asked for so far, which an interrupt would miss if it came between two cells. */
  stop(): void {
    this.#waiting.clear();
    if (this.#state === "running") this.#state = "stopped";
  }

  async #start(key: string): Promise<void> {
    const request = this.#waiting.get(key);
    if (!request) return;
    this.#waiting.delete(key);
    this.#state = "running";
    try {
      const hasSucceeded = await runStaleCells(request.scope, this.#runner, request.asked);
      if (!hasSucceeded && !this.isStopped) this.#dropPresses();
    } finally {
      this.#state = "idle";
    }
  }

  /** A double click must not carry on past an error. An automatic run stays, as its widget may have mended the cause. */
  #dropPresses(): void {
    for (const [key, { scope }] of this.#waiting) if (!scope.isAutomatic) this.#waiting.delete(key);
  }
}
