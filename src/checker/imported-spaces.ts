import ts from "typescript";
import type { BoundCell } from "./bind.ts";

/** `import { Row }` does not say whether `Row` is a value, a type or both. This tells the cell's bindings. */
export function settleImportedSpaces(checker: ts.TypeChecker, { bindings }: BoundCell): void {
  for (const binding of bindings.values()) {
    if (binding.kind !== "import" || !binding.hasValue) continue;
    const target = checker.getAliasedSymbol(binding.symbol);
    if (checker.isUnknownSymbol(target)) continue;
    binding.hasValue = (target.flags & ts.SymbolFlags.Value) !== 0;
    if (!binding.hasValue) binding.spaces = ["type"];
    else if (!(target.flags & ts.SymbolFlags.Type)) binding.spaces = ["value"];
  }
}
