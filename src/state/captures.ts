import ts from "typescript";
import { isEvaluated } from "../cell/references.ts";
import { isDeferred } from "../cell/scopes.ts";
import { bindingFor, type BoundCell } from "../checker/bind.ts";

/** The top-level names that any function has used. A function outlives its name, so none is ever taken off. */
export class Captures {
  readonly #names = new Set<string>();
  readonly #usedAhead = new Set<string>();
  #mayBeAny = false;

  add(cell: BoundCell): void {
    // Code given to `eval` may make a function that uses any of them.
    if (cell.references.some(({ name }) => name === "eval")) this.#mayBeAny = true;
    for (const reference of cell.references) {
      if (!isEvaluated(reference) || !isDeferred(reference.node)) continue;
      this.#names.add(reference.name);
      // `typeof window` asks about the host, whatever a later cell declares.
      const isBound = bindingFor(cell, reference)?.hasValue || ts.isTypeOfExpression(reference.node.parent);
      if (!isBound) this.#usedAhead.add(reference.name);
    }
  }

  has(name: string): boolean {
    return this.#mayBeAny || this.#names.has(name);
  }

  /** Whether some function used the name before any cell had declared it, and so looks for a global. */
  wasUsedAhead(name: string): boolean {
    return this.#usedAhead.has(name);
  }
}
