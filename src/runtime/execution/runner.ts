import { RESULT_NAME } from "../../common/compiled-code.ts";
import type { Outcome, RunInfo, ScriptRequest } from "../../common/contract.ts";
import type { Shown } from "../../common/outputs.ts";
import { takeRestored } from "../cache/restored.ts";
import { isObject } from "../changes/contents.ts";
import { Watcher } from "../changes/object-watch.ts";
import { takeTouchedFiles } from "../changes/touched-files.ts";
import type { WidgetInputs } from "../changes/widget-inputs.ts";
import { watchBuiltins } from "../globals/builtins.ts";
import { isCatchAll } from "../display/catch-all.ts";
import { render } from "../display/render.ts";
import type { Guard } from "./guard.ts";
import type { Loader } from "../loading/loader.ts";
import type { Leftovers } from "../session/leftovers.ts";
import { type Outbox, withinLimit } from "../session/outbox.ts";
import type { Interrupted } from "./run.ts";
import { ScriptContext } from "./script.ts";
import { warn } from "../session/api-session.ts";
import { describeThrown } from "./thrown.ts";
import { lastResult, takeAssigned, valueOf, watchAssignments } from "./variables.ts";

const NativePromise = Promise;

/** Does the engine's work for a cell, and ends it at once on a stop, whatever it is waiting for. */
export class Runner {
  readonly #guard: Guard;
  readonly #outbox: Outbox;
  readonly #loader: Loader;
  readonly #leftovers: Leftovers;
  readonly #widgets: WidgetInputs;
  readonly #repair: () => void;
  #wasStopped = false;
  #fail: ((reason: Interrupted) => void) | undefined;

  constructor(guard: Guard, outbox: Outbox, loader: Loader, leftovers: Leftovers, widgets: WidgetInputs) {
    this.#widgets = widgets;
    this.#leftovers = leftovers;
    this.#guard = guard;
    this.#outbox = outbox;
    this.#loader = loader;
    this.#repair = watchBuiltins(loader.host, warn);
  }

  get isBusy(): boolean {
    return this.#fail !== undefined;
  }

  abort(reason: Interrupted): void {
    this.#wasStopped = true;
    this.#fail?.(reason);
  }

  async perform<T>(info: RunInfo, action: () => Promise<T>): Promise<T> {
    this.#guard.begin(info);
    this.#wasStopped = false;
    this.#leftovers.release(info);
    try {
      return await new NativePromise<T>((resolve, reject) => {
        this.#fail = reject;
        void (async () => {
          try {
            const value = await action();
            await this.#outbox.drain();
            resolve(value);
          } catch (error) {
            await this.#outbox.drain();
            reject(error);
          }
        })();
      });
    } finally {
      this.#fail = undefined;
      this.#outbox.flush();
    }
  }

  async runScript({ run: info, script, variables = [], keepsResult, watch }: ScriptRequest): Promise<Outcome> {
    const { host } = this.#loader;
    const context = new ScriptContext(this.#loader, script);
    const assignedEarlier = takeAssigned();
    const watcher = watch && attempt(() => new Watcher(watch, watchedValueOf, host.isProxy));
    takeTouchedFiles();
    this.#widgets.startScript(info);
    let result: Shown | undefined;
    let thrown: Outcome["thrown"];
    try {
      result = await this.perform(info, async () => {
        const { run } = this.#guard;
        context.result = takeRestored();
        const evaluated = this.#loader.evaluate(script, context, this.#guard);
        // Repairs broken built-ins before the first `await` too, since the code that delivered this script has yet to
        // finish.
        this.#repair();
        try {
          await evaluated;
        } finally {
          this.#repair();
        }
        const value = this.#guard.resume(run, isCatchAll(context.result) ? context.result : await context.result);
        const shown = value === undefined ? undefined : await render(value);
        const output = shown && withinLimit({ kind: "result", ...shown });
        if (output?.kind === "stream") this.#outbox.post(output, run.origin);
        if (output?.kind !== "result") return undefined;
        if (keepsResult) lastResult.value = value;
        return shown;
      });
    } catch (error) {
      if (!this.#wasStopped) this.#guard.debug?.uncaught(error);
      thrown = describeThrown(error, host);
    }
    this.#guard.debug?.finish();
    // The script's functions keep the context alive, so the result would never be collected.
    context.result = undefined;
    const defined = context.finish(thrown !== undefined);
    const assigned = takeAssigned();
    watchAssignments(variables);
    const objects = attempt(() => watcher?.finish([...(watch?.declared ?? []), ...assigned]));
    const [files, isResultObject] = [takeTouchedFiles(), isObject(lastResult.value)];
    const names = [...(watch?.declared ?? []), ...(watch?.read ?? []).map(([name]) => name)];
    return {
      defined,
      assigned,
      assignedEarlier,
      objects,
      files,
      widgets: this.#widgets.finishScript(names, watchedValueOf),
      result,
      isResultObject,
      thrown,
      directory: host.cwd(),
    };
  }
}

function watchedValueOf(name: string): unknown {
  return attempt(() => valueOf(name)) ?? (name === RESULT_NAME ? lastResult.value : undefined);
}

/** Code may have broken a built-in that watching needs, and that must not fail its cell. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
