import ts from "typescript";
import { read, type Reading } from "../cell/analyse.ts";
import type { Declared, ImportSource } from "../cell/declarations.ts";
import { type Edited, Edits } from "../cell/edits.ts";
import { isEvaluated } from "../cell/references.ts";
import { tagDataImports } from "../cell/specifier-literals.ts";
import { parse, resultStatement } from "../cell/syntax.ts";
import type { Locate } from "../cell/source.ts";
import type { Link } from "../common/contract.ts";
import { GUARD, SUFFIX, RESULT_NAME, SCRIPT, SCRIPT_HEAD } from "../common/compiled-code.ts";
import { findClosedCalls } from "./closed-calls.ts";
import { addDefinitions } from "./definitions.ts";
import { mendEnums } from "./enums.ts";
import { addDetour, topLevelFunctions } from "./detours.ts";
import { addCheckpoints, addGuards } from "./guards.ts";
import { keptBy } from "./kept-variables.ts";
import { removeModuleSyntax } from "./module-syntax.ts";
import { redirect } from "./redirect.ts";
import { keepInRegisters } from "./registers.ts";
import { findSlowSteps } from "./slow-steps.ts";
import { splitLoop } from "./split-loop.ts";
import { closeGaps, isErased, moveSemicolons } from "./strip-types.ts";
import { findTightLoops } from "./tight-loops.ts";

/** How code relates to the notebook. A module, which has nothing to do with it, gives none of this. */
export interface Surroundings {
  /** What the code declares for later cells. */
  declared?: Map<string, Declared>;
  /** Names that it declares or imports, but which have no value. */
  types?: ReadonlySet<string>;
  /** Those of the declared names that earlier functions look for among the globals. */
  exposed?: string[];
  /** Where a name that the code does not declare comes from, if it is no global. */
  lookup?(name: string): "notebook" | "result" | ImportSource | undefined;
  /** Whether a name is a notebook's `let` or `var` that no function can see. */
  isPrivate?(name: string): boolean;
  /** Whether a name that the code does not declare is an earlier cell's import. */
  isImport?(name: string): boolean;
  /** The names that it only calls as methods of the notebook's own classes. */
  ownMethods?: ReadonlySet<string> | undefined;
  /** Whether the value of its last expression goes to the runtime. */
  keepsResult?: boolean;
  /** Whether a compiler made the code of TypeScript, and so may have made enums. */
  wasTypeScript?: boolean;
  /** Whether it runs with the imports of an earlier script, and so must not wait for its own. */
  isLinked?: boolean;
  /** Present while the debugger is on. */
  addHooks?(context: HookContext): Hooks;
}

export interface HookContext {
  tree: ts.SourceFile;
  edits: Edits;
  isErased(node: ts.Node): boolean;
  /** The top-level variables that stay the script's own. */
  ownNames: string[];
  /** The references that stand for a loop's copies of the notebook's variables. */
  copies: ReadonlySet<ts.Identifier>;
}

export interface Hooks {
  /** Statements for the two ends of the script. */
  head: string;
  tail: string;
  /** `locate` leads from the tree to what the person wrote. */
  describe(locate: Locate): unknown;
}

export interface Rewritten extends Edited {
  links: Link[];
  /** The length of our own code at the start, which stands for no place in the source. */
  headLength: number;
  hooks?: Hooks;
}

/** Node's types promise these to every file. */
const COMMONJS = new Set(["require", "__dirname", "__filename"]);

export function rewriteJavaScript(javascript: string, surroundings: Surroundings = {}): Rewritten {
  return rewrite(read(tagDataImports(parse(javascript, ts.ScriptKind.JS))), javascript, surroundings);
}

/**
 * Turns a module into one async function, by edits that lead back to its own places. `javascript` is the tree's text,
 * with any types blanked.
 */
