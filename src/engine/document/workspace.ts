import type ts from "typescript";
import type { BoundCell } from "../../checker/bind.ts";
import { Checker } from "../../checker/checker.ts";
import { DeclarationFiles, isDeclarationFile } from "../../checker/declaration-files.ts";
import { notGlobal } from "../../checker/globals.ts";
import { ImportHub } from "../../checker/import-hub.ts";
import { type Sources, withSources } from "../../common/files.ts";
import { Resolver } from "../../modules/resolver.ts";
import { isPath } from "../../modules/specifiers.ts";
import { TypeView } from "../../modules/view.ts";
import { WatchedFiles } from "../../modules/watched.ts";
import { ImplicitImports } from "../compiler/implicit-imports.ts";
import type { Parts } from "../notebook.ts";
import type { LaidCell } from "./lay-out.ts";
import { bytesIn, isSameWritten, NOTHING_WRITTEN, withWritten, type Written } from "./written-files.ts";

/** Looking for new declaration files lists folders, which is too much for each key. */
const SEARCH_MS = 5000;

/** All that a cell's types depend on besides the names that it uses. Cells with one stage share a program. */
export interface Stage {
  options: ts.CompilerOptions;
  written: Written;
  /** The cells above whose `declare global` and `declare module` count for it. */
  ambient: BoundCell[];
}

export function isSameStage(a: Stage, b: Stage): boolean {
  const hasSameAmbient = a.ambient.length === b.ambient.length && a.ambient.every((cell, at) => cell === b.ambient[at]);
  return a.options === b.options && hasSameAmbient && isSameWritten(a.written, b.written);
}

/**
 * The compiler as the document has it. It is apart from the one that runs cells, so that what is only typed, such as a
 * `declare global`, never shows in a run, and a run never waits for documentation to be parsed.
 */
export class Workspace {
  readonly checker: Checker;
  readonly pageChecker: Checker;
  readonly implicit: ImplicitImports;
  /** The packages that the notebook imports and has. */
  packages = new Set<string>();
  /** Those that running it would fetch. */
  uninstalled = new Set<string>();
  readonly #sources: Sources;
  readonly #resolver: Resolver;
  readonly #view: TypeView;
  readonly #watched: WatchedFiles;
  readonly #declarations: DeclarationFiles;
  #searchedAt = -Infinity;
  readonly #globals = new Map<string, boolean>();
  #signature = "";
  #imports = { specifiers: ["tsnb"], directory: "/" };
  #stage: Stage | undefined;
  #hub: ImportHub | undefined;
  #documentation: Promise<void> | undefined;

