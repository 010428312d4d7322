import ts from "typescript";
import type { Source } from "../../cell/source.ts";
import { bind, type BoundCell, isKnown, type Scope, scopeAfter } from "../../checker/bind.ts";
import type { Checker } from "../../checker/checker.ts";
import { notGlobal } from "../../checker/globals.ts";
import { settleImportedSpaces } from "../../checker/imported-spaces.ts";
import { programOf } from "../../checker/language-service.ts";
import { missingNames } from "../../checker/problems.ts";
import { RESULT_NAME } from "../../common/compiled-code.ts";
import { findCodeHolders } from "../../state/code-holders.ts";
import { lookAhead, withRevisions } from "../../state/look-ahead.ts";
import type { Section, Version } from "../../state/model.ts";
import { findUnchanged, withoutDeclarations } from "../../state/unchanged.ts";
import { pageScope, withImplicit, withResult } from "../compiler/compiler.ts";
import { isYielding } from "../compiler/implicit-imports.ts";
import type { Pipeline, SectionText } from "./pipeline.ts";

export interface BoundSection {
  section: Section;
  /** What code after it sees. */
  scope: Scope;
  /** Earlier declarations that its own will have checked again. */
  affected: Version[];
}

/** Ties each name in some code to what it means: a declaration, an import that was left out, or `_`. */
export async function bindSection(
  pipeline: Pipeline,
  source: Source,
  { text, role }: SectionText,
  outer: Scope,
): Promise<BoundSection> {
  const { names, implicit } = pipeline;
  const checker = pipeline.checkerFor(role);
  let lastResult: BoundCell | undefined;
  const bindText = (code: string): BoundCell => {
    const scope = withResult(withImplicit(outer, implicit), lastResult);
    return bind(pipeline.analyse(code), role === "page" ? pageScope(scope) : scope);
  };

  let written = bindText(text);
  const { packages, modules } = await pipeline.prepare(written, checker);
  const unchanged = role === "memorized" ? await findUnchanged(names, written, pipeline.findToRedeclare) : [];
  const left = unchanged.map(({ name }) => name);
  const leaveOutUnchanged = (): BoundCell => (left.length > 0 ? bindText(withoutDeclarations(written, left)) : written);
  let cell = leaveOutUnchanged();
  const bindAgain = (): void => {
    written = bindText(text);
    cell = leaveOutUnchanged();
  };

  const outlook = role === "memorized" ? await lookAhead(checker, names, cell) : undefined;
  if (outlook?.revised.size) {
    outer = withRevisions(outer, outlook.revised);
    bindAgain();
  }

  const isUnknown = (name: string): boolean => !isKnown(outer, name) && !isKnown(implicit, name);
  const free = [...new Set(cell.references.map(({ name }) => name))].filter(
    (name) => !cell.declares.has(name) && isUnknown(name),
  );
  const unfound = free.length > 0 && (await pipeline.mayLack(free)) ? await findMissing(checker, cell, free) : [];
  const contested = role === "page" ? [] : free.filter((name) => implicit.yieldingGlobals.has(name));
  const missing = [...unfound.filter(isUnknown), ...contested];
  if (missing.length > 0) {
    const isSupplied = await implicit.supply(missing, pipeline.directory, packages, {
      isLenient: pipeline.typecheck !== "error",
      isFree: (name) => isFree(pipeline, cell, name),
    });
    if (missing.includes(RESULT_NAME) && (await isFree(pipeline, cell, RESULT_NAME))) {
      lastResult = await pipeline.lastResult();
    }
    if (isSupplied || lastResult) bindAgain();
  }

  if (cell.imports.length > 0) {
    await checker.examine(cell, (service) => settleImportedSpaces(programOf(service).getTypeChecker(), cell));
  }
  return {
    section: { source, role, cell, written, unchanged, modules, codeHolders: new Set(), isSound: isNotKnownSound },
    scope: scopeAfter(cell, outer),
    affected: outlook?.affected ?? [],
  };
}

/** Until `prepareForRechecks`. Not a closure in `bindSection`, which would keep all of its variables alive. */
const isNotKnownSound = always(false);

/** For `Section.isSound`, where the answer is at hand. */
export function always(answer: boolean): Section["isSound"] {
  return async () => answer;
}

/** Code that goes unchecked still needs its `_`, and the imports that it leaves out. */
async function findMissing(checker: Checker, cell: BoundCell, free: string[]): Promise<string[]> {
  const problems = await checker.problems(cell);
  return cell.isUnchecked ? notGlobal(checker, cell, free) : missingNames(cell.tree, problems);
}

/** Notes what only matters once a name is declared again: whether a section had errors, and which values hold code. */
export async function prepareForRechecks(
  { checkerFor }: Pipeline,
  section: Section,
  isSound: Section["isSound"],
): Promise<void> {
  section.isSound = isSound;
  if (section.role === "memorized") section.codeHolders = await findCodeHolders(checkerFor(section.role), section.cell);
}

/**
 * Whether tsnb may give a meaning to an unknown name such as `_` or `summary`. Where type errors are let through, it may
 * be a global with no types, a name that a later cell declares, or a test such as `typeof Deno`.
 */
async function isFree({ typecheck, hasGlobal }: Pipeline, cell: BoundCell, name: string): Promise<boolean> {
  if (typecheck === "error") return true;
  const uses = cell.references.filter((reference) => reference.name === name);
  const isProbed = isYielding(name) && uses.some(({ node }) => ts.isTypeOfExpression(node.parent));
  return !isProbed && uses.some(({ timing }) => timing !== "later") && !(await hasGlobal(name));
}
