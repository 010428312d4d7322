import ts from "typescript";
import { type Reading, referencesIn } from "../cell/analyse.ts";
import { type Declared, functionValue, importOf, isCodeOnly, isMutable } from "../cell/declarations.ts";
import type { Reference } from "../cell/references.ts";
import { bare, boundNames, isPrimitiveLiteral, resultStatement, walk } from "../cell/syntax.ts";
import type { Key } from "./keys.ts";
import type { Reader, Write } from "./ledger.ts";

export interface OutlinedName {
  declared: Declared;
  /** The names that its functions use, whenever they are called. */
  uses: Key[];
  /** The names that working out its value reads, and the others of its pattern, as in `[get, set] = signal(0)`. */
  madeWith: string[];
  basis: Write["basis"];
}

/** What a cell's code takes from other cells and leaves for them, as far as its text alone tells. */
export interface Outline extends Reader {
  names: OutlinedName[];
  /** The names that any function in it uses. */
  uses: Key[];
  /** The variables that it gives a new value whatever they had, as in `mode = "fast"`. */
  overwrites: string[];
  /** The names behind what it declares globally or assigns to, such as `process` for `process.env.MODE = "fast"`. */
  globals: string[];
  hasResult: boolean;
}

/** Only the first of a cell's `sections` leaves its declarations to other cells, and only if it `isMemorized`. */
export function outline(sections: Reading[], isMemorized: boolean): Outline {
  const ownerOf = ({ name, space }: Reference, from: Reading): Reading | undefined =>
    sections.slice(0, sections.indexOf(from) + 1).findLast(({ declares }) => {
      const spaces = declares.get(name)?.spaces;
      return space === "namespace" ? spaces : spaces?.includes(space);
    });
  const all = sections.flatMap((section) => section.references.map((reference) => [reference, section] as const));
  const outer = all.filter((entry) => !ownerOf(...entry)).map(([reference]) => reference);

  // A function that the cell only declares reads nothing yet.
  const atRun = new Map(all.filter(([{ timing }]) => timing !== "later"));
  const entered = new Set<Declared>();
  for (const [reference, section] of atRun) {
    const owner = reference.reads ? ownerOf(reference, section) : undefined;
    const declared = owner?.declares.get(reference.name);
    if (!owner || !declared || entered.has(declared)) continue;
    entered.add(declared);
    for (const inner of referencesIn(owner, declared)) atRun.set(inner, owner);
  }
  const evaluated = outer.filter((reference) => atRun.has(reference));
  const overwrites = findOverwrites(evaluated);
  const reads = keysOf(evaluated.filter(({ name }) => !overwrites.includes(name)));

  const [first] = isMemorized ? sections : [];
  const names = [...(first?.declares.values() ?? [])].map((declared): OutlinedName => {
    const references = referencesIn(first as Reading, declared);
    const uses = keysOf(references.filter(({ timing }) => timing !== "now"));
    const read = references.filter(({ reads, timing }) => reads && timing !== "later").map(({ name }) => name);
    const bound = declared.nodes.filter(ts.isVariableDeclaration).flatMap(({ name }) => boundNames(name));
    return {
      declared,
      uses,
      madeWith: [...read, ...bound.map(({ text }) => text)],
      basis: basisOf(declared, first as Reading),
    };
  });
  const firstRead = evaluated.reduce((least, { node, reads }) => (reads ? Math.min(least, node.pos) : least), Infinity);
  const isAhead = ({ declared }: OutlinedName): boolean =>
    declared.hasValue && (declared.kind === "function" || declared.nodes.every(({ end }) => end <= firstRead));
  const last = sections.at(-1) && resultStatement((sections.at(-1) as Reading).tree);
  const read = new Set(reads);
  return {
    reads,
    mentions: keysOf(outer).filter((key) => !read.has(key)),
    own: new Map(names.filter(isAhead).map(({ declared, uses }) => [`value ${declared.name}`, uses])),
    names,
    uses: keysOf(all.flatMap(([reference]) => (reference.timing === "now" ? [] : [reference]))),
    overwrites,
    globals: [...new Set(sections.flatMap(({ tree }) => tree.statements.flatMap(globalsSetBy)))],
    hasResult: last !== undefined && !/^(?:void\b|console\.|display\()/.test(last.getText()),
  };
}

function keysOf(references: Reference[]): Key[] {
  const keys = references.flatMap(({ name, space, reads, assigns }): Key[] => {
    if (space === "type") return [`type ${name}`];
    // `z.infer<T>` and `typeof z` may name either, after `import type`.
    return reads || assigns ? [`value ${name}`] : [`value ${name}`, `type ${name}`];
  });
  return [...new Set(keys)];
}

function findOverwrites(references: Reference[]): string[] {
  const isStatement = ({ node, holder }: Reference): boolean =>
    ts.isExpressionStatement(holder) && ts.isBinaryExpression(holder.expression) && holder.expression.left === node;
  const read = new Set(references.filter(({ reads }) => reads).map(({ name }) => name));
  const overwriting = references.filter((each) => each.assigns && isStatement(each) && !read.has(each.name));
  return [...new Set(overwriting.map(({ name }) => name))];
}

/** The text that a declaration's meaning comes of, with that of the cell's own types which it names. */
function basisOf(start: Declared, reading: Reading): Write["basis"] {
  const parts = new Set([start]);
  const outer: Reference[] = [];
  for (const declared of parts) {
    if (!standsAlone(declared, reading)) return undefined;
    for (const reference of referencesIn(reading, declared).filter(({ timing }) => timing !== "later")) {
      if (reference.reads || reference.assigns) return undefined;
      const own = reading.declares.get(reference.name);
      if (own) parts.add(own);
      outer.push(reference);
    }
    // Thousands of types that all name one another would each have the whole cell as their basis.
    if (parts.size > 20) return undefined;
  }
  const textOf = (declared: Declared): string =>
    `${declared.kind} ${JSON.stringify(importOf(declared)) ?? ""} ${declared.nodes.map((node) => node.getText()).join()}`;
  const isOuter = ({ name, space }: Reference): boolean =>
    !reading.declares.get(name)?.spaces.includes(space === "namespace" ? "value" : space);
  return { text: [...parts].map(textOf).join("\n"), reads: keysOf(outer.filter(isOuter)) };
}

function standsAlone(declared: Declared, { references }: Reading): boolean {
  const { name, kind, hasValue, nodes, additions } = declared;
  // After `import rows from "./rows.csv"; rows.pop()`, the value depends on more than the import's text.
  const isUsedHere = (): boolean =>
    references.some((each) => each.name === name && each.reads && each.timing !== "later");
  if (kind === "import") return !/^[./]/.test(importOf(declared)?.specifier ?? "") || !isUsedHere();
  if (!hasValue) return true;
  const value = nodes.find(ts.isVariableDeclaration)?.initializer;
  if (value && isPrimitiveLiteral(bare(value))) return kind === "const";
  const isFunction = kind === "function" || (!isMutable(declared) && ts.isFunctionLike(functionValue(declared)));
  return isFunction && isCodeOnly(declared) && additions.length === 0;
}

function globalsSetBy(statement: ts.Statement): string[] {
  const names: string[] = [];
  if (ts.isModuleDeclaration(statement) && statement.flags & ts.NodeFlags.GlobalAugmentation) {
    walk(statement, (node) => {
      if ((ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node)) && node.name) {
        names.push(node.name.getText());
      }
    });
  }
  const expression = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!expression || !ts.isBinaryExpression(expression)) return names;
  if (expression.operatorToken.kind < ts.SyntaxKind.FirstAssignment) return names;
  let [target, member] = [bare(expression.left), ""];
  while (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
    [target, member] = [bare(target.expression), ts.isPropertyAccessExpression(target) ? target.name.text : ""];
  }
  if (!ts.isIdentifier(target)) return names;
  return target.text === "globalThis" && member ? [target.text, member] : [target.text];
}
