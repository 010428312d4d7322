import ts from "typescript";
import { findSpecifiers } from "../../emit/module-syntax.ts";
import { UserError } from "../../common/errors.ts";
import { ModuleNotFound } from "../../modules/resolver.ts";
import { isPath } from "../../modules/specifiers.ts";
import type { Checker } from "../../checker/checker.ts";
import { typeProblems } from "../../checker/problems.ts";
import { programOf } from "../../checker/language-service.ts";
import { bindingsOf, type Unit } from "../../checker/bind.ts";
import { describeProblems, placedError } from "../errors/failure.ts";
import type { Part } from "../memory.ts";
import type { Execution } from "../notebook.ts";

export interface Imports {
  /** The specifiers that name packages. */
  packages: string[];
  /** The paths of the user's own modules, however deep. */
  localModules: Set<string>;
}

/** Fetches and compiles what code imports, so that the checker has its types and a fault shows before anything runs. */
export async function prepareImports({ notebook, signal, print }: Execution, part: Part): Promise<Imports> {
  const { unit, code, cell, options } = part;
  const { modules } = notebook;
  const progress = { signal, report: print };
  const found: Imports = { packages: [], localModules: new Set() };
  if (!unit.isRoot) return found;

  await modules.refresh();
  const importer = unit.file.fileName;
  for (const literal of findSpecifiers(unit.file)) {
    const { text: specifier, parent } = literal;
    try {
      if (isTypeOnly(parent)) await modules.locate(specifier, importer, progress).catch(() => {});
      else await modules.prepare(specifier, importer, progress, found.localModules);
      if (!isPath(specifier) && !/^(node|https?):/.test(specifier)) found.packages.push(specifier);
    } catch (error) {
      // It may be a file of types alone. The checker will tell.
      if (error instanceof ModuleNotFound) continue;
      if (!(error instanceof UserError)) throw error;
      throw placedError(error, cell, code.toOriginal(literal.getStart()), code.toOriginal(literal.end));
    }
  }
  if (unit.hasJsx && options.jsx !== ts.JsxEmit.React) {
    await modules.prepare(`${options.jsxImportSource ?? "react"}/jsx-runtime`, importer, progress);
  }
  return found;
}

/** A module's type errors do not stop a cell: it may have been written for other options or another host. */
export async function warnOfModules(
  { notebook, warn }: Execution,
  checker: Checker,
  unit: Unit,
  paths: Set<string>,
): Promise<void> {
  if (paths.size === 0) return;
  const lines = await checker.examine(unit, (service) =>
    [...paths].flatMap((path) => {
      const file = programOf(service).getSourceFile(path);
      const problems = file ? typeProblems(service, file) : [];
      return file && problems.length > 0
        ? describeProblems({ label: notebook.modules.labelOf(path), text: file.text }, problems, "warning")
        : [];
    }),
  );
  if (lines.length > 0) warn(lines.join("\n"));
}

function isTypeOnly(node: ts.Node): boolean {
  if (ts.isImportDeclaration(node)) return node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  return ts.isLiteralTypeNode(node) || (ts.isExportDeclaration(node) && node.isTypeOnly);
}

/** `import { Row }` does not say that `Row` is only a type, which the runtime must not look for. */
export function markTypeImports(service: ts.LanguageService, unit: Unit): void {
  const checker = programOf(service).getTypeChecker();
  for (const { name, kind, symbol } of bindingsOf(unit)) {
    const declared = unit.declared.get(name);
    if (!declared || kind !== "import") continue;
    const target = checker.getAliasedSymbol(symbol);
    if (!checker.isUnknownSymbol(target) && !(target.flags & ts.SymbolFlags.Value)) declared.hasValue = false;
  }
}
