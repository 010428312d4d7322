import type ts from "typescript";
import { findReferences, isDeferred } from "../cell/references.ts";
import { type Binding, bindingsOf, type Unit } from "../types/unit.ts";
import type { Memory } from "./memory.ts";

/**
 * The declarations that a unit rests on, oldest first. A function's body rests on a name's newest declaration, and
 * any other code on the one that it saw. `isOpaque` stops the search at a declaration.
 */
export function declarationsUsedBy(
  unit: Unit,
  memory: Memory,
  isOpaque: (binding: Binding) => boolean = () => false,
): Binding[] {
  const found = new Map<ts.Symbol, Binding>();
  const visit = (owner: Unit, root: ts.Node): void => {
    const siblings = new Map(bindingsOf(owner).map((binding) => [binding.name, binding]));
    for (const reference of findReferences(root)) {
      const seen = siblings.get(reference.text) ?? owner.used.get(reference.text);
      const isLive = owner !== unit && !seen?.implies && seen?.hasValue !== false && isDeferred(reference);
      const binding = (isLive && memory.get(reference.text)) || seen;
      if (binding && binding.unit !== unit && !found.has(binding.symbol)) found.set(binding.symbol, binding);
    }
  };
  visit(unit, unit.file);
  for (const binding of found.values()) {
    if (!isOpaque(binding)) for (const node of binding.nodes) visit(binding.unit, node);
  }
  const position = ({ nodes }: Binding): number => nodes[0]?.pos ?? 0;
  return [...found.values()].sort((a, b) => a.unit.id - b.unit.id || position(a) - position(b));
}
