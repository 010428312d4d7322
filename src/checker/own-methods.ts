import ts from "typescript";
import { isCellFile } from "../cell/analyse.ts";
import type { BoundCell } from "./bind.ts";
import { ifTooSlow } from "./budget.ts";
import type { Checker } from "./checker.ts";
import { programOf } from "./language-service.ts";

/** Of the names in some calls, those that mean a method of one of the notebook's classes in each of them. */
export async function findOwnMethods(checker: Checker, cell: BoundCell, names: ts.MemberName[]): Promise<Set<string>> {
  if (names.length === 0 || cell.isUnchecked) return new Set();
  return checker
    .examine(cell, (service) => {
      const types = programOf(service).getTypeChecker();
      const own = new Set(names.map(({ text }) => text));
      for (const name of names) {
        if (own.has(name.text) && !types.getSymbolAtLocation(name)?.declarations?.every(isOwn)) own.delete(name.text);
      }
      return own;
    })
    .catch(ifTooSlow(new Set<string>()));
}

function isOwn(declaration: ts.Declaration): boolean {
  const hasCode = ts.isMethodDeclaration(declaration) && declaration.body !== undefined;
  return hasCode && ts.isClassLike(declaration.parent) && isCellFile(declaration.getSourceFile());
}
