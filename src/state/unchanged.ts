import ts from "typescript";
import { type Cell, referencesIn } from "../cell/analyse.ts";
import { classOf, type Declared, importOf, staticStateOf } from "../cell/declarations.ts";
import { Edits } from "../cell/edits.ts";
import { blank, holds, isCall } from "../cell/syntax.ts";
import { type Binding, bindingFor, type BoundCell } from "../checker/bind.ts";
import { isLive, type Use, type Version } from "./model.ts";
import type { NameTable } from "./name-table.ts";

/** The classes and types in force that a cell declares again just as they are, with nothing changed beneath them. */
export function findUnchanged(names: NameTable, cell: BoundCell, isExempt: (version: Version) => boolean): Version[] {
  const same = new Map<Binding, Version>();
  for (const binding of cell.bindings.values()) {
    const old = names.get(binding.name, binding.spaces[0] ?? "value");
    if (old && isRestated(names, old, binding) && !isExempt(old)) same.set(binding, old);
  }

  const meansTheSame = (old: Use, now: Binding | undefined): boolean => {
    if (!now || !old.version) return now?.implies === old.binding?.implies && !now?.resultOf && !now === !old.binding;
    if (old.version === (same.get(now) ?? names.versionOf(now))) return true;
    if (now.kind === "import") return isSameImport(names, old.version, now);
    // A method sees the newest value anyway, so a helper that is declared again beside the class changes nothing.
    return isLive(old) && textOf(old.version.declared) === textOf(now);
  };
  for (let before = Infinity; same.size < before;) {
    before = same.size;
    for (const [binding, { uses }] of same) {
      const references = referencesIn(cell, binding);
      const fits = uses.every((use, index) => meansTheSame(use, bindingFor(cell, references[index] ?? use.reference)));
      if (!fits) same.delete(binding);
    }
  }
  return [...same.values()];
}

function isRestated(names: NameTable, old: Version, binding: Binding): boolean {
  const { declared, section, problems } = old;
  const isWhole = names.slotsOf(old).length === binding.spaces.length;
  const isSound = section.isSound && problems.length === 0 && declared.cell.options === binding.cell.options;
  return isWhole && isSound && isStateless(binding) && textOf(declared) === textOf(binding);
}

function isStateless(declared: Declared): boolean {
  const evaluatesCode = (node: ts.Node | undefined): boolean =>
    node !== undefined && holds(node, (inner) => isCall(inner) || ts.isDecorator(inner));
  const made = classOf(declared);
  if (made) {
    const evaluatedAtOnce = [...(made.heritageClauses ?? []), ...made.members.map(({ name }) => name)];
    if (staticStateOf(made).length > 0 || evaluatedAtOnce.some(evaluatesCode) || holds(made, ts.isDecorator)) {
      return false;
    }
  }
  return declared.nodes.every((node) => {
    if (ts.isVariableDeclaration(node)) {
      return made && declared.kind === "const" && (node.parent as ts.VariableDeclarationList).declarations.length === 1;
    }
    if (ts.isEnumDeclaration(node)) return !evaluatesCode(node);
    return ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  });
}

/** Whether a name is imported again from where it came, and that module is as it was. */
export function isSameImport(names: NameTable, old: Version, binding: Binding): boolean {
  const [before, now] = [importOf(old.declared), importOf(binding)];
  if (!before || !now || old.declared.cell.directory !== binding.cell.directory) return false;
  const slots = names.slotsOf(old);
  const isCurrent = slots.length > 0 && slots.every(({ change }) => change?.kind !== "edited");
  return isCurrent && before.specifier === now.specifier && before.imported === now.imported;
}

/** With its documentation, which the editor shows. */
function textOf({ nodes }: Declared): string {
  return nodes
    .map((node) => node.getSourceFile().text.slice(statementOf(node).getStart(undefined, true), node.end))
    .join("\n");
}

function statementOf(node: ts.Node): ts.Node {
  return ts.isVariableDeclaration(node) ? node.parent.parent : node;
}

/** An empty block: a cell that ended in a declaration must not end in the expression before it. */
const FILLER = ";{;}";

/** A cell's text with some of its declarations left out, and all else in its place. */
export function withoutDeclarations({ text, code, declares }: Cell, names: string[]): string {
  const edits = new Edits(text);
  for (const node of names.flatMap((name) => declares.get(name)?.nodes ?? []).map(statementOf)) {
    const [documented, start, end] = [node.getStart(undefined, true), node.getStart(), node.end].map(
      code.toOriginal,
    ) as [number, number, number];
    edits.replace(
      documented,
      end,
      blank(text.slice(documented, start)) + FILLER + blank(text.slice(start + FILLER.length, end)),
    );
  }
  return edits.apply().text;
}
