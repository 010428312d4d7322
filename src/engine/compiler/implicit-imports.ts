import ts from "typescript";
import { analyse } from "../../cell/analyse.ts";
import type { ImportSource, Space } from "../../cell/declarations.ts";
import { API_NAMES, YIELDING_NAMES } from "../../common/api-names.ts";
import { UserError } from "../../common/errors.ts";
import { spellSpecifier } from "../../common/import-attributes.ts";
import type { Platform } from "../../common/platform.ts";
import type { Checker } from "../../checker/checker.ts";
import { programOf } from "../../checker/language-service.ts";
import { NEWER_GLOBALS } from "../../checker/node-types.ts";
import { bind, type Binding, type BoundCell, EMPTY_SCOPE, type Meanings, meaningsOf } from "../../checker/bind.ts";

/** One for each name, since a class counts as unchanged only if its names have the very same sources. */
const YIELDING = new Map<string, ImportSource>(
  YIELDING_NAMES.map((name) => [name, { specifier: "tsnb", imported: name }]),
);

interface SupplyOptions {
  /** Where type errors are let through, an unknown `url` may be a variable yet to come, so no stand-in takes its place. */
  isLenient?: boolean;
  /** Whether a yielding name can mean nothing else. */
  isFree?(name: string): Promise<boolean>;
}

export function isYielding(name: string): boolean {
  return YIELDING.has(name);
}

/** The imports that cells may leave out. They are not memorized, so a user's own declaration hides one harmlessly. */
export class ImplicitImports {
  /** The packages that cells have imported, whose exports are candidates. */
  readonly packages = new Set<string>();
  /** After `import "@google-cloud/storage"`, a bare `Storage` is that package's, though Node has gained the global. */
  readonly yieldingGlobals: ReadonlySet<string>;
  readonly #bindings = new Map<string, Binding>();
  readonly #previews = new Map<string, BoundCell>();
  readonly #builtins: readonly string[];
  readonly #standIns: readonly string[];
  readonly #checker: Checker;
  #isOff = false;

  constructor({ builtins, standIns, target }: Platform, checker: Checker) {
    this.yieldingGlobals = target === "node" ? NEWER_GLOBALS : new Set();
    this.#standIns = standIns;
    this.#builtins = builtins;
    this.#checker = checker;
    this.reset();
  }

  reset(): void {
    this.packages.clear();
    this.#bindings.clear();
    if (this.#isOff) return;
    this.#add(new Map(API_NAMES.map((name) => [name, { specifier: "tsnb", imported: name }])), "/", ["value"]);
  }

  /** For modules, which get none. */
  turnOff(): void {
    this.#isOff = true;
    this.reset();
  }

  /** Has the yielding names be looked for anew, since they may have come to mean something else. */
  reconsider(): void {
    for (const name of YIELDING_NAMES) {
      if (this.#bindings.get(name)?.implies === YIELDING.get(name)) this.#bindings.delete(name);
    }
  }

  lookup(name: string): Meanings {
    const binding = this.#bindings.get(name);
    return binding ? meaningsOf(binding) : {};
  }

  names(): string[] {
    return this.#isOff ? [] : [...new Set([...this.#bindings.keys(), ...YIELDING_NAMES])];
  }

  /** For the editor: the import that running code would add for a yielding name or one of Node's modules. */
  preview(name: string): Binding | undefined {
    if (this.#isOff || !(this.#builtins.includes(name) || isYielding(name)) || name in globalThis) return undefined;
    const cell =
      this.#previews.get(name) ?? importCell(new Map([[name, YIELDING.get(name) ?? builtinSource(name)]]), "/");
    this.#previews.set(name, cell);
    return cell.bindings.get(name);
  }

  /** Tries to supply names that the checker could not find, and says whether it supplied any. */
  async supply(
    names: string[],
    directory: string,
    alsoFrom: string[],
    { isLenient = false, isFree }: SupplyOptions = {},
  ): Promise<boolean> {
    const found = new Map<string, ImportSource>();
    for (const name of new Set(names)) {
      const candidates = await this.#candidates(name, directory, alsoFrom);
      if (candidates.length > 1) {
        const lines = candidates.map((source) => `  ${importStatement(name, source)}`);
        throw new UserError([`Cannot tell which '${name}' is meant. Add one of:`, ...lines].join("\n"), "ImportError");
      }
      const isStandIn = this.#standIns.includes(name) && candidates[0]?.specifier === `node:${name}`;
      if (candidates[0] && candidates[0] === YIELDING.get(name) && (await isFree?.(name)) === false) continue;
      if (candidates[0] && !(isStandIn && isLenient)) found.set(name, candidates[0]);
    }
    this.#add(found, directory);
    return found.size > 0;
  }

  async #candidates(name: string, directory: string, alsoFrom: string[]): Promise<ImportSource[]> {
    if (this.#isOff) return [];
    const specifiers = new Set(["tsnb", ...this.packages, ...alsoFrom]);
    if (specifiers.size === 1 && this.yieldingGlobals.has(name)) return [];
    const sources = [...specifiers].map((specifier) => ({ specifier, imported: name }));
    const probe = importCell(new Map(sources.map((source, index) => [`probe${index}`, source])), directory);
    const exported = await this.#checker.examine(probe, (service) => {
      const checker = programOf(service).getTypeChecker();
      const targets = [...probe.bindings.values()].map(({ symbol }) => checker.getAliasedSymbol(symbol));
      const isReal = (target: ts.Symbol | undefined): boolean => target?.declarations?.some(isNamed) ?? false;
      const isNamed = (node: ts.Declaration): boolean => !ts.isSourceFile(node) && !isInheritedFromLibrary(node);
      // Two packages that re-export the same symbol count as one candidate.
      return sources.filter(
        (_, index) => isReal(targets[index]) && targets.indexOf(targets[index] as ts.Symbol) === index,
      );
    });
    const ours = YIELDING.get(name);
    if (ours) return exported.length > 1 ? exported.filter(({ specifier }) => specifier !== "tsnb") : [ours];
    const yields = exported.length > 0 && this.#standIns.includes(name);
    return this.#builtins.includes(name) && !yields ? [builtinSource(name), ...exported] : exported;
  }

  #add(sources: Map<string, ImportSource>, directory: string, spaces: Space[] = ["value", "type"]): void {
    const cell = importCell(sources, directory);
    for (const binding of cell.bindings.values()) {
      this.#bindings.set(binding.name, { ...binding, spaces, implies: sources.get(binding.name) });
    }
    this.#checker.keep(cell, false);
  }
}

function builtinSource(name: string): ImportSource {
  return { specifier: `node:${name}`, imported: "default" };
}

/** A package that exports a function seems to export `call` and `length` too. */
function isInheritedFromLibrary(node: ts.Declaration): boolean {
  return /\/lib\.es[\w.]+$/.test(node.getSourceFile().fileName);
}

function importCell(sources: Map<string, ImportSource>, directory: string): BoundCell {
  const code = [...sources].map(([name, source]) => importStatement(name, source)).join("\n");
  return bind(analyse(code, { directory, options: {} }), EMPTY_SCOPE);
}

export function importStatement(name: string, { specifier, imported }: ImportSource): string {
  const from = `from ${spellSpecifier(specifier)};`;
  if (imported === "default") return `import ${name} ${from}`;
  if (imported === "*") return `import * as ${name} ${from}`;
  return `import { ${imported === name ? name : `${imported} as ${name}`} } ${from}`;
}
