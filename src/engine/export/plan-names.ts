import ts from "typescript";
import { type Declared, importOf, isCodeOnly } from "../../cell/declarations.ts";
import { findReferences, isDeferred, isValueUse } from "../../cell/references.ts";
import type { Entry } from "../journal.ts";
import type { Part } from "../memory.ts";

/** One of the declarations that a name has had. */
export interface Version {
  declared: Declared;
  part: Part;
  /** Its name in the module. */
  alias: string;
  /** The same import as an earlier version, so that it needs no statement. */
  isRepeat: boolean;
}

/**
 * A module declares each name once, so replaced declarations are numbered. Where earlier code goes on to see a later
 * declaration, the name is `shared`: it becomes a variable, to which each version is handed over in turn.
 */
export interface Names {
  versions: Map<string, Version[]>;
  shared: Set<string>;
  /** The handing-over statements, by their text, as they are written. */
  handovers: Map<string, { name: string; label: string }>;
  versionFor(part: Part, name: string): Version | undefined;
}

interface Reference {
  part: Part;
  node: ts.Identifier;
}

export function planNames(journal: Entry[]): Names {
  const parts = journal.flatMap(({ steps }) => steps.filter((step) => typeof step !== "string"));
  const references = parts.flatMap((part) => findReferences(part.unit.file).map((node) => ({ part, node })));
  const versions = versionsIn(parts);
  const versionFor: Names["versionFor"] = (part, name) => {
    const unit = part.unit.declared.has(name) ? part.unit : part.unit.used.get(name)?.unit;
    return versions.get(name)?.find((version) => version.part.unit === unit);
  };
  const names: Names = { versions, shared: new Set(), handovers: new Map(), versionFor };
  findShared(names, references);
  giveAliases(names, references);
  return names;
}

function versionsIn(parts: Part[]): Names["versions"] {
  const versions = new Map<string, Version[]>();
  for (const part of parts) {
    for (const declared of part.unit.declared.values()) {
      // Imports go to the top of the module even from local code.
      if (part.isLocal && declared.kind !== "import") continue;
      const earlier = versions.get(declared.name) ?? [];
      const isRepeat = declared.kind === "import" && importKey(earlier.at(-1)?.declared) === importKey(declared);
      versions.set(declared.name, [...earlier, { declared, part, alias: declared.name, isRepeat }]);
    }
  }
  return versions;
}

function findShared(names: Names, references: Reference[]): void {
  const versionOf = ({ part, node }: Reference): Version | undefined => names.versionFor(part, node.text);
  const escaped = new Set(references.filter(({ node }) => !isCalled(node)).map(versionOf));
  for (const { part, node } of references) {
    const version = versionOf({ part, node });
    const next = version && successor(names, version);
    if (next?.declared.hasValue && isValueUse(node) && isDeferred(node) && outlives(names, part, node, next, escaped)) {
      names.shared.add(node.text);
    }
  }
}

/** The last version keeps the plain name, unless that is needed for something else. */
function giveAliases({ versions, shared }: Names, references: Reference[]): void {
  const taken = new Set([...versions.keys(), ...references.map(({ node }) => node.text)]);
  const reserved = new Set([...shared, ...references.filter(isToOutside).map(({ node }) => node.text)]);
  for (const [name, list] of versions) {
    const last = reserved.has(name) ? undefined : list.findLast(({ isRepeat }) => !isRepeat);
    list.forEach((version, index) => {
      if (version.isRepeat) version.alias = list[index - 1]?.alias ?? name;
      else if (version !== last) version.alias = unusedName(`${name}_${index + 1}`, taken);
    });
  }
}

/** Whether a name stood for a global, or for an added import. */
function isToOutside({ part: { unit }, node }: Reference): boolean {
  const used = unit.used.get(node.text);
  return used ? used.implies !== undefined : !unit.declared.has(node.text) && !isDeferred(node);
}

function successor({ versions }: Names, version: Version): Version | undefined {
  const list = versions.get(version.declared.name) ?? [];
  return list.slice(list.indexOf(version) + 1).find(({ isRepeat, part }) => !isRepeat && !part.isLocal);
}

/** Whether the function around a reference can still be called once `next` is declared. */
function outlives(names: Names, part: Part, node: ts.Node, next: Version, escaped: Set<Version | undefined>): boolean {
  const encloses = ({ pos, end }: ts.Node): boolean => pos <= node.pos && node.end <= end;
  const owner = [...part.unit.declared.values()].find(({ nodes }) => nodes.some(encloses));
  const version = owner && names.versionFor(part, owner.name);
  const replacement = version && successor(names, version);
  const isCode = owner && isCodeOnly(owner);
  if (isCode) return !replacement || replacement.part.unit.id > next.part.unit.id || escaped.has(version);
  // A callback for an array's own method has had all its calls by the time that the method returns.
  const callback = ts.findAncestor(node, (ancestor) => ts.isFunctionLike(ancestor) && !isDeferred(ancestor.parent));
  const callee = callback && ts.isCallExpression(callback.parent) ? callback.parent.expression : undefined;
  return !(callee && ts.isPropertyAccessExpression(callee) && callee.name.text in Array.prototype);
}

function isCalled({ parent, pos }: ts.Identifier): boolean {
  const isCallee = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression.pos === pos;
  return isCallee || ts.isTypeNode(parent);
}

function importKey(declared: Declared | undefined): string | undefined {
  return declared && JSON.stringify([importOf(declared), declared.hasValue]);
}

function unusedName(name: string, taken: Set<string>): string {
  return taken.has(name) ? unusedName(`${name}_`, taken) : name;
}
