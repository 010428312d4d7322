import ts from "typescript";
import { analyse } from "../../cell/analyse.ts";
import { bind, type BoundCell, isKnown, type Scope, scopeAfter } from "../../checker/bind.ts";
import { settleImportedSpaces } from "../../checker/imported-spaces.ts";
import { programOf } from "../../checker/language-service.ts";
import { inOriginal, missingNames, syntaxProblems } from "../../checker/problems.ts";
import { abortable } from "../../common/deferred.ts";
import { RESULT_NAME } from "../../common/compiled-code.ts";
import { findCodeHolders } from "../../state/code-holders.ts";
import { lookAhead, withRevisions } from "../../state/look-ahead.ts";
import type { Section, Version } from "../../state/model.ts";
import { findUnchanged, withoutDeclarations } from "../../state/unchanged.ts";
import { pageScope, withImplicit, withResult } from "../compiler/compiler.ts";
import { isYielding } from "../compiler/implicit-imports.ts";
import { prepareImports, warnOfModules } from "../compiler/prepare-imports.ts";
import { takeDeclarations } from "../compiler/take-declarations.ts";
import { adviseOnSyntax } from "../errors/advice.ts";
import { compileError } from "../errors/failure.ts";
import { reportProblems } from "../errors/report-problems.ts";
import type { Execution } from "../execution.ts";

export interface SectionText {
  /** The cell's text, with all else blanked. */
  text: string;
  role: Section["role"];
}

export interface CheckedSection {
  section: Section;
  /** What code after it sees. */
  scope: Scope;
  /** Earlier declarations that its own will have checked again. */
  affected: Version[];
}

type Checking = Execution<"state" | "compiler" | "runtime" | "debugger">;

/** Fetches what code imports, adds the imports that it left out, and type-checks it. Throws if it may not run. */
export async function checkSection(
  execution: Checking,
  { text, role }: SectionText,
  outer: Scope = execution.notebook.state.names,
): Promise<CheckedSection> {
  const { notebook, source } = execution;
  const { state, compiler } = notebook;
  const { options, typecheck } = compiler.settings;
  const checker = role === "page" ? compiler.pageChecker : compiler.checker;
  let lastResult: BoundCell | undefined;
  const bindText = (code: string): BoundCell => {
    const scope = withResult(withImplicit(outer, compiler.implicit), lastResult);
    return bind(analyse(code, { directory: state.directory, options }), role === "page" ? pageScope(scope) : scope);
  };

  if (typecheck !== "error" || /\b(?:import|declare)\b/.test(text)) compiler.implicit.reconsider();
  let written = bindText(text);
  const syntax = syntaxProblems(written.tree);
  if (syntax.length > 0) throw compileError(source, inOriginal(written.code, adviseOnSyntax(written.tree, syntax)));
  const { packages, localModules, named } = await abortable(prepareImports(execution, written), execution.signal);

  // Looking for them lists folders, so it waits for a cell that imports or fails.
  await takeDeclarations(execution, checker, { search: written.isRoot });

  const unchanged =
    role === "memorized"
      ? findUnchanged(state.names, written, (version) => notebook.debugger.mustRedeclare(version))
      : [];
  const leaveOutUnchanged = (): BoundCell =>
    unchanged.length > 0
      ? bindText(
          withoutDeclarations(
            written,
            unchanged.map(({ name }) => name),
          ),
        )
      : written;
  let cell = leaveOutUnchanged();
  const bindAgain = (): void => {
    written = bindText(text);
    cell = leaveOutUnchanged();
  };

  const outlook = role === "memorized" ? await lookAhead(checker, state.names, cell) : undefined;
  if (outlook?.revised.size) {
    outer = withRevisions(outer, outlook.revised);
    bindAgain();
  }

  let problems = await checker.problems(cell);
  const contested = cell.references
    .map(({ name }) => name)
    .filter((name) => role !== "page" && compiler.implicit.yieldingGlobals.has(name) && !cell.declares.has(name));
  const missing = [...missingNames(cell.tree, problems), ...contested].filter(
    (name) => !isKnown(outer, name) && !isKnown(compiler.implicit, name),
  );
  if (missing.length > 0) {
    const isSupplied = await compiler.implicit.supply(missing, state.directory, packages, {
      isLenient: typecheck !== "error",
      isFree: (name) => isFree(execution, cell, name),
    });
    if (missing.includes(RESULT_NAME) && (await isFree(execution, cell, RESULT_NAME))) lastResult = state.lastResult;
    if (isSupplied || lastResult) {
      bindAgain();
      problems = await checker.problems(cell);
    }
  }
  if (problems.length > 0 && !written.isRoot && (await takeDeclarations(execution, checker, { search: true }))) {
    problems = await checker.problems(cell);
  }
  await reportProblems(execution, checker, cell, problems);

  if (typecheck !== "off") await warnOfModules(execution, checker, cell, localModules);
  if (cell.isRoot) {
    await checker.examine(cell, (service) => settleImportedSpaces(programOf(service).getTypeChecker(), cell));
  }
  for (const specifier of packages) compiler.implicit.packages.add(specifier);
  const codeHolders = role === "memorized" ? await findCodeHolders(checker, cell) : new Set<string>();
  return {
    section: { source, role, cell, written, unchanged, codeHolders, modules: named, isSound: problems.length === 0 },
    scope: scopeAfter(cell, outer),
    affected: outlook?.affected ?? [],
  };
}

/**
 * Whether tsnb may give a meaning to an unknown name such as `_` or `summary`. Where type errors are let through, it may
 * be a global with no types, a name that a later cell declares, or a test such as `typeof Deno`.
 */
async function isFree({ notebook: { compiler, runtime } }: Checking, cell: BoundCell, name: string): Promise<boolean> {
  if (compiler.settings.typecheck === "error") return true;
  const uses = cell.references.filter((reference) => reference.name === name);
  const isProbed = isYielding(name) && uses.some(({ node }) => ts.isTypeOfExpression(node.parent));
  return !isProbed && uses.some(({ timing }) => timing !== "later") && !(await runtime.call("hasGlobal", name));
}