  constructor({ platform, compiler }: Parts<"platform" | "compiler">) {
    const written = (): Written => this.#stage?.written ?? NOTHING_WRITTEN;
    const own = { ...platform, sources: withWritten(platform.sources, written) };
    this.#sources = platform.sources;
    this.#resolver = new Resolver(own);
    this.#watched = new WatchedFiles(platform.sources);
    this.#declarations = new DeclarationFiles(platform.sources, platform.directory);
    const files = {
      read: (path: string) => bytesIn(written(), path) ?? this.#watched.read(path),
      open: (path: string) => bytesIn(written(), path) ?? this.#watched.open(path),
    };
    this.#view = new TypeView(own, files, this.#resolver, compiler.modules.data.files);
    this.checker = new Checker(compiler.libraries.kernel, this.#view);
    this.pageChecker = new Checker(compiler.libraries.page, this.#view);
    for (const checker of [this.checker, this.pageChecker]) checker.widen();
    this.implicit = new ImplicitImports(platform, this.checker);
  }

  /** Takes in what the notebook imports, and edits to files. Says whether any of that has changed. */
  async update(cells: LaidCell[]): Promise<boolean> {
    const directory = cells[0]?.surroundings.directory ?? "/";
    const specifiers = [...new Set(cells.flatMap(({ sketch }) => sketch.specifiers))].sort();
    const edited = await this.#watched.refresh();
    const found = await withSources(this.#sources, () => this.#locateOnDisk(specifiers, directory, cells.at(-1)));
    const nodeTypes = this.#view.findNodeTypes();
    const signature = JSON.stringify([directory, specifiers, found, nodeTypes?.folder, nodeTypes?.manifest.version]);
    const search = performance.now() - this.#searchedAt > SEARCH_MS || signature !== this.#signature;
    if (search) this.#searchedAt = performance.now();
    const isRedeclared = await this.#declarations.refresh({ search });
    if (signature === this.#signature && edited.length === 0 && !isRedeclared) return false;

    if (edited.length > 0 || isRedeclared) {
      for (const { unchecked } of [this.checker, this.pageChecker]) unchecked.forget();
    }
    this.#signature = signature;
    this.uninstalled = new Set(specifiers.filter((_, index) => found[index] === "uninstalled"));
    this.packages = new Set(
      specifiers.filter((specifier, index) => !isPath(specifier) && found[index]?.includes("/node_modules/")),
    );
    this.#imports = { specifiers: ["tsnb", ...specifiers], directory };
    this.#stage = undefined;
    this.implicit.reset();
    return true;
  }

  /** Has the checkers answer as for a cell with this stage. */
  enter(stage: Stage): void {
    const last = this.#stage;
    if (last && isSameStage(last, stage)) return;
    this.#stage = stage;
    this.#globals.clear();
    this.checker.forgetAmbient();
    for (const cell of stage.ambient) this.checker.keep(cell, false);
    if (last?.options === stage.options && isSameWritten(last.written, stage.written)) return;

    const { specifiers, directory } = this.#imports;
    this.#resolver.aliases = stage.options;
    this.#hub = new ImportHub(specifiers, { directory, options: stage.options });
    const declarations = new Map([
      ...this.#declarations.texts,
      ...[...stage.written].filter(([path]) => isDeclarationFile(path)),
    ]);
    for (const checker of [this.checker, this.pageChecker]) {
      checker.useHub(this.#hub);
      checker.declare(declarations);
    }
  }

  /** Gets ready for `document`, and holds up no question. What fails here fails again for one that needs it. */
  readDocumentation(): Promise<void> {
    return (this.#documentation ??= this.checker.readDocumentation().catch(() => {}));
  }

  /** From now on, answers have the library's documentation. The first completion does not wait for that. */
  document(): void {
    for (const checker of [this.checker, this.pageChecker]) checker.document();
  }

  /** Does some work in a stage, and comes back to the present one. */
  async within<T>(stage: Stage, work: () => Promise<T>): Promise<T> {
    const present = this.#stage;
    this.enter(stage);
    return work().finally(() => present && this.enter(present));
  }

  /** Whether all of these are globals in the present stage. */
  async areGlobals(names: string[]): Promise<boolean> {
    const unknown = names.filter((name) => !this.#globals.has(name));
    if (unknown.length > 0 && this.#hub) {
      const others = await notGlobal(this.checker, this.#hub.cell, unknown);
      for (const name of unknown) this.#globals.set(name, !others.includes(name));
    }
    return names.every((name) => this.#globals.get(name));
  }

  /** The same whichever stage was entered last. */
  #locateOnDisk(specifiers: string[], directory: string, last: LaidCell | undefined): (string | undefined)[] {
    const [stage, aliases] = [this.#stage, this.#resolver.aliases];
    [this.#stage, this.#resolver.aliases] = [undefined, last?.surroundings.options ?? aliases];
    const found = specifiers.map((specifier) => {
      try {
        const resolution = this.#resolver.resolve(specifier, `${directory}/cell.ts`);
        return resolution.kind === "uninstalled" ? resolution.kind : resolution.id;
      } catch {
        // The checker will say what is wrong with it.
        return undefined;
      }
    });
    [this.#stage, this.#resolver.aliases] = [stage, aliases];
    return found;
  }
}
