import { basename, dirname } from "pathe";
import ts from "typescript";
import { analyse } from "../../../cell/analyse.ts";
import { bind, type BoundCell, EMPTY_SCOPE } from "../../../checker/bind.ts";
import { Checker } from "../../../checker/checker.ts";
import { DeclarationFiles } from "../../../checker/declaration-files.ts";
import { ImportHub } from "../../../checker/import-hub.ts";
import { programOf } from "../../../checker/language-service.ts";
import { type Sources, withSources } from "../../../common/files.ts";
import { encodeText } from "../../../common/text.ts";
import { Resolver } from "../../../modules/resolver.ts";
import { isPath } from "../../../modules/specifiers.ts";
import { TypeView } from "../../../modules/view.ts";
import { WatchedFiles } from "../../../modules/watched.ts";
import { ImplicitImports } from "../../compiler/implicit-imports.ts";
import type { Editing } from "../draft.ts";
import type { Plan } from "./document-plan.ts";

/** Looking for new declaration files lists folders, which is too much for each key. */
const SEARCH_MS = 5000;

/**
 * The compiler as the editor has it. It is apart from the one that runs cells, so that what is only typed, such as a
 * `declare global`, never shows in a run, and a run never waits for documentation to be parsed.
 */
export class Workspace {
  readonly checker: Checker;
  readonly pageChecker: Checker;
  readonly implicit: ImplicitImports;
  /** The packages that the notebook imports and has. */
  packages: string[] = [];
  /** Those that running it would fetch. */
  uninstalled = new Set<string>();
  readonly #sources: Sources;
  readonly #resolver: Resolver;
  readonly #view: TypeView;
  readonly #watched: WatchedFiles;
  readonly #declarations: DeclarationFiles;
  #searchedAt = -Infinity;
  readonly #globals = new Map<string, boolean>();
  #written: Plan["written"] = new Map();
  #signature = "";
  #hub: ImportHub | undefined;

  constructor({ platform, compiler }: Editing) {
    this.#sources = withWritten(platform.sources, () => this.#written);
    const own = { ...platform, sources: this.#sources };
    this.#resolver = new Resolver(own);
    this.#watched = new WatchedFiles(this.#sources);
    this.#declarations = new DeclarationFiles(this.#sources, platform.directory);
    const view = (this.#view = new TypeView(own, this.#watched, this.#resolver, compiler.modules.data.files));
    this.checker = new Checker(compiler.libraries.kernel, view);
    this.pageChecker = new Checker(compiler.libraries.page, view);
    for (const checker of [this.checker, this.pageChecker]) {
      checker.widen();
      checker.document();
    }
    this.implicit = new ImplicitImports(platform, this.checker);
  }

  /** Takes in the notebook's options and imports, and edits to files. Says whether any of that has changed. */
  async update({ cells, options, specifiers, written }: Plan): Promise<boolean> {
    const directory = cells[0]?.directory ?? "/";
    this.#written = written;
    this.#resolver.aliases = options;
    const edited = await this.#watched.refresh();
    const found = await withSources(this.#sources, () =>
      specifiers.map((specifier) => this.#locate(specifier, directory)),
    );
    const nodeTypes = this.#view.findNodeTypes();
    const ofNode = [nodeTypes?.folder, nodeTypes?.manifest.version];
    const signature = JSON.stringify([directory, options, specifiers, found, [...written.keys()], ofNode]);
    const search = performance.now() - this.#searchedAt > SEARCH_MS || signature !== this.#signature;
    if (search) this.#searchedAt = performance.now();
    const isRedeclared = await this.#declarations.refresh({ search });
    if (signature === this.#signature && edited.length === 0 && !isRedeclared) return false;

    this.#signature = signature;
    this.uninstalled = new Set(specifiers.filter((_, index) => found[index] === "uninstalled"));
    this.packages = specifiers.filter(
      (specifier, index) => !isPath(specifier) && found[index]?.includes("/node_modules/"),
    );
    this.#hub = new ImportHub(["tsnb", ...specifiers], { directory, options });
    for (const checker of [this.checker, this.pageChecker]) {
      checker.useHub(this.#hub);
      checker.declare(this.#declarations.texts);
    }
    this.#globals.clear();
    this.implicit.reset();
    return true;
  }

  /** Has these cells' `declare global` and `declare module` count for all others. */
  useAmbient(cells: BoundCell[]): void {
    this.checker.forgetAmbient();
    for (const cell of cells) this.checker.keep(cell, false);
    this.#globals.clear();
  }

  /** Adds the imports that running would add for these names. */
  async supply(names: string[], packages: string[], isLenient: boolean): Promise<void> {
    const setting = this.#hub?.cell;
    if (!setting || names.length === 0) return;
    const unknown = names.filter((name) => !this.#globals.has(name));
    if (unknown.length > 0) {
      await this.checker.examine(bind(analyse("", setting), EMPTY_SCOPE), (service) => {
        const types = programOf(service).getTypeChecker();
        const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Type;
        for (const name of unknown) {
          this.#globals.set(
            name,
            name === "undefined" ||
              name === "arguments" ||
              types.resolveName(name, undefined, meaning, false) !== undefined,
          );
        }
      });
    }
    for (const name of names.filter((each) => !this.#globals.get(each) || this.implicit.yieldingGlobals.has(each))) {
      // A name that several packages have stays unknown, and is marked as that.
      await this.implicit.supply([name], setting.directory, packages, { isLenient }).catch(() => {});
    }
  }

  #locate(specifier: string, directory: string): string | undefined {
    try {
      const found = this.#resolver.resolve(specifier, `${directory}/cell.ts`);
      return found.kind === "uninstalled" ? found.kind : found.id;
    } catch {
      // The checker will say what is wrong with it.
      return undefined;
    }
  }
}

/** The files as they would be once the notebook's `%%writefile` cells have run. */
function withWritten(sources: Sources, written: () => Plan["written"]): Sources {
  return {
    ...sources,
    kind(path) {
      if (written().has(path)) return "file";
      return (
        sources.kind(path) ??
        ([...written().keys()].some((file) => file.startsWith(`${path}/`)) ? "directory" : undefined)
      );
    },
    list: (path) => [
      ...new Set([
        ...sources.list(path),
        ...[...written().keys()].filter((file) => dirname(file) === path).map((file) => basename(file)),
      ]),
    ],
    read: (path) => (written().has(path) ? encodeText(written().get(path) ?? "") : sources.read(path)),
  };
}
