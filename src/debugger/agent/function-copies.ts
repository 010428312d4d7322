import type { Script } from "../../common/contract.ts";
import type { DebugMap } from "../debug-map.ts";

// Taken now, because user code may replace them.
const { apply, defineProperty } = Reflect;

type Code = (...values: unknown[]) => unknown;

/** A script that has started, as its code knows it. */
export interface ScriptHandle {
  readonly name: string;
  result: unknown;
}

export interface CopySetup {
  /** Whether a step is about to enter whatever is called next. */
  isSteppingIn(): boolean;
  /** Whether some function of this name has a breakpoint. */
  isWatched(name: string): boolean;
  hasBreakpoint(map: DebugMap): boolean;
  /** Blocks until the engine has compiled a copy, or said that there can be none. */
  fetch(script: ScriptHandle, name: string): Script | undefined;
  evaluate(copy: Script, original: ScriptHandle): unknown;
}

interface Copy {
  code: Code;
  map: DebugMap;
}

/**
 * What compiled code calls `$guard.detours`; `emit/detours.ts` writes the calls. A copy only ever runs on behalf of its
 * original, so no code can get hold of one.
 */
export class FunctionCopies {
  readonly #setup: CopySetup;
  readonly #copies = new WeakMap<ScriptHandle, Map<string, Copy>>();
  readonly #refused = new Set<string>();
  #found: Code | undefined;

  constructor(setup: CopySetup) {
    this.#setup = setup;
  }

  /** Whether this call is to go to a copy, which `call` then runs. */
  find(script: ScriptHandle, name: string): boolean {
    const isSteppingIn = this.#setup.isSteppingIn();
    if (!isSteppingIn && !this.#setup.isWatched(name)) return false;
    const copy = this.#copies.get(script)?.get(name) ?? this.#make(script, name);
    this.#found = copy?.code;
    return copy !== undefined && (isSteppingIn || this.#setup.hasBreakpoint(copy.map));
  }

  call(self: unknown, ...values: unknown[]): unknown {
    return apply(this.#found as Code, self, values);
  }

  /** After each script. The engine knows a function only once the script that declares it has ended. */
  forgetRefusals(): void {
    this.#refused.clear();
  }

  #make(original: ScriptHandle, name: string): Copy | undefined {
    const key = `${original.name} ${name}`;
    if (this.#refused.has(key)) return undefined;
    this.#refused.add(key);
    try {
      const script = this.#setup.fetch(original, name);
      const code = script && this.#setup.evaluate(script, original);
      if (typeof code !== "function") return undefined;
      // For stack traces.
      defineProperty(code, "name", { value: name });
      const copy = { code: code as Code, map: script?.debug as DebugMap };
      this.#copies.set(original, (this.#copies.get(original) ?? new Map()).set(name, copy));
      return copy;
    } catch {
      // The way to the engine is lost, which is no error of the function that was called.
      return undefined;
    }
  }
}
