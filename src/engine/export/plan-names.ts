import ts from "typescript";
import { type Declared, functionValue, importOf, isCodeOnly } from "../../cell/declarations.ts";
import { isCalledAtOnce, isEvaluated, type Reference } from "../../cell/references.ts";
import { hasModifier } from "../../cell/syntax.ts";
import { type Binding, bindingFor, type BoundCell } from "../../checker/bind.ts";
import { RESULT_NAME } from "../../common/compiled-code.ts";
import { dataKindOf } from "../../common/import-attributes.ts";
import type { JournalEntry, RunCode } from "../../state/journal.ts";

/** A declaration, with what the module calls it. */
export interface Named {
  binding: Binding;
  code: RunCode;
  alias: string;
  /** The same import as an earlier one, so that it needs no statement. */
  isRepeat: boolean;
  /** For an import by `await import()`, which gives no types. An export that can change is read from `holder`. */
  late?: { typeAlias: string; isUsedAsType: boolean; holder: string | undefined } | undefined;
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
  /** Every word in the cells, and the names made up so far. */
  taken: Set<string>;
  /** Whether the module needs the function that gives a numbered function its name back. */
  restoresNames: boolean;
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
  const taken = new Set(codes.flatMap(({ cell }) => cell.tree.text.match(/[\p{ID_Continue}$]+/gu) ?? []));
  const names: Names = {
    byName,
    byBinding,
    shared: new Set(),
    taken,
    restoresNames: false,
    results: new Map(),
    handovers: new Map(),
  };
  findShared(names, mentions);
  // Commands are written as `process.env.A = …` and `args.splice(…)`.
  const ofCommands = journal.flatMap(({ steps }) =>
    steps.flatMap((step) => (typeof step === "string" && /^\w+/.exec(step)) || []),
  );
  giveAliases(names, mentions, ofCommands);
  return names;
}

function declarationsIn(codes: RunCode[]): Names["byName"] {
  const byName = new Map<string, Named[]>();
  for (const code of codes) {
    for (const binding of code.cell.bindings.values()) {
      // Code after `%%` is exported as a block, which keeps all its names to itself but imports and `var`s.
      if (code.role !== "memorized" && binding.kind !== "import" && binding.kind !== "var") continue;
      const earlier = byName.get(binding.name) ?? [];
      const isRepeat = isSameImport(earlier.at(-1), { binding, code });
      byName.set(binding.name, [...earlier, { binding, code, alias: binding.name, isRepeat }]);
    }
  }
  return byName;
}

function findShared(names: Names, mentions: Mention[]): void {
  const escaped = new Set(mentions.filter(({ reference }) => !isOnlyCalled(reference)).map(({ binding }) => binding));
  const calledLater = new Set(
    mentions.filter(({ reference }) => reference.timing !== "now").map(({ reference }) => reference.name),
  );
  for (const mention of mentions) {
    const { name } = mention.reference;
    const values = names.byName.get(name)?.filter(({ binding, isRepeat }) => binding.hasValue && !isRepeat) ?? [];
    // Where type errors are let through, a function may use a name that only later cells declare.
    if (!mention.binding && !isToOutside(mention) && values.length > 1) names.shared.add(name);
    const next = mention.reference.timing === "now" ? undefined : successor(names, mention.binding);
    if (next?.binding.hasValue && outlives(names, mention, next, escaped, calledLater)) {
      names.shared.add(mention.reference.name);
    }
  }
}

/** The last declaration in each space keeps the plain name, unless that is needed for something else. */
function giveAliases({ byName, shared, results, taken }: Names, mentions: Mention[], alsoReserved: string[]): void {
  const reserved = new Set([
    ...shared,
    ...alsoReserved,
    ...mentions.filter(isToOutside).map(({ reference }) => reference.name),
  ]);
  for (const [name, list] of byName) {
    const isLast = (named: Named, index: number): boolean =>
      !reserved.has(name) &&
      !list.some(({ binding }) => isGlobal(binding)) &&
      !list.slice(index + 1).some((later) => !later.isRepeat && clashes(named.binding, later.binding));
    list.forEach((named, index) => {
      if (named.isRepeat) named.alias = list[index - 1]?.alias ?? name;
      else if (!isGlobal(named.binding) && !isLast(named, index)) {
        named.alias = unusedName(`${name}_${index + 1}`, taken);
      }
    });
  }
  for (const producer of new Set(mentions.flatMap(({ binding }) => binding?.resultOf ?? []))) {
    results.set(producer, unusedName(`${RESULT_NAME}${results.size + 1}`, taken));
  }
}

/** `declare const x` stands for the global of that very name. */
function isGlobal({ kind, spaces }: Declared): boolean {
  return kind === "declare" && spaces.includes("value");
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
  return binding ? binding.implies !== undefined : reference.timing === "now" || reference.name in globalThis;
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
function outlives(
  names: Names,
  { code, reference }: Mention,
  next: Named,
  escaped: Set<Binding | undefined>,
  calledLater: Set<string>,
): boolean {
  const owner = [...code.cell.bindings.values()].find(({ nodes }) => nodes.includes(reference.holder));
  if (!owner || !isCodeOnly(owner) || escaped.has(owner) || !endsWithCall(reference, owner)) return true;
  const replacement = successor(names, owner);
  if (!replacement || replacement.code.cell.id > next.code.cell.id) return true;
  // Within the cell that replaces both, another function may call the old one first.
  return replacement.code === next.code && replacement.binding.kind !== "function" && calledLater.has(owner.name);
}

/** Whether a reference is done with once its owner returns. An instance, a closure or a generator lives on. */
function endsWithCall({ node }: Reference, owner: Declared): boolean {
  const around = ts.findAncestor(
    node,
    (outer) => ts.isClassLike(outer) || (ts.isFunctionLike(outer) && !isCalledAtOnce(outer)),
  );
  if (!around || ts.isClassLike(around) || !(owner.nodes.includes(around) || around === functionValue(owner))) {
    return false;
  }
  return !(around as ts.FunctionLikeDeclaration).asteriskToken && !hasModifier(around, ts.SyntaxKind.AsyncKeyword);
}

function isOnlyCalled(reference: Reference): boolean {
  const { parent, pos } = reference.node;
  const isCallee = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression.pos === pos;
  return isCallee || !isEvaluated(reference);
}

/** Never so for rows or bytes, which each import gives afresh. */
function isSameImport(...pair: (Pick<Named, "binding" | "code"> | undefined)[]): boolean {
  const [first, second] = pair.map((named) => {
    const source = named?.binding.kind === "import" ? importOf(named.binding) : undefined;
    if (!named || !source) return undefined;
    const module = named.code.modules.get(source.specifier);
    return dataKindOf(module ?? "") ? undefined : JSON.stringify([source, module, named.binding.hasValue]);
  });
  return first !== undefined && first === second;
}

export function unusedName(name: string, taken: Set<string>): string {
  if (taken.has(name)) return unusedName(`${name}_`, taken);
  taken.add(name);
  return name;
}
