import ts from "typescript";
import { type Declared, importOf } from "../../cell/declarations.ts";
import type { Edits } from "../../cell/edits.ts";
import { isEvaluated, type Reference } from "../../cell/references.ts";
import { freeIdentifiers, isDeferred } from "../../cell/scopes.ts";
import { bare, boundNames, hasModifier } from "../../cell/syntax.ts";
import { bindingFor } from "../../checker/bind.ts";
import type { RunCode } from "../../state/journal.ts";
import type { Named, Names } from "./plan-names.ts";

const NAMED = "tsnb$named";

export const NAMED_HELPER = `function ${NAMED}<T>(code: T, name: string): T {
  return globalThis.Object.defineProperty(code, "name", { value: name });
}`;

/** Gives a cell's declarations, and its references, the names that they have in the module. */
export function rename(names: Names, { cell, role }: RunCode, edits: Edits, isBundle: boolean): void {
  for (const reference of cell.references) {
    const binding = bindingFor(cell, reference);
    const named = names.byBinding.get(binding);
    const result = binding?.resultOf && names.results.get(binding.resultOf);
    if (result) useAlias(reference.node, result, edits);
    else if (named?.late && !isEvaluated(reference)) {
      named.late.isUsedAsType = true;
      useAlias(reference.node, named.late.typeAlias, edits);
    } else if (named && !goesByVariable(names, reference, named)) {
      useAlias(reference.node, valueOf(named), edits);
      if (reference.assigns && named.alias !== reference.name) keepName(names, reference.node, edits, isBundle);
    }
  }
  for (const binding of cell.bindings.values()) {
    const named = names.byBinding.get(binding);
    if (!named) continue;
    for (const identifier of ownIdentifiers(binding)) {
      useAlias(identifier, named.alias, edits);
      if (named.alias !== binding.name) keepName(names, identifier, edits, isBundle);
    }
    if (names.shared.has(binding.name) && binding.hasValue && !named.isRepeat && role === "memorized") {
      handOver(names, named, edits);
    }
  }
}

/** A shared name's variable only has the new version once its declaration is over. */
function goesByVariable(names: Names, reference: Reference, { binding, code }: Named): boolean {
  const { node } = reference;
  const isBeingMade =
    !isDeferred(node) &&
    node.getSourceFile() === code.cell.tree &&
    binding.kind !== "function" &&
    node.pos < endOf(binding).end;
  return names.shared.has(reference.name) && code.role === "memorized" && isEvaluated(reference) && !isBeingMade;
}

/** The declarator or statement after which a declaration has its value. */
function endOf({ nodes }: Declared): ts.Node {
  const last = nodes.at(-1) as ts.Node;
  return ts.isVariableDeclaration(last) &&
    last.parent.parent === statementOf(last) &&
    ts.isVariableStatement(last.parent.parent)
    ? last
    : statementOf(last);
}

function valueOf({ alias, late, binding }: Named): string {
  return late?.holder ? `${late.holder}.${importOf(binding)?.imported}` : alias;
}

/** A function or class takes its `name` from the identifier that declares it, or that it is assigned to. */
function keepName(names: Names, identifier: ts.Identifier, edits: Edits, isBundle: boolean): void {
  const { parent, text } = identifier;
  const isDeclared = (parent as ts.NamedDeclaration).name === identifier;
  const given =
    ts.isBinaryExpression(parent) && parent.left === identifier
      ? parent.right
      : isDeclared && (parent as ts.VariableDeclaration).initializer;
  const made = given ? bare(given) : isDeclared && parent;
  if (!made || (given && (made as ts.FunctionExpression).name)) return;
  if (ts.isClassLike(made)) {
    const ownName = made.members.find(
      (member) => member.name?.getText() === "name" && hasModifier(member, ts.SyntaxKind.StaticKeyword),
    );
    if (ownName) return;
    edits.after(made.members.pos, ` static { ${NAMED}(this, "${text}"); }`);
  } else if (ts.isFunctionDeclaration(made) && made.body) {
    const statement = `${NAMED}(${names.byName.get(text)?.find(({ binding }) => binding.nodes.includes(made))?.alias}, "${text}");`;
    edits.before(0, `${statement}\n`);
    // The bundler sets the numbered name again after the declaration.
    if (isBundle) edits.after(made.end, `\n${statement}`);
  } else if (ts.isArrowFunction(made) || ts.isFunctionExpression(made)) {
    edits.before(made.getStart(), `${NAMED}(`);
    edits.after(made.end, `, "${text}")`);
  } else return;
  names.restoresNames = true;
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
  if (alias === text) return;
  if (isAlsoKey(identifier)) edits.after(end, `: ${alias}`);
  else edits.replace(identifier.getStart(), end, alias);
}

/** As in `{ rate }`, a literal or a pattern. */
function isAlsoKey(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name === identifier;
  if (!ts.isBindingElement(parent) || parent.name !== identifier) return false;
  return ts.isObjectBindingPattern(parent.parent) && !parent.propertyName && !parent.dotDotDotToken;
}

function handOver(names: Names, named: Named, edits: Edits): void {
  const { name, kind } = named.binding;
  const first = names.byName.get(name)?.find(({ binding, code }) => binding.hasValue && code.role === "memorized");
  const statement = `${named === first ? "let " : ""}${name} = ${valueOf(named)};`;
  names.handovers.set(statement, { name, label: named.code.source.label });
  if (kind === "function" || kind === "import") return edits.before(0, `${statement}\n`);
  const end = endOf(named.binding);
  const siblings = ts.isVariableDeclaration(end) ? (end.parent as ts.VariableDeclarationList).declarations : undefined;
  const next = siblings?.[siblings.indexOf(end as ts.VariableDeclaration) + 1];
  if (!next) return edits.before(statementOf(end).end, `\n${statement}`);
  // In `const a = 1, b = f()`, `f` must see the new `a`. So the statement is split at the comma.
  edits.replace(next.pos - 1, next.pos, ";");
  edits.before(next.pos, `\n${statement}`);
  const isLastOfPattern =
    boundNames((end as ts.VariableDeclaration).name).findLast(({ text }) => names.shared.has(text))?.text === name;
  if (isLastOfPattern) edits.before(next.pos, `\n${kind}`);
}

function statementOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent)) ?? node;
}
