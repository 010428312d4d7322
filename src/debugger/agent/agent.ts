import type { Script } from "../../common/contract.ts";
import type { DebugMap } from "../debug-map.ts";
import type { CopyAnswer, Order, Orders, Pause, Resumption, Settings, Variable } from "../orders.ts";
import type { AgentHost } from "./agent-host.ts";
import { CallStack, copyOf, type Frame, type FrameHandle, type Resumable } from "./call-stack.ts";
import { FunctionCopies, type ScriptHandle } from "./function-copies.ts";
import { evaluateIn, listScope, type Scopes, scopesOf } from "./frame-scopes.ts";
import { HookedScripts, type ScriptAccess } from "./hooked-scripts.ts";
import { SafeReader } from "./safe-reader.ts";
import { describeError } from "./preview.ts";
import { richView } from "./rich-view.ts";
import { PAUSE, planStep, type Step } from "./stepping.ts";
import { ThrownFrames } from "./thrown-frames.ts";
import { VariableTree } from "./variable-tree.ts";

/** How often busy code looks for orders. In a browser each look is a trip through the service worker. */
const POLL_MS = 250;
const MAX_FRAMES = 200;

// Taken now, because user code may replace it, as fake timers do.
const { now } = Date;

interface Paused {
  frames: Frame[];
  /** False after an uncaught error, when the frames are copies of ones that are gone. */
  isLive: boolean;
  /** The variables of the innermost frame that an evaluation has assigned. */
  assigned: Set<number>;
  hasEvaluated: boolean;
  resumption?: Resumption;
}

/** The debugger's half in the runtime. Compiled code calls it `$guard.debug`. */
export class Agent {
  readonly stack: CallStack;
  readonly #host: AgentHost;
  readonly #scripts = new HookedScripts();
  readonly #reader: SafeReader;
  readonly #tree: VariableTree;
  readonly #detours: FunctionCopies;
  readonly #scriptFrames = new Map<number, Resumable>();
  readonly #thrown = new ThrownFrames();
  #settings: Settings = { isOn: false, breakpoints: {}, watched: [], pausesOnUncaught: false };
  #canPause = false;
  #step: Step | undefined;
  #supplied: CopyAnswer | undefined;
  #paused: Paused | undefined;
  #isObeying = false;
  #lastOrder = 0;
  #lastPoll = 0;

