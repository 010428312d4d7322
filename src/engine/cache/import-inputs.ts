import { dirname } from "pathe";
import ts from "typescript";
import { isCellFile, read } from "../../cell/analyse.ts";
import { importOf, type ImportSource } from "../../cell/declarations.ts";
import { isEvaluated, type Reference } from "../../cell/references.ts";
import { tagDataImports } from "../../cell/specifier-literals.ts";
import { parse, walk } from "../../cell/syntax.ts";
import type { CachedModule, ModuleRecord, ValueSource } from "../../common/contract.ts";
import { UserError } from "../../common/errors.ts";
import { withSources } from "../../common/files.ts";
import { withoutAttributes } from "../../common/import-attributes.ts";
import { decodeText } from "../../common/text.ts";
import { isInPackage, isPath, isUrl, parsePackage } from "../../modules/specifiers.ts";
import type { Execution } from "../execution.ts";
import { progressLine } from "../output/progress-line.ts";
import { Incomparable, vouchFor } from "./outside.ts";
import { isForEffect, whoSetUp } from "./package-calls.ts";

/** Follows code into what it imports, and gathers what must be compared there. */
export class ImportInputs {
  readonly sources: ValueSource[] = [];
  readonly modules = new Map<string, CachedModule>();
  /** The packages that it may call, with all that they depend on: their versions by their folders. */
  readonly packages = new Map<string, string>();
  /** The names of those that it imports itself. */
  readonly named = new Set<string>();
  /** The globals that it names. */
  readonly globals = new Set<string>();
  readonly #execution: Execution<"platform" | "state" | "compiler">;

  constructor(execution: Execution<"platform" | "state" | "compiler">) {
    this.#execution = execution;
  }

  addGlobal(reference: Reference): void {
    this.sources.push(...vouchFor(reference, reference.name));
    this.globals.add(reference.name);
  }

  async addImport(
    { specifier, imported }: ImportSource,
    importer: string,
    reference?: Reference,
  ): Promise<ModuleRecord> {
    const record = await this.#load(specifier, importer);
    if (record.kind === "builtin") {
      if (!reference) throw new Incomparable(`it uses ${record.id} through a module that passes it on`);
      const member = imported === "*" || imported === "default" ? "" : `.${imported}`;
      this.sources.push(...vouchFor(reference, record.id + member));
    } else if (record.kind === "local" || record.kind === "data") {
      await this.#addModule(record);
    } else {
      if (reference && isForEffect(reference.node, finalStatementOf(reference))) {
        throw new Incomparable(`it calls ${reference.name} for its effect, which a hit would not have`);
      }
      await this.#addPackage(specifier, importer);
    }
    return record;
  }

  /** `import()` would load a module in the middle of the cell, when its variables can no longer be compared. */
  refuseDynamicImports(root: ts.Node): void {
    walk(root, (node) => {
      if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) {
        throw new Incomparable("it calls import(), whose module cannot be followed, as that of a statement can");
      }
    });
  }

  async #load(specifier: string, importer: string): Promise<ModuleRecord> {
    try {
      return await this.#execution.notebook.compiler.modules.load(specifier, importer, progressLine(this.#execution));
    } catch (error) {
      throw error instanceof UserError
        ? new Incomparable(`it uses ${withoutAttributes(specifier)}, which cannot be read`)
        : error;
    }
  }

  async #addModule(record: Extract<ModuleRecord, { kind: "local" | "data" }>): Promise<void> {
    const { platform, compiler } = this.#execution.notebook;
    const { id } = record;
    const label = compiler.modules.labelOf(id);
    // Rows are compared by their values, wherever they are held.
    if (record.kind === "data") return;
    if (isUrl(id) || id.endsWith(".wasm")) throw new Incomparable(`it uses ${label}, whose state cannot be compared`);
    const instance = id + (record.suffix ?? "");
    if (this.modules.has(instance)) return;
    this.modules.set(instance, { instance, label, scriptName: record.script.name });
    if (id.endsWith(".json")) return;

    const text = decodeText(
      (await withSources(platform.sources, () => compiler.modules.watched.read(id))) ?? new Uint8Array(),
    );
    const { tree, declares, references } = read(
      tagDataImports(parse(text, id.endsWith("x") ? ts.ScriptKind.TSX : ts.ScriptKind.TS)),
    );
    if (/\bexports\b/.test(text) && references.some(({ name }) => name === "exports" || name === "module")) {
      throw new Incomparable(`it uses ${label}, a CommonJS module, whose variables cannot be compared`);
    }
    this.refuseDynamicImports(tree);
    for (const reference of references.filter(isEvaluated)) {
      const declared = declares.get(reference.name);
      const source = declared?.kind === "import" ? importOf(declared) : undefined;
      // What the module read as it was loaded is in its variables by now.
      const isPast = reference.timing === "now";
      if (source && !(isPast && source.specifier.startsWith("node:"))) await this.addImport(source, id, reference);
      else if ((!declared || declared.kind === "declare") && !isPast) this.addGlobal(reference);
    }
    for (const statement of tree.statements.filter(ts.isExportDeclaration)) {
      const { moduleSpecifier, isTypeOnly, exportClause } = statement;
      const passedOn = exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : [];
      const sources = moduleSpecifier
        ? [{ specifier: (moduleSpecifier as ts.StringLiteral).text, imported: "*" }]
        : passedOn.flatMap(({ propertyName, name }) => {
            const declared = declares.get((propertyName ?? name).text);
            return (declared?.kind === "import" && declared.hasValue && importOf(declared)) || [];
          });
      if (!isTypeOnly) for (const source of sources) await this.addImport(source, id);
    }
  }

  async #addPackage(specifier: string, importer: string): Promise<void> {
    const { platform, state, compiler } = this.#execution.notebook;
    const { resolver } = compiler.modules;
    const hasName = !isPath(specifier) && !/^(?:#|file:)/.test(specifier);
    const wanted = hasName ? parsePackage(specifier) : undefined;
    if (wanted) this.named.add(wanted.name);
    const label = wanted && whoSetUp(state, wanted.name);
    if (label) throw new Incomparable(`${label} has set up ${wanted.name}, whose own state cannot be compared`);
    const found = await withSources(platform.sources, () => {
      const first = wanted && resolver.findPackage(wanted, dirname(importer));
      const all = new Map(first && [[first.folder, first.manifest]]);
      for (const [folder, { dependencies, peerDependencies, optionalDependencies }] of all) {
        for (const name of Object.keys({ ...dependencies, ...peerDependencies, ...optionalDependencies })) {
          const next = this.packages.has(folder) ? undefined : resolver.findPackage({ name, range: undefined }, folder);
          if (next) all.set(next.folder, next.manifest);
        }
      }
      return all;
    });
    if (found.size === 0 || ![...found.keys()].every(isInPackage)) {
      throw new Incomparable(`it uses ${specifier}, whose code can change with no new version`);
    }
    for (const [folder, { name, version }] of found) this.packages.set(folder, `${name}@${version}`);
  }
}

/** The last statement of the cell that a reference is in. Its value is the cell's result, and so is not dropped. */
function finalStatementOf({ node }: Reference): ts.Statement | undefined {
  const file = node.getSourceFile();
  return isCellFile(file) ? file.statements.at(-1) : undefined;
}
