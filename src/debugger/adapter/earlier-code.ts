import ts from "typescript";
import { classOf } from "../../cell/declarations.ts";
import { isCalledAtOnce } from "../../cell/references.ts";
import { holds } from "../../cell/syntax.ts";
import type { Version } from "../../state/model.ts";
import { pathOfCell } from "../cell-paths.ts";
import { isOwner } from "../hooks/sites.ts";
import type { AddHooks, DebugTarget } from "../target.ts";
import type { AgentLine } from "./agent-line.ts";
import { copyOf, isStateless } from "./copies.ts";

const BEFORE = "before the debugger was turned on";
const RERUN = "Run its cell again";

/** Reaches the functions that were made before the debugger was turned on, or says why it cannot. */
export class EarlierCode {
  readonly #target: DebugTarget;
  readonly #line: AgentLine;
  readonly #hooksFor: (path: string, className?: string) => AddHooks | undefined;
  /** The cells that have run, but not with hooks. */
  readonly #plainCells = new Set<string>();
  readonly #hookedCells = new Set<string>();
  /** What became of each declaration of theirs. A `held` one is only swapped once it has a breakpoint. */
  readonly #fates = new Map<Version, "swapped" | "held" | "partly" | "unreachable">();
  /** Modules that will have hooks once they are imported again. */
  readonly #awaited = new Set<string>();

  constructor(
    target: DebugTarget,
    line: AgentLine,
    hooksFor: (path: string, className?: string) => AddHooks | undefined,
  ) {
    this.#target = target;
    this.#line = line;
    this.#hooksFor = hooksFor;
  }

  /** When the debugger is turned on. Later cells wait for this in the runtime, so the caller need not. */
  async reachAll(): Promise<void> {
    this.#fates.clear();
    for (const { text } of this.#target.cellsRun()) this.#plainCells.add(pathOfCell(text));
    const swaps = this.#target.versions().map((version) => {
      if (!version.holdsCode || this.#hookedCells.has(pathOfCell(version.section.source.text))) return undefined;
      const isHeld = this.#target.isHeld(version.name);
      if (!isHeld || classOf(version.declared)) return this.#swap(version, isHeld);
      return void this.#fates.set(version, copyOf(version.declared) ? "held" : "unreachable");
    });
    const stateless = this.#target.modules().filter(({ path, text, hasHooks }) => !hasHooks && isStateless(path, text));
    await Promise.all(stateless.map(({ path }) => this.#target.recompile(path)));
    await Promise.all([...swaps, ...stateless.map(({ path }) => this.#line.order("reload", path).catch(() => {}))]);
  }

  noteRun(path: string, hasHooks: boolean): void {
    if (hasHooks) this.#hookedCells.add(path);
    else this.#hookedCells.delete(path);
  }

  isUnreachable(version: Version): boolean {
    return this.#fates.get(version) === "unreachable" || this.#fates.get(version) === "partly";
  }

  /** Why a breakpoint at this site may not pause. */
  async obstacleAt(path: string, site: ts.Node): Promise<string | undefined> {
    const module = this.#target.modules().find((each) => each.path === path);
    if (module && !module.hasHooks) {
      this.#awaited.add(path);
      await this.#target.recompile(path);
    }
    if (this.#awaited.has(path)) {
      return `${module?.label} was imported ${BEFORE}, and has values of its own. Import it again in a cell, which evaluates it anew.`;
    }
    const lasting = functionsAround(site).filter((each) => !isOnlyCalled(each));
    const outermost = lasting.at(-1);
    if (!outermost || !this.#plainCells.has(path)) return undefined;
    const version = this.#declarationOf(path, outermost);
    if (!version && this.#hookedCells.has(path)) return undefined;
    if (version && this.#fates.get(version) === "held") await this.#swap(version, true);

    const fate = version && this.#fates.get(version);
    if (!version || fate === "unreachable") {
      return `This function was made ${BEFORE}, and cannot be replaced. ${RERUN}.`;
    }
    const isPatched = ts.isMethodDeclaration(outermost) || ts.isAccessor(outermost);
    if (fate === "partly" && !isPatched) {
      return `'${version.name}' was stored elsewhere ${BEFORE}, and calls through that copy do not pause. ${RERUN}, and the one that stored it.`;
    }
    const isClosure = lasting.length > 1 || ts.isPropertyDeclaration(outermost.parent);
    return isClosure
      ? `Closures that were made ${BEFORE} do not pause, though new ones do. Run again the cell that made it.`
      : undefined;
  }

  noteImport(path: string): void {
    this.#awaited.delete(path);
  }

  /** The earlier declaration, still in force, that a function is or is a member of. */
  #declarationOf(path: string, outermost: ts.Node): Version | undefined {
    const holder = ts.findAncestor(
      outermost,
      (node) =>
        ts.isSourceFile(node.parent) || (ts.isVariableDeclaration(node) && ts.isSourceFile(node.parent.parent.parent)),
    );
    const name = holder && ts.getNameOfDeclaration(holder as ts.Declaration)?.getText();
    const inForce = this.#target.versions();
    return [...this.#fates.keys()].find(
      (version) =>
        version.name === name && inForce.includes(version) && pathOfCell(version.section.source.text) === path,
    );
  }

  async #swap(version: Version, isHeld: boolean): Promise<void> {
    const { name, declared, section } = version;
    const text = !this.#target.wasAssigned(name) && copyOf(declared);
    const addHooks = this.#hooksFor(pathOfCell(section.source.text), name);
    this.#fates.set(version, isHeld ? "partly" : "swapped");
    try {
      const script = text && addHooks && this.#target.compileCopy(version, text, addHooks);
      if (script && (await this.#line.order("swap", { name, script, patchesOnly: isHeld }))) return;
    } catch {
      // As for a class whose parent has been removed.
    }
    this.#fates.set(version, "unreachable");
  }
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
