import ts from "typescript";
import { isJsx } from "../cell/jsx.ts";
import type { Cell } from "../cell/analyse.ts";
import { type Declared, importOf, type ImportSource, type Space } from "../cell/declarations.ts";
import type { Reference } from "../cell/references.ts";
import { holds } from "../cell/syntax.ts";

/** A cell whose names have been tied to declarations, its own or those of earlier cells. */
export interface BoundCell extends Cell {
  /** Rises with each cell that is bound, so all that a cell sees has a lower one. */
  id: number;
  bindings: Map<string, Binding>;
  /** The earlier declarations that it mentions, as they were when it was bound. */
  sees: Map<string, Meanings>;
  /** Whether it reaches other files, which only a root of the program can. */
  isRoot: boolean;
  hasJsx: boolean;
  /** Whether it could use the host's globals and still show no error without their declarations. */
  mayNeedHost: boolean;
  /** Whether it may add to the global scope or to other modules. */
  isAmbient: boolean;
  /** Whether its check ran over the budget. What it declares has no types then. */
  isUnchecked: boolean;
  /** The cell that a node of its tree really belongs to, as with the code that declares `_`. */
  borrowsFrom?: BoundCell;
}

/** A declaration's identity in the type system. It outlives the name, so old values keep their old types. */
export interface Binding extends Declared {
  cell: BoundCell;
  symbol: ts.Symbol;
  /** For a name that no cell declares, the import that it stands for. */
  implies?: ImportSource;
  /** For `_`, the cell whose result it is. */
  resultOf?: BoundCell;
  /** For a copy that was made to check a declaration again, the original. */
  revises?: Binding;
}

/** What one name stands for. */
export type Meanings = { [S in Space]?: Binding | undefined };

export interface Scope {
  lookup(name: string): Meanings;
  /** Names to bring in though the code does not mention them, as completion needs. */
  extra?: Iterable<string> | undefined;
}

export const EMPTY_SCOPE: Scope = { lookup: () => ({}) };

/**
 * The compiler's internals that we rely on. They spare us a new checker for each cell, which would cost more than the
 * check itself. `test/unit/checker.test.ts` holds them to what the public language service says.
 */
type BoundTree = ts.SourceFile & {
  locals: ts.SymbolTable;
  symbol: { exports: ts.SymbolTable };
  identifiers: Map<string, string>;
};
export const { bindSourceFile } = ts as unknown as {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
};

