import type { RunInfo } from "../../common/contract.ts";
import type { KernelOutput } from "../../common/outputs.ts";

export type Sink = (output: KernelOutput | Promise<KernelOutput | undefined>) => void;

/** Unwinds the code of a cell that was stopped. */
export class Interrupted extends Error {
  static {
    this.prototype.name = "Interrupted";
  }
}

/** One execution of a cell, and all that it leaves behind: timers, listeners and unfinished calls. */
export interface Run extends RunInfo {
  readonly signal: AbortSignal;
  readonly isStopped: boolean;
  /** Takes its output in place of the cell. */
  readonly sink?: Sink;
  stop(reason: Interrupted): void;
}

const Controller = AbortController;
const { assign } = Object;

/** A class, so that runs have one shape: `isStopped` is read after every await. A run with a sink inherits from one. */
class LiveRun {
  isStopped = false;
  #controller: AbortController | undefined;
  /** Most cells never ask for it, and it is slow to make. */
  readonly controller = (): AbortController => (this.#controller ??= new Controller());

  get signal(): AbortSignal {
    return this.controller().signal;
  }

  readonly stop = (reason: Interrupted): void => {
    if (this.isStopped) return;
    this.controller().abort(reason);
    this.isStopped = true;
  };
}

export function createRun(info: RunInfo): Run {
  return assign(new LiveRun(), info);
}
