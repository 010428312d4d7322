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

export function createRun(info: RunInfo): Run {
  let isStopped = false;
  // Most cells never ask for it, and it is slow to make.
  let controller: AbortController | undefined;
  return {
    ...info,
    get signal() {
      return (controller ??= new Controller()).signal;
    },
    get isStopped() {
      return isStopped;
    },
    stop(reason) {
      if (isStopped) return;
      (controller ??= new Controller()).abort(reason);
      isStopped = true;
    },
  };
}
