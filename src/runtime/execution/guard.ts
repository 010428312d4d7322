import type { RunInfo } from "../../common/contract.ts";
import { SUFFIX } from "../../common/compiled-code.ts";
import type { Agent } from "../../debugger/agent/agent.ts";
import type { FunctionCopies } from "../../debugger/agent/function-copies.ts";
import { loopItems } from "./loop-items.ts";
import { createRun, Interrupted, type Run } from "./run.ts";

// Taken now, because user code may replace them, and because we do.
const { now } = Date;
const { apply } = Reflect;
const { setTimeout, queueMicrotask } = globalThis;
const { toString: sourceOf, bind: bindFunction } = Function.prototype;
const NativePromise = Promise;
const { then: nativeThen } = Promise.prototype;

/** The most steps between two looks at the clock. */
const MAX_STRIDE = 4096;
/** The most weight of steps that may be slow (`emit/slow-steps.ts`) between two looks at the clock. */
const SLOW_FUEL = 63;
/** After a stop, `finally` blocks may take this many steps, this many times, to clean up. */
const CLEANUP = { steps: 1000, times: 20 };

export interface GuardSetup {
  isStopRequested(): boolean;
  stopPollMs: number;
  isCellRunning(): boolean;
  /** Called now and then while code is busy. */
  onBusy(): void;
  onStop(reason: Interrupted): void;
}

/**
 * What compiled code calls `$guard`; `emit/guards.ts` writes the calls. It knows which cell the running code belongs
 * to, across awaits and timers, and ends the code of one that was stopped.
 */
export class Guard {
  /** Each call burns one, as each turn of a loop does of its own copy, and calls `check` when there is none left. */
  fuel = 0;
  /**
   * A second count, for steps such as `rows.sort()`. Each burns its weight, and calls `checkSlow` when none is left.
   */
  slowFuel = SLOW_FUEL;
  run: Run;
  readonly items = loopItems;
  /** Present once the debugger has been turned on. */
  debug: Agent | undefined = undefined;
  /** Present while the debugger may want to pause in a function that has no hooks. */
  detours: FunctionCopies | undefined = undefined;
  /** The newest cell, to which code belongs when nothing says otherwise. */
  #usual: Run;
  #stride = 1;
  #lastCheck = 0;
  #lastPoll = 0;
  #cleanups = 0;
  #isResetDue = false;
  #reacting: { run: Run; react(value: unknown): unknown } | undefined;
  readonly #setup: GuardSetup;

  constructor(setup: GuardSetup) {
    this.#setup = setup;
    this.run = this.#usual = createRun({ id: 0, origin: "", isInteractive: false });
  }