/** Ways to use the host's globals that pass without their declarations. */
const HIDES_HOST = /globalThis|@ts-|\bconsole\b(?!\.\w+\()/;

let lastId = 0;

/** Binds a cell's tree, which can only be done once, and puts the symbols of earlier cells straight into its scope. */
export function bind(analysed: Cell, scope: Scope): BoundCell {
  const { options, text } = analysed;
  const tree = analysed.tree as BoundTree;
  const hasAmbient = tree.statements.some(isAmbient);
  const hasJsx = Boolean(options.jsx) && holds(tree, isJsx);
  const hasReferences = tree.referencedFiles.length + tree.typeReferenceDirectives.length > 0;
  const isRoot = hasAmbient || hasJsx || hasReferences || holds(tree, isImport);
  if (!isRoot) Object.assign(tree, { imports: [], moduleAugmentations: [], ambientModuleNames: [] });
  bindSourceFile(tree, options);

  const mayNeedHost = isRoot || HIDES_HOST.test(text);
  // The spread comes last: Node 20 makes a new hidden class for each object that adds members after a leading one.
  const cell: BoundCell = {
    id: ++lastId,
    bindings: new Map(),
    sees: new Map(),
    isRoot,
    hasJsx,
    mayNeedHost,
    isAmbient: hasAmbient,
    isUnchecked: false,
    ...analysed,
  };
  for (const declared of analysed.declares.values()) {
    const local: (ts.Symbol & { exportSymbol?: ts.Symbol }) | undefined = tree.locals.get(keyOf(declared.name));
    if (local) cell.bindings.set(declared.name, { cell, symbol: local.exportSymbol ?? local, ...declared });
  }
  const referenced = new Set(cell.references.map(({ name }) => name));
  for (const name of new Set([...tree.identifiers.keys(), ...jsxFactoriesOf(cell), ...(scope.extra ?? [])])) {
    const own = cell.bindings.get(name);
    if (!own) bringIn(cell, name, scope.lookup(name));
    else if (referenced.has(name)) bringIn(cell, name, leftBy(own, scope.lookup(name)), own);
  }
  return cell;
}

/** The names that a cell's JSX uses without saying so. */
export function jsxFactoriesOf({ hasJsx, options }: BoundCell): string[] {
  const factories = hasJsx ? [options.jsxFactory ?? "React", options.jsxFragmentFactory ?? "React"] : [];
  return factories.map((factory) => factory.replace(/\..*/, ""));
}

/** What a name goes on meaning beside a cell's own declaration of it. */
function leftBy(own: Binding, outer: Meanings): Meanings {
  const isOpen = own.kind === "import" && own.hasValue;
  const left = (space: Space): Binding | undefined => {
    const earlier = outer[space];
    // An import may turn out to take either space, unless the earlier declaration is the same import.
    if (isOpen) return earlier && importOf(earlier)?.specifier !== importOf(own)?.specifier ? earlier : undefined;
    return own.spaces.includes(space) ? undefined : earlier;
  };
  return { value: left("value"), type: left("type") };
}

/**
 * A scope holds one symbol for each name. But the checker looks in a module's exports when its locals have nothing
 * that fits, so a second symbol can go there. One that could stand for either, as a class can, must come last.
 */
function bringIn(cell: BoundCell, name: string, meanings: Meanings, own?: Binding): void {
  const { value, type } = meanings;
  if (!value && !type) return;
  cell.sees.set(name, meanings);
  cell.mayNeedHost ||= Boolean(value?.cell.mayNeedHost || type?.cell.mayNeedHost);
  const inOrder = value?.spaces.includes("type") ? [own, type, value] : [own, value, type];
  const [first, second] = new Set(inOrder.flatMap((binding) => binding?.symbol ?? []));
  const tree = cell.tree as BoundTree;
  if (first) tree.locals.set(keyOf(name), first);
  if (second) tree.symbol.exports.set(keyOf(name), second);
}

/** For when the declarations that a name stands for have got other symbols. */
export function bringInAgain(cell: BoundCell, name: string): void {
  bringIn(cell, name, cell.sees.get(name) ?? {}, cell.bindings.get(name));
}

function keyOf(name: string): ts.__String {
  return ts.escapeLeadingUnderscores(name);
}

export function meaningsOf(binding: Binding, outer: Meanings = {}): Meanings {
  const inSpace = (space: Space): Binding | undefined => (binding.spaces.includes(space) ? binding : outer[space]);
  return { value: inSpace("value"), type: inSpace("type") };
}

/** What a name means within a cell. */
export function meaningsIn(cell: BoundCell, name: string): Meanings {
  const [own, outer = {}] = [cell.bindings.get(name), cell.sees.get(name)];
  return own ? meaningsOf(own, outer) : outer;
}

/** The declaration that a reference stands for, unless that is a global. */
export function bindingFor(cell: BoundCell, { name, space }: Pick<Reference, "name" | "space">): Binding | undefined {
  const { value, type } = meaningsIn(cell, name);
  if (space === "namespace") return type && type.kind !== "type" && type.kind !== "interface" ? type : (value ?? type);
  // `import type` can name a value, for the sake of `typeof`.
  return space === "type" ? type : (value ?? (type?.kind === "import" ? type : undefined));
}

/** A scope in which a cell's declarations hide those of `outer`. */
export function scopeAfter({ bindings }: BoundCell, outer: Scope): Scope {
  return {
    lookup(name) {
      const own = bindings.get(name);
      return own ? meaningsOf(own, outer.lookup(name)) : outer.lookup(name);
    },
    extra: outer.extra && [...outer.extra, ...bindings.keys()],
  };
}

export function isKnown(scope: Scope, name: string): boolean {
  const { value, type } = scope.lookup(name);
  return value !== undefined || type !== undefined;
}

function isImport(node: ts.Node): boolean {
  return (
    node.kind === ts.SyntaxKind.ImportKeyword ||
    ts.isImportDeclaration(node) ||
    ts.isImportTypeNode(node) ||
    ts.isExternalModuleReference(node) ||
    (ts.isExportDeclaration(node) && node.moduleSpecifier !== undefined)
  );
}

/** `declare global` or `declare module "name"`. */
export function isAugmentation(statement: ts.Statement): boolean {
  if (!ts.isModuleDeclaration(statement)) return false;
  return !ts.isIdentifier(statement.name) || (statement.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
}

export function isAmbient(statement: ts.Statement): boolean {
  return isAugmentation(statement) || (ts.isImportDeclaration(statement) && !statement.importClause);
}
