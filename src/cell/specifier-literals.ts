import ts from "typescript";
import { walk } from "./syntax.ts";

/** The modules that TypeScript or JavaScript names outright. */
export function findSpecifiers(file: ts.SourceFile): ts.StringLiteralLike[] {
  const found: (ts.Node | undefined)[] = [];
  walk(file, (node) => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) found.push(node.moduleSpecifier);
    if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) found.push(node.argument.literal);
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
      found.push(node.arguments[0]);
    }
  });
  return found.filter((node) => node !== undefined).filter(ts.isStringLiteralLike);
}
