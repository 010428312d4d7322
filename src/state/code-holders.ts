import { referencesIn } from "../cell/analyse.ts";
import { isCodeOnly, isVariable } from "../cell/declarations.ts";
import { type Binding, bindingFor, type BoundCell } from "../checker/bind.ts";
import { ifTooSlow } from "../checker/budget.ts";
import type { Checker } from "../checker/checker.ts";
import { typeHoldsCode } from "../checker/holds-code.ts";
import { programOf } from "../checker/language-service.ts";

/**
 * The variables of a cell that go on using other names once they are made. `const area = memo((r) => r * pi)` does,
 * and `const total = sum(rows, (row) => row.n * rate)` does not. Only their types tell the two apart.
 */
export async function findCodeHolders(checker: Checker, cell: BoundCell): Promise<Set<string>> {
  const holders = new Set<string>();
  const doubtful: Binding[] = [];
  for (const binding of cell.bindings.values()) {
    if (!isVariable(binding)) continue;
    const references = referencesIn(cell, binding).filter(
      (reference) => bindingFor(cell, reference)?.implies === undefined,
    );
    if (isCodeOnly(binding) || references.some(({ timing }) => timing === "later")) holders.add(binding.name);
    else if (references.some((reference) => bindingFor(cell, reference))) doubtful.push(binding);
  }
  if (doubtful.length === 0) return holders;
  const all = new Set([...holders, ...doubtful.map(({ name }) => name)]);
  if (cell.isUnchecked) return all;
  return checker
    .examine(cell, (service) => {
      const types = programOf(service).getTypeChecker();
      for (const { name, symbol } of doubtful) {
        if (typeHoldsCode(types, types.getTypeOfSymbol(symbol))) holders.add(name);
      }
      return holders;
    })
    .catch(ifTooSlow(all));
}
