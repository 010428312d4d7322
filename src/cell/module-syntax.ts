import ts from "typescript";
import type { Edits } from "./edits.ts";

/** Takes `export` out of code that is to become a function body. */
export function removeModuleSyntax(file: ts.SourceFile, edits: Edits): void {
  for (const statement of file.statements) {
    if (ts.isExportDeclaration(statement)) edits.blank(statement.getStart(), statement.end);
    else if (ts.isExportAssignment(statement)) {
      edits.blank(statement.getStart(), statement.expression.pos);
      edits.before(statement.getStart(), "const $default =");
    } else if (ts.canHaveModifiers(statement)) {
      if ((ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) && !statement.name) {
        edits.before(statement.getStart(), "const $default =");
        edits.after(statement.end, ";");
      }
      for (const modifier of ts.getModifiers(statement) ?? []) {
        if (modifier.kind === ts.SyntaxKind.ExportKeyword || modifier.kind === ts.SyntaxKind.DefaultKeyword) {
          edits.blank(modifier.getStart(), modifier.end);
        }
      }
    }
  }
}
