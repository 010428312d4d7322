import type { BoundCell, Scope } from "../../checker/bind.ts";
import { ChartLibraries } from "../../checker/charts/chart-types.ts";
import { Checker } from "../../checker/checker.ts";
import { DeclarationFiles } from "../../checker/declaration-files.ts";
import { libraryLoader, type LoadLibrary } from "../../checker/library.ts";
import { RESULT_NAME } from "../../common/compiled-code.ts";
import type { Platform } from "../../common/platform.ts";
import type { Debugger } from "../../debugger/debugger.ts";
import { TypeView } from "../../modules/view.ts";
import { resultBinding } from "../../state/last-result.ts";
import type { NotebookState } from "../../state/notebook-state.ts";
import type { Tracebacks } from "../errors/tracebacks.ts";
import { CompilerSettings } from "./compiler-settings.ts";
import { ImplicitImports } from "./implicit-imports.ts";
import { Modules } from "./module-graph.ts";

/** All that goes into making sense of code, short of running it. */
export interface Compiler {
  readonly settings: CompilerSettings;
  readonly libraries: Record<"kernel" | "page", LoadLibrary>;
  readonly charts: ChartLibraries;
  readonly checker: Checker;
  /** Knows the DOM, for `%wasm` cells. */
  readonly pageChecker: Checker;
  readonly declarations: DeclarationFiles;
  readonly implicit: ImplicitImports;
  readonly modules: Modules;
}

export function createCompiler(
  platform: Platform,
  state: NotebookState,
  tracebacks: Tracebacks,
  debug: Debugger,
): Compiler {
  const modules: Modules = new Modules(platform, tracebacks, debug, (edited) => {
    for (const each of checkers) each.invalidate();
    state.noteEdits(edited);
  });
  const view = new TypeView(platform, modules.watched, modules.resolver, modules.data.files);
  const libraries = { kernel: libraryLoader(platform, platform.target), page: libraryLoader(platform, "page") };
  const checker = new Checker(libraries.kernel, view);
  const pageChecker = new Checker(libraries.page, view);
  const checkers = [checker, pageChecker];
  const settings = new CompilerSettings(platform, (options) => {
    for (const each of checkers) each.invalidate(options);
    modules.configure(options);
  });
  return {
    settings,
    libraries,
    charts: new ChartLibraries(platform),
    checker,
    pageChecker,
    modules,
    declarations: new DeclarationFiles(platform.sources, platform.directory),
    implicit: new ImplicitImports(platform, checker),
  };
}

/** The imports that cells may leave out, where `declared` has nothing of their name. */
export function withImplicit(declared: Scope, implicit: ImplicitImports): Scope {
  const lookup: Scope["lookup"] = (name) => {
    const [own, implied] = [declared.lookup(name), implicit.lookup(name)];
    return { value: own.value ?? implied.value, type: own.type ?? implied.type };
  };
  return { lookup, extra: declared.extra };
}

/** `_` as the result of `cell`, unless that name has a value already. */
export function withResult(outer: Scope, cell: BoundCell | undefined): Scope {
  const lookup: Scope["lookup"] = (name) => {
    const meanings = outer.lookup(name);
    return name === RESULT_NAME && cell && !meanings.value ? { ...meanings, value: resultBinding(cell) } : meanings;
  };
  return { lookup, extra: outer.extra };
}

/** In the page, `root` and `signal` are the cell's own, and the kernel's API is out of reach. */
export function pageScope(outer: Scope): Scope {
  const lookup: Scope["lookup"] = (name) => {
    const { value, type } = outer.lookup(name);
    const isHidden = name === "root" || name === "signal" || value?.implies?.specifier === "tsnb";
    return { value: isHidden ? undefined : value, type };
  };
  return { lookup, extra: outer.extra };
}
