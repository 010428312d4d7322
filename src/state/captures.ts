import ts from "typescript";
import { isCalledAtOnce, isEvaluated } from "../cell/references.ts";
import { isDeferred } from "../cell/scopes.ts";
import { bindingFor, type BoundCell } from "../checker/bind.ts";

/** The top-level names that any function has used. A function outlives its name, so none is ever taken off. */
export class Captures {
  readonly #names = new Set<string>();
  readonly #usedAhead = new Set<string>();
  readonly #held = new Set<string>();
  #mayBeAny = false;

  add(cell: BoundCell): void {
    // Code given to `eval` may make a function that uses any of them.
    if (cell.references.some(({ name }) => name === "eval")) this.#mayBeAny = true;
    for (const reference of cell.references) {
      if (reference.reads && isPassedOn(reference.node)) this.#held.add(reference.name);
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

  /** Whether some code has passed a name's value on, as in `handlers.push(f)`, and not just called it. */
  isHeld(name: string): boolean {
    return this.#held.has(name);
  }

  /** Whether some function used the name before any cell had declared it, and so looks for a global. */
  wasUsedAhead(name: string): boolean {
    return this.#usedAhead.has(name);
  }
}

function isPassedOn(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    return parent.expression !== node && !isCalledAtOnce(node);
  }
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === "bind";
  const isTest = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  return !(
    isTest ||
    ts.isExpressionWithTypeArguments(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isTaggedTemplateExpression(parent)
  );
}
