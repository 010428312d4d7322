import ts from "typescript";
import type { Link } from "../common/contract.ts";
import { added, GUARD, MARK, RESULT_NAME, SCRIPT } from "../common/marks.ts";
import { type Declared, findDeclarations, type ImportSource } from "../cell/declarations.ts";
import { addDefinitions } from "./definitions.ts";
import { type Edited, Edits } from "../cell/edits.ts";
import { addCheckpoints, addGuards } from "./guards.ts";
import { removeModuleSyntax } from "./module-syntax.ts";
import { freeIdentifiers } from "../cell/scopes.ts";
import { keepInRegisters } from "./registers.ts";
import { parse } from "../cell/syntax.ts";

/** How code relates to the notebook. A module, which has nothing to do with it, gives none of this. */
export interface Surroundings {
  /** What the code declares for later cells. */
  declared?: Map<string, Declared>;
  /** Imported names that stand for types. */
  types?: ReadonlySet<string>;
  /** Those of the declared names that earlier functions look for among the globals. */
  exposed?: string[];
  /** Where a name that the code does not declare comes from, if it is no global. */
  lookup?(name: string): "notebook" | "result" | ImportSource | undefined;
  /** Whether a name is a notebook's `let` or `var` that no function can see. */
  isPrivate?(name: string): boolean;
}

export interface Rewritten extends Edited {
  links: Link[];
  /** The length of our own code at the start, which stands for no place in the source. */
  headLength: number;
}

/** Node's types promise these to every file. */
const COMMONJS = new Set(["require", "__dirname", "__filename"]);

/** Turns a JavaScript module into one async function, by insertions that leave its lines as they are. */
export function rewrite(source: string, surroundings: Surroundings = {}): Rewritten {
  const javascript = source.replace(/^#!/, "//");
  const {
    declared = new Map<string, Declared>(),
    types = [],
    exposed = [],
    lookup,
    isPrivate = () => false,
  } = surroundings;
  const file = parse(javascript, ts.ScriptKind.JS);
  const edits = new Edits(javascript);
  const own = findDeclarations(file);
  for (const name of types) own.delete(name);
  const references = freeIdentifiers(file);

  // Outermost first, so that edits at the same place nest.
  addCheckpoints(file, edits);
  const copies = keepInRegisters(file, references, isPrivate, edits);
  const definitions = addDefinitions(file, declared, edits);
  const guardState = addGuards(file, edits);
  const { links, exports } = removeModuleSyntax(file, edits, (name) => {
    if (!own.has(name)) return undefined;
    return declared.has(name) ? "notebook" : "script";
  });

  const implied = new Map<string, ImportSource>();
  let usesResult = false;
  for (const reference of references.filter((reference) => !copies.has(reference))) {
    const name = reference.text;
    const source = own.has(name) ? undefined : lookup?.(name);
    if (typeof source === "object") implied.set(name, source);
    if (source === "result") usesResult = true;
    else if (declared.get(name)?.hasValue || source === "notebook") {
      if (!definitions.isEarly(reference)) redirect(edits, reference, "", MARK);
    } else if (source || own.get(name)?.kind === "import") redirect(edits, reference, `${SCRIPT}.imports.`, "");
    else if (!own.has(name) && COMMONJS.has(name)) redirect(edits, reference, `${SCRIPT}.`, "");
  }
  for (const [as, { specifier, imported }] of implied) {
    links.push({ specifier, names: [{ imported, as, into: "script" }] });
  }

  const getter = (local: string): string => (own.get(local)?.kind === "import" ? `${SCRIPT}.imports.${local}` : local);
  const prologue = [
    ...guardState,
    ...(usesResult ? [`const ${RESULT_NAME} = ${SCRIPT}.lastResult;`] : []),
    ...exports.map(({ local, name }) => `${SCRIPT}.export(${JSON.stringify(name)}, () => ${getter(local)});`),
    ...(links.length > 0 ? [`await ${SCRIPT}.link(${JSON.stringify(links)});`] : []),
    ...definitions.hoisted,
    ...exposed.map((name) => `${SCRIPT}.expose("${name}");`),
  ];
  const head = `"use strict"; (async function (${SCRIPT}, ${GUARD}) { ${prologue.join(" ")} `;
  return { ...edits.apply(head, "\n})"), links, headLength: head.length };
}

function redirect(edits: Edits, reference: ts.Identifier, prefix: string, suffix: string): void {
  const { parent, text, end } = reference;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === reference) {
    return edits.after(end, added(`: ${prefix}${text}${suffix}`));
  }
  if (!prefix) return edits.after(end, suffix);
  // A function called as a property would get that object as its `this`.
  const isCalled =
    (ts.isCallExpression(parent) && parent.expression === reference) || ts.isTaggedTemplateExpression(parent);
  edits.before(reference.getStart(), added(isCalled ? `(0, ${prefix}` : prefix));
  if (isCalled) edits.after(end, added(")"));
}
