import ts from "typescript";
import type { Extent, Library } from "./library.ts";
import { DEFAULT_OPTIONS } from "./options.ts";
import { createService, type ModuleView, type ParsedFiles, programOf } from "./language-service.ts";
import { bindingsOf, type Unit } from "./bind.ts";

/** A type checker never forgets a file that it has seen, so it is replaced after this much dead code. */
const MAX_WASTE = 300;

interface Generation {
  service: ts.LanguageService;
  roots: Set<Unit>;
  /** Units whose declared types this checker has worked out. */
  settled: WeakSet<Unit>;
  waste: number;
}

/**
 * Answers questions about units with one long-lived type checker. A unit that only mentions earlier cells is a guest
 * of the current program, so its cost does not grow with the notebook. One that imports needs a new program.
 */
export class Checker {
  readonly #loadLibrary: (extent: Extent) => Promise<Library>;
  readonly #ambient = new Map<string, Unit>();
  readonly #kept = new WeakSet<Unit>();
  readonly #parsed: ParsedFiles = new Map();
  readonly #modules: ModuleView;
  #options: ts.CompilerOptions = DEFAULT_OPTIONS;
  #extent: Extent = "language";
  #isDocumented = false;
  #generation: Generation | undefined;
  #guest: Unit | undefined;

  constructor(loadLibrary: (extent: Extent) => Promise<Library>, modules: ModuleView) {
    this.#loadLibrary = loadLibrary;
    this.#modules = modules;
  }

  /** Call when the options, or any file that cells import, have changed. */
  invalidate(options = this.#options): void {
    this.#options = options;
    this.#generation = undefined;
  }

  async examine<T>(unit: Unit, question: (service: ts.LanguageService, file: ts.SourceFile) => T): Promise<T> {
    if (unit.mayNeedHost || this.#ambient.size > 0) this.widen();
    const extent = this.#extent;
    const library = await this.#loadLibrary(extent);
    if (extent !== this.#extent) return this.examine(unit, question);
    const generation = this.#generationFor(unit, library);
    const fetching = this.#modules.fetchMissing();
    if (fetching) {
      this.invalidate();
      return fetching.then(() => this.examine(unit, question));
    }
    try {
      settle(unit, generation);
      generation.waste++;
      this.#guest = unit;
      return question(generation.service, unit.file);
    } catch (error) {
      // As after a stack overflow, which leaves its work half done.
      this.invalidate();
      throw error;
    }
  }

  /** Notes that a unit's code ran. `isNew` says that it replaced nothing, so that it left no dead code behind. */
  keep(unit: Unit, isNew: boolean): void {
    this.#kept.add(unit);
    for (const key of unit.ambientKeys) this.#ambient.set(key, unit);
    if (this.#generation && isNew) this.#generation.waste--;
  }

  /**
   * Takes in the host's declarations, and says whether they were not in yet. Code that checks without them checks the
   * same with them, unless it `mayNeedHost`. So they are only read once some code fails.
   */
  widen(): boolean {
    if (this.#extent === "host") return false;
    this.#extent = "host";
    this.invalidate();
    return true;
  }

  /** Reads all files again with their documentation, which nothing but inspection needs. */
  document(): void {
    if (this.#isDocumented) return;
    this.#isDocumented = true;
    this.#parsed.clear();
    this.invalidate();
  }

  forgetAmbient(): void {
    this.#ambient.clear();
  }

  #generationFor(unit: Unit, library: Library): Generation {
    const current = this.#generation && this.#generation.waste < MAX_WASTE ? this.#generation : undefined;
    const rootsAmong = (settled?: WeakSet<Unit>): Unit[] => dependencies(unit, settled).filter(({ isRoot }) => isRoot);
    const ambient = new Map(this.#ambient);
    for (const key of unit.ambientKeys) ambient.set(key, unit);
    const augmenting = new Set(ambient.values());

    if (current) {
      const hasAll = [...augmenting, ...rootsAmong(current.settled)].every((root) => current.roots.has(root));
      const isStray = (root: Unit): boolean => root.ambientKeys.length > 0 && !augmenting.has(root);
      if (hasAll && (![...current.roots].some(isStray) || rootsAmong().some(isStray))) return current;
    }
    const carried = [...(current?.roots ?? [])].filter((root) => this.#kept.has(root) && root.ambientKeys.length === 0);
    const roots = new Set([...augmenting, ...carried.slice(-MAX_WASTE), ...rootsAmong()]);
    const setup = {
      library,
      options: this.#options,
      roots: [...roots],
      parsed: this.#parsed,
      modules: this.#modules,
      isDocumented: this.#isDocumented,
    };
    const service = createService({ ...setup, guest: () => this.#guest });
    return (this.#generation = { service, roots, settled: new WeakSet(), waste: 0 });
  }
}

/** The unit and all that it rests on, each after what it needs. */
function dependencies(unit: Unit, skip?: WeakSet<Unit>): Unit[] {
  const found = new Set([unit]);
  for (const { used } of found) for (const { unit: needed } of used.values()) if (!skip?.has(needed)) found.add(needed);
  return [...found].sort((a, b) => a.id - b.id);
}

/** Infers earlier cells' types oldest first. Left to itself, the checker would recurse down the whole notebook. */
function settle(unit: Unit, { service, settled }: Generation): void {
  const checker = programOf(service).getTypeChecker();
  for (const earlier of dependencies(unit, settled).slice(0, -1)) {
    settled.add(earlier);
    for (const { symbol } of bindingsOf(earlier)) {
      if (symbol.flags & ts.SymbolFlags.Type) checker.getDeclaredTypeOfSymbol(symbol);
      if (symbol.flags & ts.SymbolFlags.Value) {
        for (const signature of checker.getTypeOfSymbol(symbol).getCallSignatures()) signature.getReturnType();
      }
    }
  }
}
