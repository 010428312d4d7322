import type ts from "typescript";
import { AmbientCells } from "./ambient-cells.ts";
import type { Extent, Library, LoadLibrary } from "./library.ts";
import { BASELINE_NODE } from "./node-types.ts";
import { DEFAULT_OPTIONS } from "./options.ts";
import { sleep } from "../common/deferred.ts";
import { ImportHub } from "./import-hub.ts";
import { createService, OutOfTime, type ParsedFiles, programOf } from "./language-service.ts";
import type { BoundCell } from "./bind.ts";
import { ifTooSlow, TooSlow, withinBudget } from "./budget.ts";
import { dependencies, settle } from "./settle.ts";
import { takeStandIns, TOO_SLOW, UncheckedCells } from "./unchecked.ts";
import { isOfAbsence, type Problem, typeProblems } from "./problems.ts";
import type { ModuleView } from "./type-resolution.ts";

/** A type checker never forgets a file that it has seen, so it is replaced after this much dead code. Typing makes more. */
const MAX_WASTE = 300;

/** How long an editor's checker reads files before it lets other work go first. */
const PARSING_MS = 60;

/** After a check that ran over its budget, how long a stop that was asked for meanwhile has to arrive. */
const WAIT_FOR_STOP_MS = 50;

const NO_FILES: ReadonlyMap<string, string> = new Map();

/** One program with its type checker. A new one is made when the imports change, or this one has too much `waste`. */
interface Generation {
  service: ts.LanguageService;
  roots: Set<BoundCell>;
  carriers: BoundCell[];
  /** Cells whose declared types this checker has worked out. */
  settled: WeakSet<BoundCell>;
  problems: WeakMap<BoundCell, Problem[]>;
  /** About how many of the cells that it has checked are no longer in force. */
  waste: number;
  /** The length of the modules whose types are inferred, such as a JSON file, which adds to each budget. */
  moduleSize: number;
}

/**
 * Answers questions about cells with one long-lived type checker. A cell that only mentions earlier cells is checked
 * as a guest of the current program, not as one of its files, so its cost does not grow with the notebook.
 * One that imports needs a new program.
 */
