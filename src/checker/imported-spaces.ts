import ts from "typescript";
import type { BoundCell } from "./bind.ts";

/** `import { Row }` does not say whether `Row` is a value, a type or both. This tells the cell's bindings. */
export function settleImportedSpaces(checker: ts.TypeChecker, { bindings }: BoundCell): void {
  for (const binding of bindings.values()) {
    // After `type Size = 1; import { Size } from "./a"`, which is an error, the symbol is the type's.
    if (binding.kind !== "import" || !binding.hasValue || !(binding.symbol.flags & ts.SymbolFlags.Alias)) continue;
    const target = checker.getAliasedSymbol(binding.symbol);
    if (checker.isUnknownSymbol(target)) continue;
    binding.hasValue = (target.flags & ts.SymbolFlags.Value) !== 0;
    if (!binding.hasValue) binding.spaces = ["type"];
    else if (!(target.flags & ts.SymbolFlags.Type)) binding.spaces = ["value"];
  }
}
