import ts from "typescript";
import type { BoundCell } from "./bind.ts";

/** The cell and all that it rests on, each after what it needs. */
export function dependencies(cell: BoundCell, skip?: WeakSet<BoundCell>): BoundCell[] {
  const found = new Set([cell]);
  const add = (needed: BoundCell | undefined): void => void (needed && !skip?.has(needed) && found.add(needed));
  for (const { sees, borrowsFrom } of found) {
    add(borrowsFrom);
    for (const { value, type } of sees.values()) {
      add(value?.cell);
      add(type?.cell);
    }
  }
  return [...found].sort((a, b) => a.id - b.id);
}

/** Infers the types that a cell declares. */
export function settle(checker: ts.TypeChecker, { bindings }: BoundCell): void {
  for (const { symbol } of bindings.values()) {
    if (symbol.flags & ts.SymbolFlags.Type) checker.getDeclaredTypeOfSymbol(symbol);
    if (symbol.flags & ts.SymbolFlags.Value) {
      for (const signature of checker.getTypeOfSymbol(symbol).getCallSignatures()) signature.getReturnType();
    }
  }
}
