import ts from "typescript";
import type { BoundCell } from "../../checker/bind.ts";
import type { Checker } from "../../checker/checker.ts";
import { programOf } from "../../checker/language-service.ts";
import { typeProblems } from "../../checker/problems.ts";
import { UserError } from "../../common/errors.ts";
import { dataKindOf } from "../../common/import-attributes.ts";
import { ModuleNotFound } from "../../modules/resolver.ts";
import { isPath } from "../../modules/specifiers.ts";
import { TSLAB_ADVICE } from "../errors/advice.ts";
import { describeProblems, placedError } from "../errors/failure.ts";
import type { Execution } from "../execution.ts";
import { progressLine } from "../output/progress-line.ts";

export interface Imports {
  /** The specifiers that name packages. */
  packages: string[];
  /** The paths of the user's own modules, however deep. */
  localModules: Set<string>;
  /** Those that the code itself names, by specifier. */
  named: Map<string, string>;
}

/** Fetches and compiles what code imports, so that the checker has its types and a fault shows before anything runs. */
export async function prepareImports(
  { notebook, source, signal, emit, warn }: Execution<"compiler">,
  cell: BoundCell,
): Promise<Imports> {
  const { code, options } = cell;
  const { modules } = notebook.compiler;
  const progress = progressLine({ signal, emit });
  const found: Imports = { packages: [], localModules: new Set(), named: new Map() };
  if (!cell.isRoot) return found;

  await modules.refresh();
  const importer = cell.tree.fileName;
  for (const literal of cell.imports) {
    const { text: specifier, parent } = literal;
    if (/^(?:npm:)?tslab(?:@|$)/.test(specifier)) warn(TSLAB_ADVICE);
    try {
      const module = isTypeOnly(parent)
        ? await modules.locate(specifier, importer, progress).catch(() => undefined)
        : await modules.prepare(specifier, importer, progress, found.localModules);
      if (module && (found.localModules.has(module.id) || isPath(specifier))) found.named.set(specifier, module.id);
      if (!isPath(specifier) && !dataKindOf(specifier) && !/^(node|https?|data):/.test(specifier)) {
        found.packages.push(specifier);
      }
    } catch (error) {
      // It may be a file of types alone. The checker will tell.
      if (error instanceof ModuleNotFound && !dataKindOf(specifier)) continue;
      if (!(error instanceof UserError)) throw error;
      throw placedError(error, source, code.toOriginal(literal.getStart()), code.toOriginal(literal.end));
    }
  }
  // Each time, since running the cell again clears what was said before.
  for (const id of found.localModules) for (const warning of modules.data.get(id)?.warnings ?? []) warn(warning);
  if (cell.hasJsx && options.jsx !== ts.JsxEmit.React) {
    await modules.prepare(`${options.jsxImportSource ?? "react"}/jsx-runtime`, importer, progress);
  }
  return found;
}

/** A module's type errors do not stop a cell: it may have been written for other options or another host. */
export async function warnOfModules(
  { notebook, warn }: Execution<"compiler">,
  checker: Checker,
  cell: BoundCell,
  paths: Set<string>,
): Promise<void> {
  if (paths.size === 0) return;
  const lines = await checker.examine(cell, (service) =>
    [...paths].flatMap((path) => {
      const file = programOf(service).getSourceFile(path);
      const problems = file ? typeProblems(service, file) : [];
      return file && problems.length > 0
        ? describeProblems({ label: notebook.compiler.modules.labelOf(path), text: file.text }, problems, "warning")
        : [];
    }),
  );
  if (lines.length > 0) warn(lines.join("\n"));
}

export function isTypeOnly(node: ts.Node): boolean {
  if (ts.isImportDeclaration(node)) return node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  return ts.isLiteralTypeNode(node) || (ts.isExportDeclaration(node) && node.isTypeOnly);
}
