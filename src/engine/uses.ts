import type ts from "typescript";
import { isCodeOnly } from "../cell/declarations.ts";
import { findReferences, isDeferred, isValueUse } from "../cell/references.ts";
import { type Binding, bindingsOf, type Unit } from "../checker/bind.ts";
import type { Memory } from "./memory.ts";

/**
 * The declarations that a unit rests on, oldest first. A function's body rests on a name's newest declaration, and
 * any other code on the one that it saw. With `valuesOnly`, it is what running the unit needs: no types, and
 * nothing that only went into making a variable's value.
 */
export function declarationsUsedBy(unit: Unit, memory: Memory, { valuesOnly = false } = {}): Binding[] {
  const found = new Map<ts.Symbol, Binding>();
  const visit = (owner: Unit, root: ts.Node): void => {
    const siblings = new Map(bindingsOf(owner).map((binding) => [binding.name, binding]));
    for (const reference of findReferences(root)) {
      const seen = siblings.get(reference.text) ?? owner.used.get(reference.text);
      const isLive = owner !== unit && !seen?.implies && seen?.hasValue !== false && isDeferred(reference);
      const binding = (isLive && memory.get(reference.text)) || seen;
      if (valuesOnly && !(binding?.hasValue && isValueUse(reference))) continue;
      if (binding && binding.unit !== unit && !found.has(binding.symbol)) found.set(binding.symbol, binding);
    }
  };
  visit(unit, unit.file);
  for (const binding of found.values()) {
    if (!valuesOnly || isCodeOnly(binding)) for (const node of binding.nodes) visit(binding.unit, node);
  }
  const position = ({ nodes }: Binding): number => nodes[0]?.pos ?? 0;
  return [...found.values()].sort((a, b) => a.unit.id - b.unit.id || position(a) - position(b));
}
