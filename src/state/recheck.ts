import ts from "typescript";
import { classOf } from "../cell/declarations.ts";
import { type Binding, bindingFor } from "../checker/bind.ts";
import type { Checker } from "../checker/checker.ts";
import type { Problem } from "../checker/problems.ts";
import { typeChange, type TypeChange, wasInferredAnew } from "../checker/type-change.ts";
import { TOO_SLOW } from "../checker/unchecked.ts";
import { checkCopy } from "./declaration-copy.ts";
import { isBlindToLiteral } from "./literal-blindness.ts";
import { isLive, type Slot, type Use, type Version } from "./model.ts";
import type { NameTable } from "./name-table.ts";

/** What a second check found of a version. */
export interface Finding {
  binding: Binding;
  problems: Problem[];
  /** What each of its uses stood for. */
  against: Map<Use, Binding | undefined>;
}

export type Findings = Map<Version, Finding>;

export interface Changes {
  slots: Iterable<Slot>;
  /** Imports whose modules were edited. Their symbols are the same as before, so no comparison would show it. */
  edited?: Iterable<Slot>;
  /** Declarations to take as in force, though their cell has yet to run. */
  coming?: ReadonlyMap<string, Binding>;
}

/** Types that are inferred from one another can grow with each round, as in `a = () => [b()]` and `b = () => [a()]`. */
const MAX_CHECKS = 20;

/** Checks again what uses the names that changed, and what uses that in turn if its type changed. It alters nothing. */
export async function recheck(
  checker: Checker,
  names: NameTable,
  { slots, edited = [], coming }: Changes,
): Promise<Findings> {
  const findings: Findings = new Map();
  const compare = comparerFor(checker);
  const checks = new Map<Version, number>();
  const forced = usersOf(names, edited);
  const waiting = new Set([...slots].flatMap(({ users }) => [...users]).concat([...forced]));

  const newest = (version: Version | undefined): Binding | undefined =>
    version && (findings.get(version)?.binding ?? version.binding);
  const comingFor = ({ name, space }: Slot): Binding | undefined =>
    coming?.get(name)?.spaces.includes(space) ? coming.get(name) : undefined;
  const resolve = (use: Use): Binding | undefined => {
    if (use.slot && isLive(use)) return comingFor(use.slot) ?? newest(use.slot.version);
    return follows(use) ? newest(use.version) : use.binding;
  };

  async function needsCheck(version: Version): Promise<boolean> {
    if (version.declared.cell.isUnchecked) return false;
    if (names.slotsOf(version).every(comingFor) || (checks.get(version) ?? 0) >= MAX_CHECKS) return false;
    const finding = findings.get(version);
    if (forced.delete(version) || (finding ?? version).problems.length > 0) return true;
    for (const use of version.uses) {
      const [before, after] = [finding ? finding.against.get(use) : use.binding, resolve(use)];
      if (before === after || use.version === version) continue;
      if (!before || !after || !isLive(use) || (use.reference.assigns && before.kind !== after.kind)) return true;
      const change = await compare(before, after);
      if (change === "other" || (change === "literal" && !isBlindToLiteral(use.reference.node))) return true;
    }
    return false;
  }

  while (waiting.size > 0) {
    // Oldest first, which is mostly the order in which they use one another.
    for (const version of [...waiting].sort((a, b) => a.declared.cell.id - b.declared.cell.id)) {
      waiting.delete(version);
      if (!(await needsCheck(version))) continue;
      // Its own cell may have yet to be checked, and turn out too slow for that.
      if (!(await version.section.isSound()) && version.declared.cell.isUnchecked) continue;
      checks.set(version, (checks.get(version) ?? 0) + 1);
      const before = newest(version) as Binding;
      const finding = await examine(checker, version, before, resolve);
      if (finding) findings.set(version, finding);
      // Each of the others might take as long, and nothing can stop this loop.
      if (finding?.problems.some(({ code }) => code === TOO_SLOW.code)) return findings;
      if (!finding || finding.binding === before) continue;
      for (const { users } of names.slotsOf(version)) for (const user of users) if (user !== version) waiting.add(user);
    }
  }
  return findings;
}

/** Makes what a check found the state of things. */
export function adopt(names: NameTable, findings: Findings): void {
  for (const [version, { binding, problems, against }] of findings) {
    Object.assign(version, { binding, problems });
    for (const [use, target] of against) use.binding = target;
    if (problems.length > 0) names.broken.add(version);
    else names.broken.delete(version);
  }
}

async function examine(
  checker: Checker,
  version: Version,
  before: Binding,
  resolve: (use: Use) => Binding | undefined,
): Promise<Finding | undefined> {
  const against = new Map(version.uses.map((use) => [use, resolve(use)]));
  const copy = await checkCopy(checker, version, (use) => against.get(use));
  if (!copy) return undefined;
  if (copy.binding.cell.isUnchecked) return { binding: copy.binding, problems: copy.problems, against };
  const problems = version.declared.hasValue ? await withoutOldProblems(checker, version, copy.problems) : [];
  const usesNewClass = [...against].some(([use, target]) => !isLive(use) && target !== use.binding);
  const isFirst = before === version.binding;
  // Broken code keeps its last good type, so that the cells that use it still compile.
  const isNew =
    problems.length === 0 &&
    ((usesNewClass && isFirst) ||
      (version.declared.hasValue && (await wasInferredAnew(checker, before, copy.binding))));
  return { binding: isNew ? copy.binding : before, problems, against };
}

/**
 * Some problems are not the change's fault: those that `%typecheck warn` let through, and those of being a copy, as
 * where a class with a private member passes `this` to a function that wants the original.
 */
async function withoutOldProblems(checker: Checker, version: Version, problems: Problem[]): Promise<Problem[]> {
  const { declared, section } = version;
  if (problems.length === 0) return problems;
  const isSound = await section.isSound();
  if (isSound && !classOf(declared)) return problems;
  const asWritten = await checkCopy(checker, version, ({ reference }) => bindingFor(declared.cell, reference));
  // An edited module shows through in both checks, so for sound code only a clash with the original is excused.
  const excused = asWritten?.problems.filter(({ message }) => !isSound || /\b(?:private|protected)\b/.test(message));
  return problems.filter(({ start, code }) => !excused?.some((old) => old.start === start && old.code === code));
}

/**
 * Whether a use that is not live still follows its version's type. `new Cart()` and `cart: Cart` do, since an instance
 * shares its class's methods. `const first = current()` does not: that value is made.
 */
function follows({ version, reference: { node, holder, space } }: Use): boolean {
  if (!version) return false;
  if (space === "type") return true;
  const call = ts.findAncestor(node, (ancestor) => (ancestor === holder ? "quit" : ts.isCallExpression(ancestor)));
  return version.holdsCode && !call;
}

function usersOf(names: NameTable, slots: Iterable<Slot>): Set<Version> {
  const found = new Set([...slots].flatMap(({ users }) => [...users]));
  for (const version of found) {
    for (const { users } of names.slotsOf(version)) for (const user of users) found.add(user);
  }
  return found;
}

/** Many functions mostly saw the same declaration, so each pair is compared once. */
function comparerFor(checker: Checker): (before: Binding, after: Binding) => Promise<TypeChange> {
  const known = new Map<Binding, { after: Binding; change: Promise<TypeChange> }>();
  return (before, after) => {
    let entry = known.get(before);
    if (entry?.after !== after) known.set(before, (entry = { after, change: typeChange(checker, before, after) }));
    return entry.change;
  };
}
