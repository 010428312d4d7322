import ts from "typescript";
import type { Declared } from "../../cell/declarations.ts";
import type { Edits } from "../../cell/edits.ts";
import { isEvaluated, type Reference } from "../../cell/references.ts";
import { freeIdentifiers, isDeferred } from "../../cell/scopes.ts";
import { boundNames } from "../../cell/syntax.ts";
import { bindingFor } from "../../checker/bind.ts";
import type { RunCode } from "../../state/journal.ts";
import type { Named, Names } from "./plan-names.ts";

/** Gives a cell's declarations, and its references, the names that they have in the module. */
export function rename(names: Names, { cell, role }: RunCode, edits: Edits): void {
  for (const reference of cell.references) {
    const binding = bindingFor(cell, reference);
    const named = names.byBinding.get(binding);
    const result = binding?.resultOf && names.results.get(binding.resultOf);
    if (result) useAlias(reference.node, result, edits);
    else if (named && !goesByVariable(names, reference, named)) useAlias(reference.node, named.alias, edits);
  }
  for (const binding of cell.bindings.values()) {
    const named = names.byBinding.get(binding);
    if (!named) continue;
    for (const identifier of ownIdentifiers(binding)) useAlias(identifier, named.alias, edits);
    if (names.shared.has(binding.name) && binding.hasValue && !named.isRepeat && role === "memorized") {
      handOver(names, named, edits);
    }
  }
}

/** A shared name's variable only has the new version once the statement that declares that is over. */
function goesByVariable(names: Names, reference: Reference, { binding }: Named): boolean {
  const isBeingMade =
    !isDeferred(reference.node) && binding.nodes.some((node) => statementOf(node) === statementOf(reference.node));
  return names.shared.has(reference.name) && isEvaluated(reference) && !isBeingMade;
}

/** Where a declaration spells its own name. Inside a class, that name is no reference to the top level. */
function ownIdentifiers({ name, kind, nodes }: Declared): ts.Identifier[] {
  const identifiers = nodes.flatMap((node) => {
    if (ts.isVariableDeclaration(node)) return boundNames(node.name);
    return [
      (node as ts.ClassDeclaration).name ?? [],
      ts.isClassDeclaration(node) ? freeIdentifiers(node, node) : [],
    ].flat();
  });
  return kind === "import" ? [] : identifiers.filter(({ text }) => text === name);
}

function useAlias(identifier: ts.Identifier, alias: string, edits: Edits): void {
  const { text, end } = identifier;
  if (alias !== text) edits.after(end, isAlsoKey(identifier) ? `: ${alias}` : alias.slice(text.length));
}

/** As in `{ rate }`, a literal or a pattern. */
function isAlsoKey(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === identifier;
  if (!ts.isBindingElement(parent) || parent.name !== identifier) return false;
  return ts.isObjectBindingPattern(parent.parent) && !parent.propertyName && !parent.dotDotDotToken;
}

function handOver(names: Names, named: Named, edits: Edits): void {
  const { name, kind, nodes } = named.binding;
  const first = names.byName.get(name)?.find(({ binding, code }) => binding.hasValue && code.role === "memorized");
  const statement = `${named === first ? "let " : ""}${name} = ${named.alias};`;
  names.handovers.set(statement, { name, label: named.code.source.label });
  if (kind === "function" || kind === "import") edits.before(0, `${statement}\n`);
  else edits.before(statementOf(nodes.at(-1) as ts.Node).end, `\n${statement}`);
}

function statementOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent)) ?? node;
}
