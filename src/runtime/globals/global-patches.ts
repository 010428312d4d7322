import type { Question } from "../../common/contract.ts";
import { SUFFIX, withoutAdditions } from "../../common/compiled-code.ts";

const { toString: rawSourceOf } = Function.prototype;

/** Whether a cell or a local module wrote a function. `emit/guards.ts` tags each. */
export function isUserCode(value: unknown): boolean {
  return typeof value === "function" && rawSourceOf.call(value).includes(SUFFIX);
}

/** Libraries send functions' source to workers and pages, where what we added to it would mean nothing. */
export function hideAdditions(): void {
  const { apply } = Reflect;
  const original = Function.prototype.toString;
  const { toString } = {
    toString(this: unknown): string {
      return withoutAdditions(apply(original, this === toString ? original : this, []) as string);
    },
  };
  Function.prototype.toString = toString;
}

/** The notebook's variables live on the global object, and no later cell could declare or assign one. */
export function refuseLockingGlobal(): void {
  const global = globalThis;
  const guard = (owner: object, name: string): void => {
    const original = Reflect.get(owner, name) as (target: unknown) => unknown;
    const { [name]: replacement } = {
      [name](target: unknown): unknown {
        if (target === global) throw new TypeError(`Cannot ${name} the global object: the kernel needs it open`);
        return original(target);
      },
    };
    Reflect.set(owner, name, replacement);
  };
  for (const name of ["freeze", "seal", "preventExtensions"]) guard(Object, name);
  guard(Reflect, "preventExtensions");
}

/** A page's `prompt` and `confirm`, through the input box. */
export function createDialogs(ask: (question: Question) => string): Pick<Window, "prompt" | "confirm"> {
  return {
    prompt(message = "", fallback = "") {
      return ask({ prompt: fallback ? `${message} [${fallback}]` : String(message), password: false }) || fallback;
    },
    confirm: (message = "") => /^\s*y(es)?\s*$/i.test(ask({ prompt: `${message} [y/N]`, password: false })),
  };
}