  /** The first script of a cell starts a run, and its others go on with that. */
  begin(info: RunInfo): Run {
    if (this.#usual.id !== info.id) this.#usual = createRun(info);
    this.#lastPoll = now();
    this.slowDown();
    return (this.run = this.#usual);
  }

  /**
   * Returns the new fuel. The proxy keeps V8 from inlining it into user code, which would then be thrown away and
   * compiled again each time that a rare branch here is first taken.
   */
  readonly check = new Proxy(() => this.#check(), {});

  #check(): number {
    const time = now();
    const elapsed = time - this.#lastCheck;
    this.#lastCheck = time;
    if (elapsed > 10) this.#stride = 1;
    else if (elapsed < 2 && this.#stride < MAX_STRIDE) this.#stride *= 2;
    this.fuel = this.#stride - 1;
    this.debug?.tick();
    this.checkpoint(time);
    return this.fuel;
  }

  readonly checkSlow = new Proxy(() => {
    this.slowFuel = SLOW_FUEL;
    // The `finally` blocks of a stopped cell are limited by their fuel.
    if (!this.run.isStopped) this.checkpoint();
  }, {});

  /** Looks for a stop if it is time to. */
  checkpoint(time = now()): void {
    if (time - this.#lastPoll >= this.#setup.stopPollMs) this.poll();
    else this.resume(this.run);
  }

  /** Looks for a stop now. */
  poll(): void {
    this.#setup.onBusy();
    this.debug?.poll();
    if (!this.run.isStopped && this.#setup.isStopRequested()) this.#unwind();
    this.#lastCheck = this.#lastPoll = now();
    this.resume(this.run);
  }

  /** New code may be far slower for each step than what ran before it, so its stride is learnt anew. */
  slowDown(): true {
    this.#stride = 1;
    this.fuel = 0;
    return true;
  }

  /** After an await, and in a `catch`. */
  resume<T>(run: Run, value?: T): T | undefined {
    if (run.isStopped) {
      this.fuel = 0;
      throw run.signal.reason;
    }
    if (run !== this.run) this.enter(run);
    return value;
  }

  cleanUp(run: Run): void {
    if (!run.isStopped) this.resume(run);
    else if (this.#cleanups++ < CLEANUP.times) this.fuel = CLEANUP.steps;
  }

  /** The run stays current for the rest of this task, so that promise callbacks and rejections count as its own. */
  enter(run: Run): void {
    this.run = run;
    if (run === this.#usual || this.#isResetDue) return;
    this.#isResetDue = true;
    const reset = (): void => {
      this.#isResetDue = false;
      this.run = this.#usual;
    };
    // Not in the very next task: a browser reports an unhandled rejection in a task of its own.
    setTimeout(() => setTimeout(reset));
  }

  /** Ties a callback to the current run. Once that is stopped, only a library's callback is still called. */
  bind<T>(callback: T): T {
    if (typeof callback !== "function") return callback;
    const { run } = this;
    const arrive = (): void => this.#arrive(run, callback);
    return function (this: unknown, ...args: unknown[]): unknown {
      arrive();
      return apply(callback, this, args);
    } as T;
  }

  /** The same for a promise, which gives a callback one value. A chain may hold a million, so this makes less. */
  bindReaction(callback: Callback): Callback {
    if (typeof callback !== "function") return callback;
    if (this.#reacting?.run !== this.run) {
      const { run } = this;
      const arrive = (reaction: Callback): void => this.#arrive(run, reaction);
      function react(this: NonNullable<Callback>, value: unknown): unknown {
        arrive(this);
        return this(value);
      }
      this.#reacting = { run, react };
    }
    return apply(bindFunction, this.#reacting.react, [callback]) as Callback;
  }

  #arrive(run: Run, callback: unknown): void {
    if (!run.isStopped || (apply(sourceOf, callback, []) as string).includes(SUFFIX)) this.resume(run);
  }

  /** Stands before `.then`, `.catch` and `.finally`. Only a promise's own methods get their callbacks bound. */
  chain(receiver: unknown): unknown {
    return isPlainPromise(receiver) ? new BoundChain(this, receiver) : receiver;
  }

  within<T>(run: Run, action: () => T): T {
    const outer = this.run;
    try {
      this.resume(run);
      return action();
    } finally {
      if (!this.run.isStopped) this.run = outer;
    }
  }

  /** Stops the newest cell. */
  stop(reason = new Interrupted("The cell was stopped")): void {
    const stopped = this.#usual;
    // Code that turns up later with no known cell, such as a socket's listener, is not to be stopped with it.
    const { id, origin, cell, replaces, isInteractive } = stopped;
    this.#usual = createRun({ id, origin, cell, replaces, isInteractive });
    const busy = this.run;
    this.run = this.#usual;
    stopped.stop(reason);
    this.#setup.onStop(reason);
    if (busy !== stopped) this.run = busy;
  }

  /** Also stops the code that is busy now, which an earlier cell may have left behind. */
  #unwind(): void {
    const reason = new Interrupted("The cell was stopped");
    const busy = this.run;
    if (busy.id === this.#usual.id || this.#setup.isCellRunning()) this.stop(reason);
    busy.stop(reason);
    this.run = busy;
    this.#cleanups = 0;
    queueMicrotask(() => (this.run = this.#usual));
  }
}

function isPlainPromise(value: unknown): value is Promise<unknown> {
  try {
    return value instanceof NativePromise && value.then === nativeThen;
  } catch {
    // As for a revoked proxy, which the call itself will complain of.
    return false;
  }
}

type Callback = ((value: unknown) => unknown) | undefined;

class BoundChain {
  readonly #guard: Guard;
  readonly #promise: Promise<unknown>;

  constructor(guard: Guard, promise: Promise<unknown>) {
    this.#guard = guard;
    this.#promise = promise;
  }

  then(onValue: Callback, onError: Callback): unknown {
    return this.#promise.then(this.#guard.bindReaction(onValue), this.#guard.bindReaction(onError));
  }

  catch(onError: Callback): unknown {
    return this.#promise.catch(this.#guard.bindReaction(onError));
  }

  finally(onEnd: (() => void) | undefined): unknown {
    return this.#promise.finally(this.#guard.bind(onEnd));
  }
}