  constructor(host: AgentHost) {
    this.#host = host;
    this.#reader = new SafeReader(host.isProxy);
    this.#tree = new VariableTree(this.#reader);
    this.#detours = new FunctionCopies({
      isSteppingIn: () => !this.#isObeying && Boolean(this.#step?.entersCalls()),
      isWatched: (name) => !this.#isObeying && this.#settings.watched.includes(name),
      hasBreakpoint: (script) =>
        script.sites.some((site) => site.owner > 0 && this.#scripts.hasBreakpoint({ script, site })),
      fetch: (script, name) => this.#fetchCopy(script, name),
      evaluate: (copy, original) => {
        this.expect(copy.debug as DebugMap);
        return this.#withoutPausing(() => host.evaluateBeside(copy, original));
      },
    });
    this.stack = new CallStack(this.#scripts, {
      hit: (handle) => this.#hit(handle),
      wasSet: (variable) => this.#paused?.assigned.delete(variable) ?? false,
      threw: (handle, error) => this.#noteThrown(handle, error),
    });
  }

  /** Before a script with hooks runs. */
  expect(map: DebugMap): void {
    this.#scripts.add(map);
  }

  /** Is called by the script's first statement. */
  open(frame: Resumable, access: ScriptAccess): void {
    const { script } = this.#scripts.placeOf(frame.slots[0]);
    this.#scriptFrames.set(script.firstSite, frame);
    this.#scripts.open(script, access);
  }

  /** A script has no `catch` of its own. */
  noteFailure({ firstSite }: DebugMap, error: unknown): void {
    const frame = this.#scriptFrames.get(firstSite);
    if (!frame) return;
    this.#noteThrown(frame, error);
    this.stack.end(frame);
  }

  /** Pauses where an error was thrown, now that nothing has caught it. */
  uncaught(error: unknown): void {
    const frames = this.#thrown.take(error);
    if (frames.length === 0 || !this.#isRecording || this.#paused) return;
    this.#pause({ reason: "exception", text: describeError(error, this.#reader) }, frames, false);
    while (this.#wait());
  }

  /** After each script of a cell. */
  finish(): void {
    this.#scriptFrames.clear();
    this.stack.clear();
    this.#detours.forgetRefusals();
    if (!this.#settings.isOn) return;
    if (this.#step?.reason === "step") this.#setStep(undefined);
    this.#tree.renew();
    this.#host.report({ kind: "globals", variables: this.#globals() });
  }

  /** Is called every few thousand steps. */
  tick(): void {
    if (!this.#paused) this.stack.renew();
  }

  /** Is called now and then while code is busy, and so cannot take calls. */
  poll(): void {
    if (!this.#settings.isOn || !this.#canPause || this.#isObeying || now() - this.#lastPoll < POLL_MS) return;
    for (const order of this.#host.takeOrders(this.#lastOrder, false)) this.obey(order);
    this.#lastPoll = now();
  }

  obey({ id, name, argument }: Order): void {
    if (id <= this.#lastOrder) return;
    this.#lastOrder = id;
    const succeed = (value: unknown): void => this.#host.report({ kind: "done", id, value });
    const fail = (error: unknown): void =>
      this.#host.report({ kind: "done", id, error: describeError(error, this.#reader) });
    try {
      const value = this.#withoutPausing(() => this.#orders[name](argument as never));
      if (value instanceof Promise) value.then(succeed, fail);
      else succeed(value);
    } catch (error) {
      fail(error);
    }
  }

  #withoutPausing<T>(action: () => T): T {
    this.#isObeying = true;
    try {
      return action();
    } finally {
      this.#isObeying = false;
    }
  }

  readonly #orders: Orders = {
    configure: (settings) => {
      const obstacle = settings.isOn && !this.#canPause ? this.#host.obstacleToPausing() : undefined;
      this.#canPause ||= settings.isOn && obstacle === undefined;
      this.#settings = settings;
      this.#setStep(settings.isOn ? this.#step : undefined);
      return obstacle;
    },
    pause: () => this.#setStep(PAUSE),
    resume: (how) => void (this.#paused && (this.#paused.resumption = how)),
    globals: () => this.#globals(),
    scopes: (frame) => this.#scopes(frame).map(([title, scope]) => this.#tree.scope(title, () => listScope(scope))),
    variables: (request) => this.#tree.open(request),
    evaluate: ({ code, frame }) => {
      if (this.#paused) this.#paused.hasEvaluated = true;
      return this.#tree.describe(["", evaluateIn(this.#scopes(frame), this.#host.api, code)]);
    },
    render: ({ name, frame }) => {
      const scope = this.#scopes(this.#paused ? frame : undefined).find(([, each]) => name in each)?.[1];
      return scope
        ? richView(Reflect.get(scope, name), this.#host, this.#reader, !this.#paused)
        : { data: {}, metadata: {} };
    },
    supplyCopy: (answer) => void (this.#supplied = answer),
  };

  #fetchCopy({ name: script }: ScriptHandle, name: string): Script | undefined {
    this.#supplied = undefined;
    this.#host.report({ kind: "needsCopy", script, name });
    // An answer to an earlier request may come first, if a full stack has cut that one short.
    const findAnswer = (): CopyAnswer | undefined =>
      this.#supplied?.script === script && this.#supplied.name === name ? this.#supplied : undefined;
    while (!findAnswer()) for (const order of this.#host.takeOrders(this.#lastOrder, true)) this.obey(order);
    return findAnswer()?.copy;
  }

  get #isRecording(): boolean {
    return this.#settings.isOn && this.#settings.pausesOnUncaught && this.#canPause;
  }

  #globals(): Variable[] {
    return this.#scopes(undefined).flatMap(([, scope]) => listScope(scope).map((each) => this.#tree.describe(each)));
  }

  /** Frames are numbered from 1. */
  #scopes(id: number | undefined): Scopes {
    const { frames = [], isLive, assigned } = this.#paused ?? {};
    const frame = id === undefined ? undefined : frames[id - 1];
    if (id !== undefined && !frame) throw new Error("The code is not paused in that frame");
    return scopesOf(this.#host, frames, frame, isLive && id === 1 ? (index) => assigned?.add(index) : undefined);
  }

  /** While code is paused its flags stay as they are, since the hook that waits reads its own again. */
  #setStep(step: Step | undefined): void {
    this.#step = step;
    if (!this.#canPause || this.#paused) return;
    this.#scripts.arm(this.#settings, step !== undefined);
    this.#host.setDetours(step || this.#settings.watched.length > 0 ? this.#detours : undefined);
  }

  #hit(handle: FrameHandle): boolean {
    // What an evaluation calls does not pause.
    if (this.#isObeying) return false;
    if (!this.#paused) {
      const frame = this.stack.frameOf(handle, true);
      const reason = this.#scripts.hasBreakpoint(frame) ? "breakpoint" : this.#step?.endsAt(frame) && this.#step.reason;
      if (!reason) return false;
      this.#pause({ reason }, this.stack.frames(handle, this.#isRecording), true);
    }
    return this.stack.holding(handle, () => this.#wait());
  }

  #pause(cause: Omit<Pause, "frames">, all: Frame[], isLive: boolean): void {
    this.#paused = { frames: all, isLive, assigned: new Set(), hasEvaluated: false };
    this.#tree.renew();
    const frames = all.slice(0, MAX_FRAMES).map(({ script, site: { line, column }, hooked }, index) => {
      return { id: index + 1, name: hooked.name ?? "", path: script.path, line, column };
    });
    this.#host.report({ kind: "paused", pause: { ...cause, frames } });
  }

  /** Blocks until the code is to go on, and then gives false. Gives true after each evaluation. */
  #wait(): boolean {
    const paused = this.#paused as Paused;
    try {
      for (paused.hasEvaluated = false; !paused.resumption;) {
        // One at a time, so that what an evaluation assigned has arrived before the next order.
        const [order] = this.#host.takeOrders(this.#lastOrder, true);
        if (order) this.obey(order);
        if (paused.hasEvaluated) return true;
      }
    } catch {
      // The way to the engine is lost, and nobody could ever resume.
      paused.resumption = "continue";
    }
    const how = paused.resumption;
    const isStep = paused.isLive && this.#settings.isOn && how !== "continue" && how !== "interrupt";
    this.#paused = undefined;
    this.#lastPoll = now();
    this.#setStep(isStep ? planStep(how, paused.frames) : undefined);
    if (how === "interrupt" && paused.isLive) this.#host.checkForStop();
    return false;
  }

  #noteThrown(handle: FrameHandle, error: unknown): void {
    if (!this.#isRecording || this.#isObeying) return;
    this.#thrown.note(error, () => this.stack.frames(handle, true).slice(0, MAX_FRAMES).map(copyOf));
  }
}
