import ts from "typescript";
import { assignmentTo } from "../../cell/references.ts";
import { namesBoundBy } from "../../cell/scopes.ts";
import { walk } from "../../cell/syntax.ts";
import type { FrameVariable } from "../debug-map.ts";
import type { HookContext } from "../../emit/rewrite.ts";
import type { Owner } from "./sites.ts";

export interface Slot extends FrameVariable {
  index: number;
  /** Nothing assigns it, so storing it once is enough. */
  isStable: boolean;
  /** It may not be initialised yet, and then throws when it is read. */
  isUnsure: boolean;
}

/** Each variable in scope is listed for each site. */
const MAX_VISIBLE = 100;

interface Bound {
  name: ts.Identifier;
  declaration: ts.Node;
  isLexical: boolean;
}

/** The variables that one function's frame has room for. */
export class FrameVariables {
  readonly slots: Slot[] = [];
  readonly #owner: Owner;
  readonly #context: HookContext;
  readonly #byDeclaration = new Map<unknown, Slot>();
  readonly #bound = new Map<ts.Node, Map<string, Bound>>();

  constructor(owner: Owner, context: HookContext) {
    this.#owner = owner;
    this.#context = context;
  }

  /** Innermost first. Of the functions around it, only those that it names, since others would become slow to use. */
  visibleAt(site: ts.Node): Slot[] {
    const inner: Map<string, Bound>[] = [];
    const isHidden = (name: string): boolean => inner.some((names) => names.has(name));
    const found: Slot[] = [];
    const start = site.getStart();
    let isOuter = false;
    for (let scope = site.parent; !ts.isSourceFile(scope); scope = scope.parent) {
      const names = this.#boundBy(scope);
      for (const bound of names.values()) {
        if (found.length >= MAX_VISIBLE) break;
        if ((bound.isLexical && !isOuter && bound.declaration.end > start) || isHidden(bound.name.text)) continue;
        const slot = this.#slotFor(bound, scope, isOuter);
        if (slot) found.push(slot);
      }
      inner.push(names);
      isOuter ||= scope === this.#owner;
    }
    return [...this.#this(), ...found, ...this.#copiesAt(site, isHidden)].slice(0, MAX_VISIBLE);
  }

  /** The last declared comes first, so that of too many variables those nearest to a site are kept. */
  #boundBy(scope: ts.Node): Map<string, Bound> {
    const known = this.#bound.get(scope);
    if (known) return known;
    const names = new Map<string, Bound>();
    for (const name of namesBoundBy(scope)) {
      if (names.has(name.text) || !this.#isValue(name)) continue;
      const { parent } = name;
      const declaration = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
      const isLexical = (flagsOf(declaration) & ts.NodeFlags.BlockScoped) !== 0 || ts.isClassDeclaration(declaration);
      names.set(name.text, { name, declaration, isLexical });
    }
    const reversed = new Map([...names].reverse());
    this.#bound.set(scope, reversed);
    return reversed;
  }

  #isValue(name: ts.Identifier): boolean {
    const isType = ts.isInterfaceDeclaration(name.parent) || ts.isTypeAliasDeclaration(name.parent);
    return !isType && name.text !== "this" && !this.#context.isErased(name);
  }

  #slotFor({ name, declaration, isLexical }: Bound, scope: ts.Node, isOuter: boolean): Slot | undefined {
    // A function's or a class's own name, as seen from within.
    if (declaration === scope || (isOuter && !usesOf(this.#owner).named.has(name.text))) return undefined;
    const isConstant = (flagsOf(declaration) & ts.NodeFlags.Constant) !== 0;
    const isVar = !isLexical && ts.isVariableDeclaration(declaration);
    return this.#slot(name, {
      name: name.text,
      scope: isOuter ? "closure" : "local",
      isWritable: !isConstant,
      isStable: isConstant || (!isVar && !usesOf(scope).assigned.has(name.text)),
      isUnsure: isOuter || ts.isCaseBlock(scope),
    });
  }

  #this(): Slot[] {
    const owner = this.#owner;
    if (ts.isSourceFile(owner) || !(ts.isClassLike(owner.parent) || usesOf(owner).named.has("this"))) return [];
    // Before `super()` there is none.
    const isUnsure = ts.isConstructorDeclaration(owner) || ts.isArrowFunction(owner);
    const variable = { name: "this", scope: "local", isWritable: false, isStable: !isUnsure, isUnsure } as const;
    return [this.#slot("this", variable)];
  }

  /** A top-level loop works on copies of the notebook's variables. */
  #copiesAt(site: ts.Node, isHidden: (name: string) => boolean): Slot[] {
    if (!ts.isSourceFile(this.#owner)) return [];
    const loop = ts.findAncestor(site, ({ parent }) => ts.isSourceFile(parent)) ?? site;
    const names = [...this.#context.copies].filter(({ pos, end }) => loop.pos <= pos && end <= loop.end);
    return [...new Set(names.map(({ text }) => text))]
      .filter((name) => !isHidden(name))
      .map((name) => this.#slot(name, { name, scope: "notebook", isWritable: true, isStable: false, isUnsure: false }));
  }

  #slot(key: unknown, variable: Omit<Slot, "index">): Slot {
    let slot = this.#byDeclaration.get(key);
    if (!slot) {
      this.#byDeclaration.set(key, (slot = { ...variable, index: this.slots.length }));
      this.slots.push(slot);
    }
    return slot;
  }
}

function flagsOf(declaration: ts.Node): number {
  return ts.isVariableDeclaration(declaration) ? ts.getCombinedNodeFlags(declaration) : 0;
}

const uses = new WeakMap<ts.Node, { named: Set<string>; assigned: Set<string> }>();

/** The names that some code mentions and assigns. Scopes are ignored, so it may list too many but never too few. */
function usesOf(root: ts.Node): { named: Set<string>; assigned: Set<string> } {
  const known = uses.get(root);
  if (known) return known;
  const found = { named: new Set<string>(), assigned: new Set<string>() };
  walk(root, (node) => {
    if (node.kind === ts.SyntaxKind.ThisKeyword) found.named.add("this");
    if (!ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node)) return;
    found.named.add(node.text);
    if (assignmentTo(node)) found.assigned.add(node.text);
  });
  uses.set(root, found);
  return found;
}
