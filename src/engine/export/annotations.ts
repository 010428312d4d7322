import ts from "typescript";
import { Edits } from "../../cell/edits.ts";
import { walk } from "../../cell/syntax.ts";
import { programOf } from "../../checker/language-service.ts";

/** Spells out the `any` that cells may leave unsaid, so that the module passes under all of `strict`. */
export function annotateImplicitAny(service: ts.LanguageService, file: ts.SourceFile): string {
  const checker = programOf(service).getTypeChecker();
  const edits = new Edits(file.text);
  const isAny = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.Any) !== 0;
  const lacksContext = ({ parent }: ts.ParameterDeclaration): boolean => {
    const context =
      ts.isArrowFunction(parent) || ts.isFunctionExpression(parent) ? checker.getContextualType(parent) : undefined;
    return !context || isAny(context);
  };
  walk(file, (node) => {
    if (ts.isCatchClause(node) && node.variableDeclaration && !node.variableDeclaration.type) {
      edits.after(node.variableDeclaration.end, ": any");
    }
    if (!ts.isParameter(node) || node.type || node.initializer || !lacksContext(node)) return;
    if (ts.isIdentifier(node.name) && !node.dotDotDotToken && !isAny(checker.getTypeAtLocation(node))) return;
    const isBare = ts.isArrowFunction(node.parent) && file.text[node.parent.parameters.pos - 1] !== "(";
    if (isBare) edits.before(node.getStart(), "(");
    edits.after(node.end, `: any${node.dotDotDotToken ? "[]" : ""}${isBare ? ")" : ""}`);
  });
  return edits.apply().text;
}
