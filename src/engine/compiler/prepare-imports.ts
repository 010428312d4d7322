import { resolve } from "pathe";
import ts from "typescript";
import type { BoundCell } from "../../checker/bind.ts";
import { ifTooSlow } from "../../checker/budget.ts";
import type { Checker } from "../../checker/checker.ts";
import { programOf } from "../../checker/language-service.ts";
import { typeProblems } from "../../checker/problems.ts";
import { UserError } from "../../common/errors.ts";
import { dataKindOf, withoutAttributes } from "../../common/import-attributes.ts";
import type { Progress } from "../../common/platform.ts";
import { ModuleNotFound } from "../../modules/resolver.ts";
import { isPath } from "../../modules/specifiers.ts";
import { TSLAB_ADVICE } from "../errors/advice.ts";
import { describeProblems } from "../errors/failure.ts";
import type { Execution } from "../execution.ts";
import type { Modules } from "./module-graph.ts";

export interface Imports {
  /** The specifiers that name packages. */
  packages: string[];
  /** The ids of the user's own modules, however deep. */
  localModules: Set<string>;
  /** Those that the code itself names, by specifier. */
  modules: Map<string, string>;
  /** The files that each specifier leads to, or would if they were there. */
  files: Map<string, string[]>;
  warnings: string[];
  /** By offsets into the cell's text. */
  faults: { error: UserError; start: number; end: number }[];
}

/** Fetches and compiles what code imports, so that the checker has its types and a fault shows before anything runs. */
export async function prepareImports(modules: Modules, cell: BoundCell, progress: Progress): Promise<Imports> {
  const { code, options } = cell;
  const found: Imports = {
    packages: [],
    localModules: new Set(),
    modules: new Map(),
    files: new Map(),
    warnings: [],
    faults: [],
  };
  if (!cell.isRoot) return found;

  await modules.refresh();
  const importer = cell.tree.fileName;
  for (const literal of cell.imports) {
    const { text: specifier, parent } = literal;
    if (/^(?:npm:)?tslab(?:@|$)/.test(specifier)) found.warnings.push(TSLAB_ADVICE);
    const reached = new Set<string>();
    try {
      const module = isTypeOnly(parent)
        ? await modules.locate(specifier, importer, progress).catch(() => undefined)
        : await modules.prepare(specifier, importer, progress, reached);
      if (module && (reached.has(module.id) || isPath(specifier))) found.modules.set(specifier, module.id);
      if (!isPath(specifier) && !dataKindOf(specifier) && !/^(node|https?|data):/.test(specifier)) {
        found.packages.push(specifier);
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      // `import { Row } from "./rows"` may name only a `rows.d.ts`. If not, the checker reports the missing module.
      const isLeftToChecker = error instanceof ModuleNotFound && !dataKindOf(specifier);
      if (!isLeftToChecker) {
        found.faults.push({ error, start: code.toOriginal(literal.getStart()), end: code.toOriginal(literal.end) });
      }
    }
    for (const id of reached) found.localModules.add(id);
    const named = found.modules.get(specifier);
    const path = isPath(specifier) && !named ? resolve(cell.directory, withoutAttributes(specifier)) : undefined;
    found.files.set(specifier, [...(path ? [path, `${path}.ts`] : []), ...(named ? [named] : []), ...reached]);
  }
  // A data file's warnings are repeated at each import, since running a cell again clears its output.
  for (const id of found.localModules) found.warnings.push(...(modules.data.get(id)?.warnings ?? []));
  if (cell.hasJsx && options.jsx !== ts.JsxEmit.React && found.faults.length === 0) {
    await modules.prepare(`${options.jsxImportSource ?? "react"}/jsx-runtime`, importer, progress);
  }
  return found;
}

/** A module's type errors do not stop a cell: it may have been written for other options or another host. */
export async function warnOfModules(
  { notebook, warn }: Execution<"compiler">,
  checker: Checker,
  cell: BoundCell,
  paths: Set<string> | undefined,
): Promise<void> {
  if (!paths?.size) return;
  const lines = await checker
    .examine(cell, (service) =>
      [...paths].flatMap((path) => {
        const file = programOf(service).getSourceFile(path);
        const problems = file ? typeProblems(service, file) : [];
        return file && problems.length > 0
          ? describeProblems({ label: notebook.compiler.modules.labelOf(path), text: file.text }, problems, "warning")
          : [];
      }),
    )
    .catch(ifTooSlow(["The types in the imported modules take too long to work out, so those are not checked."]));
  if (lines.length > 0) warn(lines.join("\n"));
}

function isTypeOnly(node: ts.Node): boolean {
  if (ts.isImportDeclaration(node)) return node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  return ts.isLiteralTypeNode(node) || (ts.isExportDeclaration(node) && node.isTypeOnly);
}
