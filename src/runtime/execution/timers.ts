import type { Guard } from "./guard.ts";
import { Interrupted } from "./run.ts";

const { apply, defineProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;
const { clearInterval } = globalThis;

/** Makes a function that schedules a callback tie it to the calling cell. */
export function bindCallbacksOf(owner: object, name: string, guard: Guard, report: (error: unknown) => void): void {
  const schedule: unknown = Reflect.get(owner, name);
  if (typeof schedule !== "function") return;

  function scheduleBound(...args: unknown[]): unknown {
    const bound = guard.bind(args[0]);
    if (typeof bound === "function") {
      args[0] = function (this: unknown, ...values: unknown[]): void {
        try {
          apply(bound, this, values);
        } catch (error) {
          if (error instanceof Interrupted && name === "setInterval") clearInterval(handle as number);
          report(error);
        }
      };
    }
    const handle: unknown = apply(schedule as () => unknown, owner, args);
    return handle;
  }
  // Copies the original's name, and the symbol by which `util.promisify(setTimeout)` works.
  for (const key of ownKeys(schedule)) {
    defineProperty(scheduleBound, key, getOwnPropertyDescriptor(schedule, key) ?? {});
  }
  Reflect.set(owner, name, scheduleBound);
}
