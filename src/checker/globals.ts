import ts from "typescript";
import { analyse, type CellSetting } from "../cell/analyse.ts";
import { bind, EMPTY_SCOPE } from "./bind.ts";
import type { Checker } from "./checker.ts";
import { programOf } from "./language-service.ts";

/** Those of some names that are no globals. It checks no code. */
export function notGlobal(checker: Checker, setting: CellSetting, names: string[]): Promise<string[]> {
  checker.widen();
  return checker.examine(bind(analyse("", setting), EMPTY_SCOPE), (service) => {
    const types = programOf(service).getTypeChecker();
    const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Type;
    return names.filter(
      (name) => name !== "undefined" && name !== "arguments" && !types.resolveName(name, undefined, meaning, false),
    );
  });
}