export class Checker {
  readonly unchecked = new UncheckedCells(() => this.#ambient.text);
  readonly #loadLibrary: LoadLibrary;
  #ambient = new AmbientCells();
  readonly #kept = new WeakSet<BoundCell>();
  #parsed: ParsedFiles = new Map();
  readonly #modules: ModuleView;
  #options: ts.CompilerOptions = DEFAULT_OPTIONS;
  #declarations: ReadonlyMap<string, string> = new Map();
  #extent: Extent = "language";
  #isDocumented = false;
  #generation: Generation | undefined;
  #guest: BoundCell | undefined;
  /** Not a closure in `#generationFor`, which would keep the generation before alive, and so all of them. */
  readonly #currentGuest = (): BoundCell | undefined => this.#guest;
  #hub: ImportHub | undefined;
  /** Checkers that have fewer declarations, for `passesWithFewerDeclarations`. */
  readonly #smallerCheckers = new Map<string, Checker>();

  constructor(loadLibrary: LoadLibrary, modules: ModuleView) {
    this.#loadLibrary = loadLibrary;
    this.#modules = modules;
  }

  /** Call when the options, or any file that cells import, have changed. */
  invalidate(options = this.#options): void {
    this.#options = options;
    this.#generation = undefined;
    for (const smaller of this.#smallerCheckers.values()) smaller.invalidate(options);
  }

  /** Throws `TooSlow` if the question runs over its budget. */
  async examine<T>(cell: BoundCell, question: (service: ts.LanguageService, file: ts.SourceFile) => T): Promise<T> {
    if (cell.mayNeedHost || this.#ambient.size + this.#declarations.size > 0) this.widen();
    const [extent, isDocumented] = [this.#extent, this.#isDocumented];
    const library = await this.#loadLibrary(extent, isDocumented);
    if (extent !== this.#extent || isDocumented !== this.#isDocumented) return this.examine(cell, question);
    let generation;
    try {
      generation = this.#generationFor(cell, library);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      return sleep(0).then(() => this.examine(cell, question));
    }
    const fetching = this.#modules.fetchMissing();
    if (fetching) {
      this.invalidate();
      return fetching.then(() => this.examine(cell, question));
    }
    const { service, settled, moduleSize } = generation;
    const types = programOf(service).getTypeChecker();
    let current = cell;
    try {
      // Oldest first. Left to itself, the checker would recurse down the whole notebook.
      for (current of dependencies(cell, settled).filter((each) => each !== cell)) {
        takeStandIns(current);
        settled.add(current);
        if (!this.unchecked.covers(current)) {
          withinBudget(current.text.length + moduleSize, () => settle(types, current));
        }
      }
      takeStandIns((current = this.#guest = cell));
      generation.waste++;
      return withinBudget(cell.text.length + moduleSize, () => question(service, cell.tree));
    } catch (error) {
      // A stack overflow or `TooSlow` leaves the type checker's work half done, so it cannot be used again.
      this.invalidate();
      if (!(error instanceof TooSlow)) throw error;
      await sleep(WAIT_FOR_STOP_MS);
      if (current === cell) throw error;
      this.unchecked.add(current);
      return this.examine(cell, question);
    }
  }

  /** A cell's type errors, by offsets into its tree. If finding them takes too long, it is left unchecked. */
  async problems(cell: BoundCell): Promise<Problem[]> {
    if (this.unchecked.covers(cell)) return [TOO_SLOW];
    const known = this.#generation?.problems.get(cell);
    if (known) return known;
    const check = (): Promise<Problem[] | undefined> => this.examine(cell, typeProblems).catch(ifTooSlow(undefined));
    let problems = await check();
    if (problems?.length && this.widen()) problems = await check();
    if (!problems) {
      this.unchecked.add(cell);
      return [TOO_SLOW];
    }
    this.#generation?.problems.set(cell, problems);
    return problems;
  }

  /**
   * Whether a cell's `problems` all come of declarations that it could have run without: the host's, which load late,
   * those of a newer Node, or a file that happens to lie beside the notebook.
   */
  async passesWithFewerDeclarations(cell: BoundCell, problems: Problem[]): Promise<boolean> {
    const { node } = await this.#loadLibrary("host", this.#isDocumented);
    const hasNewerNode = node && (node.major !== BASELINE_NODE || this.#modules.findNodeTypes());
    const libraries = new Map([["host", this.#loadLibrary]]);
    if (hasNewerNode) libraries.set("baseline", node.loadBaseline);
    if (!cell.mayNeedHost && this.#ambient.size === 0 && !problems.some(isOfAbsence)) {
      libraries.set("language", this.#loadLibrary);
    }

    for (const [name, load] of libraries) {
      const withFiles = name === "baseline" ? [this.#declarations] : [];
      const without = name === "host" && this.#declarations.size === 0 ? [] : [NO_FILES];
      for (const declarations of [...withFiles, ...without]) {
        const smaller = this.#smallerCheckers.get(name) ?? new Checker(load, this.#modules);
        this.#smallerCheckers.set(name, smaller);
        if (smaller.#parsed.size === 0 || smaller.#isDocumented !== this.#isDocumented) {
          smaller.#parsed = new Map(this.#parsed);
        }
        [smaller.#ambient, smaller.#options, smaller.#isDocumented] = [
          this.#ambient,
          this.#options,
          this.#isDocumented,
        ];
        [smaller.#extent, smaller.#hub] = name === "language" ? ["language", undefined] : ["host", this.#hub];
        smaller.declare(declarations);
        if (await smaller.#passesWithAllItNeeds(cell)) return true;
      }
    }
    return false;
  }

  /** An earlier cell that fails would give `any`, which lets everything pass. */
  async #passesWithAllItNeeds(cell: BoundCell): Promise<boolean> {
    for (const each of dependencies(cell).reverse()) {
      if (each.isUnchecked || each.borrowsFrom) continue;
      if ((await this.examine(each, typeProblems).catch(ifTooSlow([TOO_SLOW]))).length > 0) return false;
    }
    return true;
  }

  /** Notes that a cell's code ran. `isNew` says that it replaced nothing, so that it left no dead code behind. */
  keep(cell: BoundCell, isNew: boolean): void {
    this.#kept.add(cell);
    this.#ambient.keep(cell);
    if (this.#generation && isNew) this.#generation.waste--;
  }

  /**
   * Takes in the host's declarations, and says whether they were not in yet. Code that checks without them may run
   * with them too, unless it `mayNeedHost`. So they are only read once some code fails.
   */
  widen(): boolean {
    if (this.#extent === "host") return false;
    this.#extent = "host";
    this.invalidate();
    return true;
  }

  /** Reads files again with their documentation, which few questions need. */
  document(): void {
    if (this.#isDocumented) return;
    this.#isDocumented = true;
    if (!this.#hub) this.#parsed.clear();
    this.invalidate();
  }

  /** Does most of the work of `document` in another checker, so that this one can go on answering meanwhile. */
  async readDocumentation(): Promise<void> {
    const reader = new Checker(this.#loadLibrary, this.#modules);
    const hub = new ImportHub(["tsnb"], { directory: "/", options: this.#options });
    [reader.#parsed, reader.#isDocumented] = [new Map(this.#parsed), true];
    reader.useHub(hub);
    await reader.examine(hub.cell, () => {});
  }

  /**
   * For an editor's checker. From now on it also reads files a few at a time, so that a stop can come between, and
   * reads the documentation of the user's files and packages along with them.
   */
  useHub(hub: ImportHub): void {
    this.#hub = hub;
    this.invalidate(hub.cell.options);
  }

  /** Has these declaration files count for every cell. */
  declare(texts: ReadonlyMap<string, string>): void {
    if (texts === this.#declarations || texts.size + this.#declarations.size === 0) return;
    this.#declarations = texts;
    this.invalidate();
  }

  forgetAmbient(): void {
    this.#ambient.clear();
  }

  #generationFor(cell: BoundCell, library: Library): Generation {
    const current =
      this.#generation && this.#generation.waste < MAX_WASTE * (this.#hub ? 3 : 1) ? this.#generation : undefined;
    const rootsAmong = (settled?: WeakSet<BoundCell>, start = cell): BoundCell[] =>
      dependencies(start, settled).filter((each) => each.isRoot && !this.#hub?.adopts(each));

    if (current) {
      const unsettled = rootsAmong(current.settled);
      const fits = (needed: BoundCell[]): boolean => this.#ambient.areCarriers(current.carriers, cell, needed);
      if (unsettled.every((root) => current.roots.has(root)) && (fits(unsettled) || fits(rootsAmong()))) return current;
    }
    const carriers = this.#ambient.carriers(cell, rootsAmong());
    const carried = [...(current?.roots ?? [])].filter((root) => this.#kept.has(root) && !root.isAmbient);
    const roots = new Set([
      ...(this.#hub ? [this.#hub.cell] : []),
      ...carriers.flatMap((carrier) => [...rootsAmong(undefined, carrier), carrier]),
      ...carried.slice(-MAX_WASTE),
      ...rootsAmong(),
    ]);
    const setup = {
      library,
      options: this.#options,
      roots: [...roots],
      carriers,
      declarations: this.#declarations,
      parsed: this.#parsed,
      modules: this.#modules,
      isDocumented: this.#isDocumented,
      readsComments: this.#isDocumented || this.#hub !== undefined,
      hub: this.#hub?.cell.tree,
      parsingMs: this.#hub ? PARSING_MS : Infinity,
    };
    const service = createService({ ...setup, guest: this.#currentGuest });
    const moduleSize = programOf(service)
      .getSourceFiles()
      .filter((file) => !file.isDeclarationFile && this.#parsed.has(file.fileName))
      .reduce((sum, { text }) => sum + text.length, 0);
    return (this.#generation = {
      service,
      roots,
      carriers,
      settled: new WeakSet(),
      problems: new WeakMap(),
      waste: 0,
      moduleSize,
    });
  }
}
