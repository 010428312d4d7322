/** Works out what the names mean that a page uses and does not declare. */
import ts from "typescript";
import type { Reference } from "../../../cell/references.ts";
import { programOf } from "../../../checker/language-service.ts";
import { UNKNOWN_NAME } from "../../../checker/unchecked.ts";
import type { DocumentModel } from "../../../engine/document/document-model.ts";
import type { Engine } from "../../../engine/engine.ts";
import { findOwnPackage, pathsTo } from "./own-package.ts";

export interface Libraries {
  /** What the page imports, after its own package. */
  specifiers: string[];
  /** Those that lead to a module, and those of them whose module is JavaScript. */
  resolved: Set<string>;
  untyped: Set<string>;
  /** By name, the first of them that exports it. */
  exports: Map<string, { specifier: string; isNamespace: boolean }>;
  /** The globals among the names that the page uses. */
  languageGlobals: Set<string>;
  hostGlobals: Set<string>;
}

/** Other globals, such as `name`, `event` and `Response`, more often stand for something of the reader's own. */
const UNMISTAKABLE =
  /^(?:console|document|window|navigator|localStorage|fetch|URL|AbortController|(?:set|clear)(?:Timeout|Interval)|HTML\w*Element)$/;

/** A page of an API's reference may never import its own package, so that is always among them. */
export async function openLibraries(
  { platform, compiler, document }: Engine["typed"],
  imported: string[],
  names: string[],
): Promise<Libraries> {
  const own = findOwnPackage(platform);
  const specifiers = [...new Set([...(own ? [own.name] : []), ...imported])];
  const found = await findLibraries(document, specifiers, names);
  const lost = specifiers.filter(
    (each) => own && `${each}/`.startsWith(`${own.name}/`) && (!found.resolved.has(each) || found.untyped.has(each)),
  );
  if (!own || lost.length === 0) return found;
  compiler.settings.override(pathsTo(own, lost, compiler.settings.options));
  return findLibraries(document, specifiers, names);
}

async function findLibraries(model: DocumentModel, specifiers: string[], names: string[]): Promise<Libraries> {
  const found: Libraries = {
    specifiers,
    resolved: new Set(),
    untyped: new Set(),
    exports: new Map(),
    languageGlobals: new Set(),
    hostGlobals: new Set(),
  };
  const { cells } = await model.walk([{ id: "libraries", text: importAll(specifiers) }], () => undefined, {});
  const cell = cells[0]?.sections[0]?.cell;
  if (!cell) return found;
  await model.workspace.checker.examine(cell, (service) => {
    const checker = programOf(service).getTypeChecker();
    for (const literal of cell.imports) {
      const module = checker.getSymbolAtLocation(literal);
      if (!module) continue;
      found.resolved.add(literal.text);
      const file = module.declarations?.find(ts.isSourceFile);
      // Node's modules, which have no file, export too many common words.
      if (!file) continue;
      if (/\.[cm]?js$/.test(file.fileName)) found.untyped.add(literal.text);
      for (const symbol of checker.getExportsOfModule(module).filter(({ name }) => !found.exports.has(name))) {
        const { flags } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        found.exports.set(symbol.name, { specifier: literal.text, isNamespace: flags === ts.SymbolFlags.ValueModule });
      }
    }
    for (const name of names) {
      const { declarations } = checker.resolveName(name, undefined, ts.SymbolFlags.All, false) ?? {};
      const isLanguage = declarations?.some((node) => isLanguageFile(node.getSourceFile()));
      if (isLanguage) found.languageGlobals.add(name);
      else if (declarations?.length && !UNMISTAKABLE.test(name)) found.hostGlobals.add(name);
    }
  });
  return found;
}

export function isLanguageFile({ fileName }: ts.SourceFile): boolean {
  return /\/lib\.(?:es|decorators)[\w.]*$/.test(fileName);
}

function importAll(specifiers: string[]): string {
  return specifiers.map((specifier) => `import {} from ${JSON.stringify(specifier)};\n`).join("");
}

/** The code that goes above a page: its imports wherever they stand, those that it leaves out, and unknown names. */
export function preambleFor(libraries: Libraries, imports: Map<string, string>, references: Reference[]): string {
  const { specifiers, exports, languageGlobals, hostGlobals } = libraries;
  const lines = new Map(imports);
  for (const { name } of references.filter((reference) => meansExport(libraries, reference))) {
    if (lines.has(name) || languageGlobals.has(name)) continue;
    lines.set(name, `import { ${name} } from ${JSON.stringify(exports.get(name)?.specifier)};`);
  }
  for (const name of hostGlobals) if (!lines.has(name)) lines.set(name, `import ${name} = ${UNKNOWN_NAME}.member;`);
  return importAll(specifiers) + [...lines.values()].join("\n");
}

/** By name, a statement that imports it as the page first does. */
export function firstImports(trees: ts.SourceFile[]): Map<string, string> {
  const found = new Map<string, string>();
  for (const { importClause, moduleSpecifier } of trees.flatMap(({ statements }) =>
    statements.filter(ts.isImportDeclaration),
  )) {
    const add = ({ text }: ts.Identifier, clause: string): void => {
      if (!found.has(text)) found.set(text, `import ${clause} from ${moduleSpecifier.getText()};`);
    };
    const { name, namedBindings: named } = importClause ?? {};
    if (name) add(name, name.text);
    if (named && ts.isNamespaceImport(named)) add(named.name, named.getText());
    else for (const element of named?.elements ?? []) add(element.name, `{ ${element.getText()} }`);
  }
  return found;
}

/** Whether a name that is not imported stands for a library's export. A variable `email` is not its function `email`. */
export function meansExport({ exports }: Libraries, { name, node }: Reference): boolean {
  const exported = exports.get(name);
  const isCalled = ts.isCallExpression(node.parent) && node.parent.expression === node;
  return exported !== undefined && (exported.isNamespace || isCalled || /^[A-Z]/.test(name));
}
