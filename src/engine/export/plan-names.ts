import ts from "typescript";
import { type Declared, importOf, isCodeOnly } from "../../cell/declarations.ts";
import { isEvaluated, type Reference } from "../../cell/references.ts";
import { type Binding, bindingFor, type BoundCell } from "../../checker/bind.ts";
import { RESULT_NAME } from "../../common/compiled-code.ts";
import type { JournalEntry, RunCode } from "../../state/journal.ts";

/** A declaration, with what the module calls it. */
export interface Named {
  binding: Binding;
  code: RunCode;
  alias: string;
  /** The same import as an earlier one, so that it needs no statement. */
  isRepeat: boolean;
}

/**
 * A module declares each name once, so replaced declarations are numbered. Where earlier code goes on to see a later
 * declaration, the name is `shared`: it becomes a variable, to which each version is handed over in turn.
 */
export interface Names {
  /** Each name's declarations, in order. */
  byName: Map<string, Named[]>;
  byBinding: Map<Binding | undefined, Named>;
  shared: Set<string>;
  /** The constants that keep the results that later cells use as `_`. */
  results: Map<BoundCell, string>;
  /** The handing-over statements, by their text, as they are written. */
  handovers: Map<string, { name: string; label: string }>;
}

interface Mention {
  code: RunCode;
  reference: Reference;
  binding: Binding | undefined;
}

export function planNames(journal: JournalEntry[]): Names {
  const codes = journal.flatMap(({ steps }) => steps.filter((step) => typeof step !== "string"));
  const mentions = codes.flatMap((code) =>
    code.cell.references.map((reference) => ({ code, reference, binding: bindingFor(code.cell, reference) })),
  );
  const byName = declarationsIn(codes);
  const byBinding = new Map([...byName.values()].flat().map((named) => [named.binding, named]));
  const names: Names = { byName, byBinding, shared: new Set(), results: new Map(), handovers: new Map() };
  findShared(names, mentions);
  giveAliases(names, mentions);
  return names;
}

function declarationsIn(codes: RunCode[]): Names["byName"] {
  const byName = new Map<string, Named[]>();
  for (const code of codes) {
    for (const binding of code.cell.bindings.values()) {
      // Imports go to the top of the module even from local code.
      if (code.role !== "memorized" && binding.kind !== "import") continue;
      const earlier = byName.get(binding.name) ?? [];
      const isRepeat = binding.kind === "import" && importKey(earlier.at(-1)?.binding) === importKey(binding);
      byName.set(binding.name, [...earlier, { binding, code, alias: binding.name, isRepeat }]);
    }
  }
  return byName;
}

function findShared(names: Names, mentions: Mention[]): void {
  const escaped = new Set(mentions.filter(({ reference }) => !isOnlyCalled(reference)).map(({ binding }) => binding));
  for (const mention of mentions) {
    const next = mention.reference.timing === "now" ? undefined : successor(names, mention.binding);
    if (next?.binding.hasValue && outlives(names, mention, next, escaped)) names.shared.add(mention.reference.name);
  }
}

/** The last declaration in each space keeps the plain name, unless that is needed for something else. */
function giveAliases({ byName, shared, results }: Names, mentions: Mention[]): void {
  const taken = new Set([...byName.keys(), ...mentions.map(({ reference }) => reference.name)]);
  const reserved = new Set([...shared, ...mentions.filter(isToOutside).map(({ reference }) => reference.name)]);
  for (const [name, list] of byName) {
    const isLast = (named: Named, index: number): boolean =>
      !reserved.has(name) &&
      !list.slice(index + 1).some((later) => !later.isRepeat && clashes(named.binding, later.binding));
    list.forEach((named, index) => {
      if (named.isRepeat) named.alias = list[index - 1]?.alias ?? name;
      else if (!isLast(named, index)) named.alias = unusedName(`${name}_${index + 1}`, taken);
    });
  }
  for (const producer of new Set(mentions.flatMap(({ binding }) => binding?.resultOf ?? []))) {
    results.set(producer, unusedName(`${RESULT_NAME}${results.size + 1}`, taken));
  }
}

/** An import takes its name whole, and two declarations that merge must both be exported or neither. */
function clashes(a: Declared, b: Declared): boolean {
  const isAlone = ({ kind, nodes }: Declared): boolean =>
    kind === "import" ||
    nodes.some((node) => ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.Export);
  return isAlone(a) || isAlone(b) || a.spaces.some((space) => b.spaces.includes(space));
}

/** Whether a name stood for a global, or for an added import. */
function isToOutside({ reference, binding }: Mention): boolean {
  return binding ? binding.implies !== undefined : reference.timing === "now";
}

/** The next declaration to take a value's name. */
function successor({ byName, byBinding }: Names, binding: Binding | undefined): Named | undefined {
  const named = byBinding.get(binding);
  const list = (named && byName.get(named.binding.name)) ?? [];
  return list
    .slice(list.indexOf(named as Named) + 1)
    .find(({ isRepeat, code, binding }) => !isRepeat && code.role === "memorized" && binding.spaces.includes("value"));
}

/** Whether the function around a reference can still be called once `next` is declared. */
function outlives(names: Names, { code, reference }: Mention, next: Named, escaped: Set<Binding | undefined>): boolean {
  const owner = [...code.cell.bindings.values()].find(({ nodes }) => nodes.includes(reference.holder));
  if (!owner || !isCodeOnly(owner)) return true;
  const replacement = successor(names, owner);
  return !replacement || replacement.code.cell.id > next.code.cell.id || escaped.has(owner);
}

function isOnlyCalled(reference: Reference): boolean {
  const { parent, pos } = reference.node;
  const isCallee = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression.pos === pos;
  return isCallee || !isEvaluated(reference);
}

function importKey(declared: Declared | undefined): string | undefined {
  return declared && JSON.stringify([importOf(declared), declared.hasValue]);
}

function unusedName(name: string, taken: Set<string>): string {
  return taken.has(name) ? unusedName(`${name}_`, taken) : name;
}
