import ts from "typescript";
import type { Link } from "../common/contract.ts";
import { added, SCRIPT } from "../common/compiled-code.ts";
import { importedNames } from "../cell/declarations.ts";
import type { Edits } from "../cell/edits.ts";
import { walk } from "../cell/syntax.ts";

export interface ModuleSyntax {
  links: Link[];
  /** From `export { local as name }`. */
  exports: { local: string; name: string }[];
}

/** Where an imported name is to be bound: nowhere, if it is only a type. */
export type Destination = (local: string) => Link["names"][number]["into"] | undefined;

/** Takes `import` and `export` out of code that is to become a function body, and says what they said. */
export function removeModuleSyntax(statements: ts.Statement[], edits: Edits, destination: Destination): ModuleSyntax {
  const found: ModuleSyntax = { links: [], exports: [] };
  for (const statement of statements) {
    if (ts.isImportDeclaration(statement)) {
      const names = importedNames(statement).flatMap(({ local: { text: as }, imported }) => {
        const into = destination(as);
        return into ? [{ imported, as, into }] : [];
      });
      // An import of nothing but types may name a file that has no code.
      if (names.length > 0 || importedNames(statement).length === 0) {
        found.links.push({ specifier: specifierOf(statement), names });
      }
      remove(statement, edits);
    } else if (ts.isExportDeclaration(statement)) {
      readExport(statement, found);
      remove(statement, edits);
    } else {
      if (ts.isExportAssignment(statement)) found.exports.push({ local: "$default", name: "default" });
      removeExportKeywords(statement, edits);
    }
  }
  for (const statement of statements.filter((statement) => statement.getText().includes("import"))) {
    walk(statement, (node) => {
      const isMeta = ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword;
      if (isMeta || node.kind === ts.SyntaxKind.ImportKeyword) edits.around(node, added(`${SCRIPT}.`));
    });
  }
  return found;
}

/** The semicolon keeps the lines on either side from joining up. */
function remove(statement: ts.Statement, edits: Edits): void {
  edits.around(statement, ";");
  edits.blank(statement.getStart(), statement.end);
}

function specifierOf({ moduleSpecifier }: ts.ImportDeclaration | ts.ExportDeclaration): string {
  return moduleSpecifier && ts.isStringLiteral(moduleSpecifier) ? moduleSpecifier.text : "";
}

function readExport(statement: ts.ExportDeclaration, { links, exports }: ModuleSyntax): void {
  const clause = statement.exportClause;
  const pairs =
    clause && ts.isNamedExports(clause)
      ? clause.elements
          .filter(({ isTypeOnly }) => !isTypeOnly)
          .map(({ propertyName, name }) => ({ local: (propertyName ?? name).text, name: name.text }))
      : [{ local: "*", name: clause?.name.text ?? "*" }];
  if (!statement.moduleSpecifier) return void exports.push(...pairs);
  const names = pairs.map(({ local, name }) => ({ imported: local, as: name, into: "exports" as const }));
  links.push({ specifier: specifierOf(statement), names });
}

/** A cell's exports mean nothing, and esbuild gathers those of a module's declarations into one list. */
function removeExportKeywords(statement: ts.Statement, edits: Edits): void {
  const isNameless = (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) && !statement.name;
  if (isNameless || ts.isExportAssignment(statement)) edits.around(statement, "const $default =", ";");
  if (ts.isExportAssignment(statement)) return edits.blank(statement.getStart(), statement.expression.pos);
  for (const modifier of (ts.canHaveModifiers(statement) && ts.getModifiers(statement)) || []) {
    if (modifier.kind === ts.SyntaxKind.ExportKeyword || modifier.kind === ts.SyntaxKind.DefaultKeyword) {
      edits.blank(modifier.getStart(), modifier.end);
    }
  }
}
