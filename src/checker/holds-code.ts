import ts from "typescript";

const MAX_DEPTH = 3;

/** Whether a value of this type may carry a cell's functions: true of `{ onTick: () => void }`, not of `number[]`. */
export function typeHoldsCode(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  const holds = (inner: ts.Type): boolean => typeHoldsCode(checker, inner, depth + 1);
  if (type.isUnionOrIntersection()) return type.types.some((member) => typeHoldsCode(checker, member, depth));
  if (!(type.flags & ts.TypeFlags.Object) || depth > MAX_DEPTH) return false;
  if (type.getCallSignatures().length + type.getConstructSignatures().length > 0) return true;

  const { objectFlags } = type as ts.ObjectType;
  if (objectFlags & ts.ObjectFlags.Reference && checker.getTypeArguments(type as ts.TypeReference).some(holds)) {
    return true;
  }
  // The methods of an array or a date are the library's own.
  const isLibraryClass = type.getSymbol()?.declarations?.some((node) => node.getSourceFile().isDeclarationFile);
  if (isLibraryClass && !(objectFlags & ts.ObjectFlags.Mapped)) return false;
  if (type.isClass()) return true;
  const members = type.getProperties().map((member) => checker.getTypeOfSymbol(member));
  return [...members, ...checker.getIndexInfosOfType(type).map((info) => info.type)].some(holds);
}