export function rewrite(
  { tree, declares, references: all }: Reading,
  javascript: string,
  surroundings: Surroundings,
): Rewritten {
  const { declared = new Map<string, Declared>(), types = new Set(), exposed = [], lookup, isPrivate } = surroundings;
  const edits = new Edits(javascript.replace(/^#!/, "//"));
  const isOwn = (name: string): boolean => declares.has(name) && !types.has(name);
  const isImported = (name: string): boolean => isOwn(name) && declares.get(name)?.kind === "import";
  const statements = tree.statements.filter((statement) => !isErased(javascript, statement));
  const references = all
    .filter((reference) => isEvaluated(reference) && !isErased(javascript, reference.node))
    .map(({ node }) => node);
  // Code given to `eval` can name any variable, and is not ours to rewrite.
  const hasEval =
    lookup !== undefined && references.some(({ text, parent }) => text === "eval" && ts.isCallExpression(parent));

  closeGaps(tree, javascript, edits);
  moveSemicolons(tree, javascript, edits);
  // Outermost first, for the edits that go around the same node.
  addCheckpoints(statements, edits);
  const copies = keepInRegisters(statements, references, (name) => !hasEval && Boolean(isPrivate?.(name)), edits);
  const hooks = surroundings.addHooks?.({
    tree,
    edits,
    copies,
    isErased: (node) => isErased(javascript, node),
    ownNames: [...declares.values()]
      .filter(({ name, hasValue }) => hasValue && isOwn(name) && !isImported(name) && !declared.has(name))
      .map(({ name }) => name),
  });
  if (!hooks) for (const each of topLevelFunctions(statements)) if (declared.has(each.name)) addDetour(each, edits);
  const definitions = addDefinitions(statements, declared, edits, { staysLocal: hasEval });
  const last = surroundings.keepsResult ? resultStatement(tree)?.expression : undefined;
  if (last) edits.around(last, `${SCRIPT}.result = (`, ")");
  const { links, exports } = removeModuleSyntax(statements, edits, (name) => {
    if (!isOwn(name)) return undefined;
    return declared.has(name) ? "notebook" : "script";
  });
  const isImport = (name: string): boolean => isImported(name) || Boolean(surroundings.isImport?.(name));
  const slowSteps = findSlowSteps(tree, isImport, surroundings.ownMethods);
  // The debugger's hooks put calls into every loop, so nothing would be gained.
  const tightLoops = new Set(hooks ? [] : findTightLoops(tree, slowSteps));
  const globals = references.filter(({ text }) => !hasEval && !isOwn(text) && !lookup?.(text));
  const guardState = addGuards(tree, edits, { slowSteps, closedCalls: findClosedCalls(tree, globals), tightLoops });
  if (surroundings.wasTypeScript) mendEnums(tree, edits);

  const implied = new Map<string, ImportSource>();
  let usesResult = false;
  for (const reference of references.filter((reference) => !copies.has(reference))) {
    const name = reference.text;
    const source = isOwn(name) ? undefined : lookup?.(name);
    if (typeof source === "object") implied.set(name, source);
    if (source === "result") usesResult = true;
    else if (declared.has(name) || source === "notebook") {
      if (!definitions.isEarly(reference)) redirect(edits, reference, "", SUFFIX);
    } else if (source || isImported(name)) redirect(edits, reference, `${SCRIPT}.imports.`, "");
    else if (!isOwn(name) && COMMONJS.has(name)) redirect(edits, reference, `${SCRIPT}.`, "");
  }
  for (const loop of tightLoops) splitLoop(loop, edits);
  for (const [as, { specifier, imported }] of implied) {
    links.push({ specifier, names: [{ imported, as, into: "script" }] });
  }

  const getter = (local: string): string => (isImported(local) ? `${SCRIPT}.imports.${local}` : local);
  const prologue = [
    ...guardState,
    ...(hooks ? [hooks.head] : []),
    ...(usesResult ? [`const ${RESULT_NAME} = ${SCRIPT}.lastResult;`] : []),
    ...exports.map(({ local, name }) => `${SCRIPT}.export(${JSON.stringify(name)}, () => ${getter(local)});`),
    ...(links.length > 0 && !surroundings.isLinked ? [`await ${SCRIPT}.link(${JSON.stringify(links)});`] : []),
    ...(lookup || surroundings.isLinked
      ? []
      : [`${SCRIPT}.keep(${keptBy({ tree, declares, references: all }, exports, getter)});`]),
    ...definitions.hoisted,
    ...exposed.map((name) => `${SCRIPT}.expose("${name}");`),
  ].join(" ");
  const parameters = `${SCRIPT}, ${GUARD}`;
  const [head, tail] = hasEval
    ? [
        `(function (${parameters}) { with (${SCRIPT}.variables) return (async function () { "use strict"; ${prologue} `,
        "\n})() })",
      ]
    : [`${SCRIPT_HEAD}(async function (${parameters}) { ${prologue} `, "\n})"];
  return { links, hooks, headLength: head.length, ...edits.apply(head, (hooks?.tail ?? "") + tail) };
}
