import ts from "typescript";
import { type Cell, referencesIn } from "../cell/analyse.ts";
import { classOf, type Declared, importOf, isMutable, staticStateOf } from "../cell/declarations.ts";
import { Edits } from "../cell/edits.ts";
import { assignmentTo } from "../cell/references.ts";
import { blank, holds, isCall, isMember } from "../cell/syntax.ts";
import { type Binding, bindingFor, type BoundCell } from "../checker/bind.ts";
import { isLive, type Use, type Version } from "./model.ts";
import type { NameTable } from "./name-table.ts";

/** The classes and types in force that a cell declares again just as they are, with nothing changed beneath them. */
export async function findUnchanged(
  names: NameTable,
  cell: BoundCell,
  findToRedeclare: (versions: Version[]) => Promise<Version[]>,
): Promise<Version[]> {
  const same = new Map<Binding, Version>();
  for (const binding of cell.bindings.values()) {
    const old = names.get(binding.name, binding.spaces[0] ?? "value");
    if (old && isRestated(names, old, binding) && (await old.section.isSound())) same.set(binding, old);
  }
  const values = [...same.values()].filter(({ declared }) => declared.hasValue);
  const toRedeclare = values.length > 0 ? await findToRedeclare(values) : [];
  for (const [binding, old] of same) if (toRedeclare.includes(old)) same.delete(binding);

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
  const stillFits = problems.length === 0 && declared.cell.options === binding.cell.options;
  return (
    isWhole &&
    stillFits &&
    isStateless(binding) &&
    !mayBePatched(section.written, binding.name) &&
    textOf(declared) === textOf(binding)
  );
}

/** Whether its own cell may have changed a class or an enum, as `A.prototype.m = …` and `mixIn(A)` do. */
function mayBePatched({ references }: Cell, name: string): boolean {
  return references.some(({ name: other, node, reads }) => {
    if (other !== name || !reads) return false;
    const { parent } = node;
    if (isMember(parent) && parent.expression === node) {
      const isPrototype = /\bprototype\b/.test(parent.getText());
      return isPrototype || assignmentTo(parent) !== undefined || ts.isDeleteExpression(parent.parent);
    }
    const isTest = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
    const isListed =
      ts.isCallExpression(parent) && /^Object\.(?:keys|values|entries)$/.test(parent.expression.getText());
    return !(
      isTest ||
      isListed ||
      (ts.isNewExpression(parent) && parent.expression === node) ||
      ts.isExpressionWithTypeArguments(parent)
    );
  });
}

/** Whether making it again would read nothing that can differ, as the variable in `enum Code { First = base }` can. */
function readsOnlyConstants(binding: Binding): boolean {
  return referencesIn(binding.cell, binding).every((reference) => {
    if (!reference.reads || reference.timing === "later") return true;
    const target = bindingFor(binding.cell, reference);
    const { parent } = reference.node;
    if (!target) return reference.name === "Symbol" || (!isMember(parent) && reference.name in globalThis);
    return target === binding || (!isMutable(target) && !isMember(parent));
  });
}

function isStateless(declared: Binding): boolean {
  if (!readsOnlyConstants(declared)) return false;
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
  const isCurrent = slots.length > 0 && slots.every(({ isOutdated }) => !isOutdated);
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
