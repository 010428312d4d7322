import ts from "typescript";
import type { Declared } from "../../cell/declarations.ts";
import type { Edits } from "../../cell/edits.ts";
import { findReferences, isDeferred, isValueUse } from "../../cell/references.ts";
import { boundNames } from "../../cell/syntax.ts";
import type { Part } from "../memory.ts";
import type { Names, Version } from "./plan-names.ts";

/** Gives a part's declarations, and its references, the names that they have in the module. */
export function rename(names: Names, part: Part, edits: Edits): void {
  for (const reference of findReferences(part.unit.file)) {
    const version = names.versionFor(part, reference.text);
    if (version && !goesByVariable(names, reference, version)) useAlias(reference, version, edits);
  }
  for (const declared of part.unit.declared.values()) {
    const version = names.versionFor(part, declared.name);
    if (!version) continue;
    for (const identifier of ownIdentifiers(declared)) useAlias(identifier, version, edits);
    if (names.shared.has(declared.name) && declared.hasValue && !version.isRepeat && !part.isLocal) {
      handOver(names, version, edits);
    }
  }
}

/** A shared name's variable only has the new version once the statement that declares that is over. */
function goesByVariable(names: Names, reference: ts.Identifier, { declared }: Version): boolean {
  const isBeingMade =
    !isDeferred(reference) && declared.nodes.some((node) => statementOf(node) === statementOf(reference));
  return names.shared.has(reference.text) && isValueUse(reference) && !isBeingMade;
}

/** Where a declaration spells its own name. Inside a class, that name is no reference to the top level. */
function ownIdentifiers({ name, kind, nodes }: Declared): ts.Identifier[] {
  const identifiers = nodes.flatMap((node) => {
    if (ts.isVariableDeclaration(node)) return boundNames(node.name);
    return [
      (node as ts.ClassDeclaration).name ?? [],
      ts.isClassDeclaration(node) ? findReferences(node, node) : [],
    ].flat();
  });
  return kind === "import" ? [] : identifiers.filter(({ text }) => text === name);
}

function useAlias(identifier: ts.Identifier, { alias }: Version, edits: Edits): void {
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

function handOver(names: Names, version: Version, edits: Edits): void {
  const { name, kind, nodes } = version.declared;
  const first = names.versions.get(name)?.find(({ declared, part }) => declared.hasValue && !part.isLocal);
  const statement = `${version === first ? "let " : ""}${name} = ${version.alias};`;
  names.handovers.set(statement, { name, label: version.part.cell.label });
  if (kind === "function" || kind === "import") edits.before(0, `${statement}\n`);
  else edits.before(statementOf(nodes.at(-1) as ts.Node).end, `\n${statement}`);
}

function statementOf(node: ts.Node): ts.Node {
  return ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent)) ?? node;
}
