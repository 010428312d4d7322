import ts from "typescript";
import { type Declared, findDeclarations, type ImportSource } from "../cell/declarations.ts";
import { scriptKind } from "../cell/leniency.ts";
import { holds, walk } from "../cell/syntax.ts";

/** A piece of cell code, bound to the declarations of earlier cells. */
export interface Unit {
  /** Rises with each unit made. */
  id: number;
  file: ts.SourceFile;
  declared: Map<string, Declared>;
  /** The earlier declarations that it mentions, as they were when it was made. */
  used: Map<string, Binding>;
  /** Whether it reaches other files, which only a root of the program can. */
  isRoot: boolean;
  hasJsx: boolean;
  /** Whether it could use the host's globals and still show no error without their declarations. */
  mayNeedHost: boolean;
  /** What it adds to the global scope or to other modules. A later unit with the same key replaces it. */
  ambientKeys: string[];
}

/** A declaration's identity in the type system. It outlives the name, so old values keep their old types. */
export interface Binding extends Declared {
  unit: Unit;
  symbol: ts.Symbol;
  /** For a name that no cell declares, the import that it stands for. */
  implies?: ImportSource;
}

export interface Scope {
  lookup(name: string): Binding | undefined;
  /** Names to bring in though the code does not mention them, as completion needs. */
  extra?: Iterable<string>;
}

/**
 * The compiler's internals that we rely on. They spare us a new checker for each cell, which would cost more than the
 * check itself. `test/unit/checker.test.ts` holds them to what the public language service says.
 */
type BoundFile = ts.SourceFile & {
  locals: ts.SymbolTable;
  identifiers: Map<string, string>;
};
const { bindSourceFile } = ts as unknown as { bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void };

/** Ways to use the host's globals that pass without their declarations. */
const HIDES_HOST = /globalThis|@ts-|\bconsole\b(?!\.\w+\()/;

let lastId = 0;

export function createUnit(code: string, directory: string, options: ts.CompilerOptions, scope: Scope): Unit {
  const id = ++lastId;
  const file = parseCell(code, `${directory.replace(/\/$/, "")}/tsnb-cell-${id}`, options);
  const ambientKeys = file.statements.flatMap(ambientKeysOf);
  const hasJsx =
    Boolean(options.jsx) && holds(file, (node) => ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node));
  const hasReferences = file.referencedFiles.length + file.typeReferenceDirectives.length > 0;
  const isRoot = ambientKeys.length > 0 || hasJsx || hasReferences || holds(file, isImport);
  if (!isRoot) Object.assign(file, { imports: [], moduleAugmentations: [], ambientModuleNames: [] });
  bindSourceFile(file, options);

  const declared = findDeclarations(file);
  const used = new Map<string, Binding>();
  const jsxFactories = hasJsx ? [options.jsxFactory ?? "React", options.jsxFragmentFactory ?? "React"] : [];
  const implied = jsxFactories.map((factory) => factory.replace(/\..*/, ""));
  for (const name of [...file.identifiers.keys(), ...implied, ...(scope.extra ?? [])]) {
    const binding = declared.has(name) ? undefined : scope.lookup(name);
    if (!binding) continue;
    file.locals.set(ts.escapeLeadingUnderscores(name), binding.symbol);
    used.set(name, binding);
  }
  const mayNeedHost = isRoot || HIDES_HOST.test(code) || [...used.values()].some(({ unit }) => unit.mayNeedHost);
  return { id, file, declared, used, isRoot, hasJsx, mayNeedHost, ambientKeys };
}

/** What a unit declares. */
export function bindingsOf(unit: Unit): Binding[] {
  return [...unit.declared.values()].flatMap((declared) => {
    const key = ts.escapeLeadingUnderscores(declared.name);
    const local: (ts.Symbol & { exportSymbol?: ts.Symbol }) | undefined = (unit.file as BoundFile).locals.get(key);
    return local ? [{ ...declared, unit, symbol: local.exportSymbol ?? local }] : [];
  });
}

/** A scope in which some units' declarations hide those of `outer`. */
export function scopeAfter(units: Unit[], outer: Scope): Scope {
  const inner = new Map(units.flatMap(bindingsOf).map((binding) => [binding.name, binding]));
  return {
    lookup: (name) => inner.get(name) ?? outer.lookup(name),
    extra: outer.extra && [...outer.extra, ...inner.keys()],
  };
}

function parseCell(code: string, stem: string, options: ts.CompilerOptions): BoundFile {
  const path = `${stem}.${options.jsx ? "tsx" : "ts"}`;
  const parsing: ts.CreateSourceFileOptions = {
    languageVersion: ts.ScriptTarget.Latest,
    setExternalModuleIndicator: (file) => Object.assign(file, { externalModuleIndicator: true }),
  };
  const snapshot = ts.ScriptSnapshot.fromString(code);
  const file = ts.createLanguageServiceSourceFile(path, snapshot, parsing, "", true, scriptKind(options));
  return Object.assign(file, { path, resolvedPath: path, originalFileName: path }) as ts.SourceFile as BoundFile;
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

function ambientKeysOf(statement: ts.Statement): string[] {
  if (ts.isImportDeclaration(statement) && !statement.importClause) return [statement.moduleSpecifier.getText()];
  if (!ts.isModuleDeclaration(statement)) return [];
  if (ts.isIdentifier(statement.name) && !(statement.flags & ts.NodeFlags.GlobalAugmentation)) return [];
  const names: string[] = [];
  walk(statement, (node) => {
    const { name } = node as ts.NamedDeclaration;
    if (name) names.push(name.getText());
    return !ts.isTypeNode(node) && !ts.isParameter(node);
  });
  return [names.join(" ")];
}
