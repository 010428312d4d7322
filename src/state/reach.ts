import { referencesIn } from "../cell/analyse.ts";
import { isEvaluated, type Reference } from "../cell/references.ts";
import { bindingFor, type BoundCell } from "../checker/bind.ts";
import { targetOf, type Use, type Version } from "./model.ts";

/** The uses given, and those of each version that they lead to and that `enters` lets in, however deep. */
export function reach(uses: Use[], enters: (version: Version, use: Use) => boolean): Use[] {
  const found = [...uses];
  const entered = new Set<Version>();
  for (const use of found) {
    const version = targetOf(use);
    if (!version || entered.has(version) || !enters(version, use)) continue;
    entered.add(version);
    for (const next of version.uses) found.push(next);
  }
  return found;
}

/** The uses that running some code may evaluate, in the functions that it can call too. */
export function reachByCalls(uses: Use[]): Use[] {
  return reach(uses, ({ holdsCode }, { reference }) => holdsCode && reference.reads).filter(({ reference }) =>
    isEvaluated(reference),
  );
}

/**
 * The references that count for a run of a cell. A function that the cell only declares reads nothing yet, though the
 * types that it names are fixed now.
 */
export function referencesAtRun(cell: BoundCell): Reference[] {
  const found = new Set(cell.references.filter(({ timing }) => timing !== "later"));
  const entered = new Set<string>();
  for (const reference of found) {
    const binding = reference.reads ? bindingFor(cell, reference) : undefined;
    if (binding?.cell !== cell || entered.has(binding.name)) continue;
    entered.add(binding.name);
    for (const inner of referencesIn(cell, binding)) found.add(inner);
  }
  return [...found];
}
