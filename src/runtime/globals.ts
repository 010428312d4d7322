import type { Question } from "../common/contract.ts";
import { unmark } from "../common/marks.ts";

/** Libraries send functions' source to workers and pages, where what we added to it would mean nothing. */
export function hideAdditions(): void {
  const { apply } = Reflect;
  const original = Function.prototype.toString;
  const { toString } = {
    toString(this: unknown): string {
      return unmark(apply(original, this === toString ? original : this, []) as string);
    },
  };
  Function.prototype.toString = toString;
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
