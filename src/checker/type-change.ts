import ts from "typescript";
import { analyse } from "../cell/analyse.ts";
import { classOf } from "../cell/declarations.ts";
import { bind, type Binding } from "./bind.ts";
import { ifTooSlow } from "./budget.ts";
import type { Checker } from "./checker.ts";
import { programOf } from "./language-service.ts";
import { typeProblems } from "./problems.ts";

/** `literal` is for `const n = 2` and `const n = 3`, which have two types that most code cannot tell apart. */
export type TypeChange = "none" | "literal" | "other";

/** The checker has no call that compares two types, but refuses to let one `var` have both. */
const PROBE = "var same: typeof before; var same: typeof after;";

/** How the type of one value differs from that of another. */
export function typeChange(checker: Checker, before: Binding, after: Binding): Promise<TypeChange> {
  return examineBoth<TypeChange>(checker, before, after, (service, tree) => {
    const types = programOf(service).getTypeChecker();
    const [old, fresh] = [types.getTypeOfSymbol(before.symbol), types.getTypeOfSymbol(after.symbol)];
    if (old === fresh) return "none";
    if (widens(old) && widens(fresh)) {
      return types.getBaseTypeOfLiteralType(old) === types.getBaseTypeOfLiteralType(fresh) ? "literal" : "other";
    }
    return typeProblems(service, tree).length === 0 ? "none" : "other";
  }).catch(ifTooSlow<TypeChange>("other"));
}

/** Whether a second check of one declaration inferred other types than the first. */
export async function wasInferredAnew(checker: Checker, before: Binding, after: Binding): Promise<boolean> {
  if (!classOf(before)) return (await typeChange(checker, before, after)) !== "none";
  // Two copies of a class with a private member are never the same type, so their members are compared as text.
  return examineBoth(checker, before, after, (service) => {
    const types = programOf(service).getTypeChecker();
    const spell = (member: ts.Symbol): string =>
      types.typeToString(types.getTypeOfSymbol(member), undefined, ts.TypeFormatFlags.NoTruncation);
    const [old, fresh] = [before, after].map(({ symbol }) => {
      const type = types.getTypeOfSymbol(symbol);
      const instances = type.getConstructSignatures().map((signature) => signature.getReturnType());
      return [type, ...instances].flatMap((each) => each.getProperties().map(spell)).join("\n");
    });
    return old !== fresh;
  }).catch(ifTooSlow(true));
}

function examineBoth<T>(
  checker: Checker,
  before: Binding,
  after: Binding,
  question: (service: ts.LanguageService, tree: ts.SourceFile) => T,
): Promise<T> {
  const values = new Map(Object.entries({ before, after }));
  return checker.examine(
    bind(analyse(PROBE, after.cell), { lookup: (name) => ({ value: values.get(name) }) }),
    question,
  );
}

/** As `2` does to `number`, where it is returned or put in a variable. */
function widens(type: ts.Type): boolean {
  const isLiteral = type.flags & ts.TypeFlags.Literal && !(type.flags & ts.TypeFlags.EnumLiteral);
  return Boolean(isLiteral) && (type as ts.FreshableType).freshType === type;
}
