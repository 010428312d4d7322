import ts from "typescript";

/** What an imported name stands for, or the symbol itself if it is no import. */
export function behindAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}
