import ts from "typescript";
import { isCalledAtOnce } from "../../cell/references.ts";
import { holds } from "../../cell/syntax.ts";
import type { Script } from "../../common/contract.ts";
import { topLevelFunctions } from "../../emit/detours.ts";
import type { Section } from "../../state/model.ts";
import { pathOfCell } from "../cell-paths.ts";
import { isOwner } from "../hooks/sites.ts";
import type { CopyRequest } from "../orders.ts";
import type { AddHooks, DebugTarget, DeclaredFunction } from "../target.ts";
import { allowsCopies, canCopy, copyOf } from "./copies.ts";
import type { DebugSources } from "./debug-sources.ts";

const BEFORE = "before the debugger was turned on";

type HooksFor = (path: string, copyName: string) => AddHooks | undefined;

/** Reaches the functions that were made before the debugger was turned on, or says which cell to run again. */
export class EarlierCode {
  readonly #target: DebugTarget;
  readonly #sources: DebugSources;
  readonly #hooksFor: HooksFor;
  /** The cells whose last run had hooks. */
  readonly #hookedCells = new Set<string>();
  readonly #hookedSections = new WeakSet<Section>();
  /** For each cell, the unchanged classes that its last run did not evaluate, and that have no hooks for that cell. */
  readonly #keptClasses = new Map<string, string[]>();

  constructor(target: DebugTarget, sources: DebugSources, hooksFor: HooksFor) {
    this.#target = target;
    this.#sources = sources;
    this.#hooksFor = hooksFor;
  }

  noteRun(section: Section, hasHooks: boolean): void {
    const { source, role, unchanged } = section;
    const path = pathOfCell(source.text);
    if (hasHooks) this.#hookedSections.add(section);
    else this.#hookedSections.delete(section);
    const kept = unchanged.filter(
      ({ section: first }) => first.source.text !== source.text || !this.#hookedSections.has(first),
    );
    if (role === "memorized") {
      this.#keptClasses.set(
        path,
        kept.map(({ name }) => name),
      );
    }
    if (hasHooks) this.#hookedCells.add(path);
    else this.#hookedCells.delete(path);
  }

  /** The names of the top-level functions whose calls may have to go to a copy, given the sites with breakpoints. */
  watched(breakpoints: [path: string, sites: ts.Node[]][]): string[] {
    const withBreakpoints = breakpoints
      .filter(([path]) => !this.#hookedCells.has(path))
      .flatMap(([, sites]) => sites.flatMap((site) => nameAround(site) ?? []));
    const withStatements = this.#target.functions().filter(({ node }) => holds(node, ts.isDebuggerStatement));
    return [...new Set([...withBreakpoints, ...withStatements.map(({ name }) => name)])];
  }

  /** A script whose result is a copy with hooks of a function of another script. */
  copy({ script, name }: CopyRequest): Script | undefined {
    const source = this.#target.sourceOf(script);
    const original = this.#target.functions(name).find((each) => each.source === source);
    if (!original || !isReachable(original)) return undefined;
    const addHooks = this.#hooksFor(pathOfCell(original.source.text), name);
    try {
      return addHooks && original.compile(copyOf(original), addHooks);
    } catch {
      // The runtime is blocked, and must get some answer. It then calls the original.
      return undefined;
    }
  }

  /** Why a breakpoint at this site may not pause. */
  obstacleAt(path: string, site: ts.Node): string | undefined {
    const module = this.#target.modules().find((each) => each.path === path);
    if (module && !module.hasHooks) {
      const importer = this.#target.importerOf(path);
      const remedy = importer ? `Import it again by running ${importer}` : "Import it again in a cell";
      return `${module.label} was imported ${BEFORE}. ${remedy}, which evaluates it anew.`;
    }
    const cell = this.#sources.cellAt(path);
    const lasting = functionsAround(site).filter((each) => !isOnlyCalled(each));
    if (!cell || lasting.length === 0) return undefined;
    if (this.#hookedCells.has(path)) {
      return this.#keptClasses.get(path)?.includes(declarationAround(site) ?? "")
        ? `This class was unchanged, so an earlier run's is still in use. Run ${cell.label} again, and then the cells that made its instances.`
        : undefined;
    }

    const name = nameAround(site);
    const original = name && this.#target.functions(name).find(({ source }) => source.text === cell.text);
    if (!original || !isReachable(original)) {
      const instances = ts.findAncestor(site, ts.isClassLike) ? ", and then the cells that made its instances" : "";
      return `This function was made ${BEFORE}. Run ${cell.label} again${instances}.`;
    }
    return lasting.length > 1
      ? `Closures that were made before this breakpoint was set do not pause, though new ones do. Run again the cell that called '${name}'.`
      : undefined;
  }
}

function isReachable(original: DeclaredFunction): boolean {
  return canCopy(original) && allowsCopies(original.node.getSourceFile()) && !original.isBoundToScript;
}

/** The name of the top-level function that a site is in. */
function nameAround(site: ts.Node): string | undefined {
  const outermost = functionsAround(site).at(-1);
  return topLevelFunctions(site.getSourceFile().statements).find(({ node }) => node === outermost)?.name;
}

/** The name of the top-level class or variable that a site is in. */
function declarationAround(site: ts.Node): string | undefined {
  const statement = ts.findAncestor(site, ({ parent }) => ts.isSourceFile(parent)) as ts.Node;
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations[0]?.name.getText();
  return ts.isClassDeclaration(statement) ? statement.name?.text : undefined;
}

/** Innermost first. */
function functionsAround(site: ts.Node): ts.Node[] {
  const found = [];
  for (let node = site.parent; !ts.isSourceFile(node); node = node.parent) if (isOwner(node)) found.push(node);
  return found;
}

/** Whether a function is gone once the code around it has run: a callback of `map`, or a helper that is only called. */
function isOnlyCalled(node: ts.Node): boolean {
  if (isCalledAtOnce(node)) return true;
  const isNamed = ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node.parent);
  const name =
    isNamed && ts.getNameOfDeclaration((ts.isFunctionDeclaration(node) ? node : node.parent) as ts.Declaration);
  const around = ts.findAncestor(node.parent, ts.isFunctionLike);
  if (!name || !around) return false;
  const isKept = (use: ts.Node): boolean =>
    use !== name &&
    ts.isIdentifier(use) &&
    use.text === name.getText() &&
    !(ts.isCallExpression(use.parent) && use.parent.expression === use);
  return !holds(around, isKept);
}
