import { dirname, relative } from "pathe";
import type ts from "typescript";
import { rewriteJavaScript } from "../../emit/rewrite.ts";
import type { ModuleRecord, Script } from "../../common/contract.ts";
import { UserError } from "../../common/errors.ts";
import { withSources } from "../../common/files.ts";
import { dataKindOf, withoutAttributes } from "../../common/import-attributes.ts";
import type { PackageRequest, Platform, Progress } from "../../common/platform.ts";
import { createQueue } from "../../common/queue.ts";
import { decodeText } from "../../common/text.ts";
import type { Debugger } from "../../debugger/debugger.ts";
import type { LoadedModule } from "../../debugger/target.ts";
import { installWithTypes, notInstalled, requestFor } from "../../modules/autoget.ts";
import { downloadModule, fileNameOf } from "../../modules/download.ts";
import { findPackagePaths } from "../../modules/package-paths.ts";
import { packageIn, type Wanted } from "../../modules/recorded.ts";
import { type Installed, ModuleNotFound, type Resolution, Resolver } from "../../modules/resolver.ts";
import { isInPackage, isPath, isUrl } from "../../modules/specifiers.ts";
import { loaderFor, transformModule, tsconfigFor } from "../../modules/transform.ts";
import { wasmModule } from "../../modules/wasm.ts";
import { WatchedFiles } from "../../modules/watched.ts";
import { notUtf8Warning } from "../errors/excerpt.ts";
import { chain, throughEdits, throughSourceMap } from "../errors/positions.ts";
import type { Tracebacks } from "../errors/tracebacks.ts";
import { DataModules } from "./data-modules.ts";
import { PackageVersions } from "./package-versions.ts";

type Located = Extract<Resolution, { id: string }>;

interface LocalModule {
  script: Script;
  /** Present for the user's own code. */
  text: string | undefined;
  specifiers: string[];
  /** The ids of the modules that it has imported. */
  imported: Set<string>;
}

/** Finds, fetches and compiles what cells import, and knows what an edit makes stale. */
export class Modules {
  autoget = true;
  /** Edited modules whose old code the runtime still has. */
  readonly outdated = new Set<string>();
  readonly resolver: Resolver;
  readonly watched: WatchedFiles;
  readonly data: DataModules;
  readonly versions: PackageVersions;
  readonly #platform: Platform;
  readonly #tracebacks: Tracebacks;
  readonly #debugger: Debugger;
  readonly #onChange: (edited: ReadonlySet<string>) => void;
  readonly #local = new Map<string, LocalModule>();
  readonly #inTurn = createQueue();
  #options: ts.CompilerOptions = {};

  constructor(
    platform: Platform,
    tracebacks: Tracebacks,
    debug: Debugger,
    onChange: (edited: ReadonlySet<string>) => void,
  ) {
    this.resolver = new Resolver(platform);
    this.watched = new WatchedFiles(platform.sources);
    this.data = new DataModules(platform, this.watched, (id) => this.labelOf(id));
    this.versions = new PackageVersions(platform, this.resolver);
    this.#platform = platform;
    this.#tracebacks = tracebacks;
    this.#debugger = debug;
    this.#onChange = onChange;
  }

  configure(options: ts.CompilerOptions): void {
    // As after an edit, since the same files now compile to other code.
    if (tsconfigFor(options) !== tsconfigFor(this.#options)) this.#local.clear();
    this.#options = this.resolver.aliases = options;
  }

  /** Forgets edited modules and those that import them, so that the next import evaluates them anew. */
  async refresh(): Promise<void> {
    this.#platform.sources.refresh();
    const stale = new Set(await this.watched.refresh());
    for (const id of stale) {
      if (this.#local.delete(id)) this.outdated.add(id);
      for (const data of this.data.forget(id)) {
        stale.add(data);
        this.outdated.add(data);
      }
      for (const [importer, { imported }] of this.#local) if (imported.has(id)) stale.add(importer);
    }
    if (stale.size > 0) this.#onChange(stale);
  }

  /** Loads a module and all that it imports outright, and adds the ids of the local ones among them to `seen`. */
  async prepare(
    specifier: string,
    importer: string,
    progress: Progress,
    seen = new Set<string>(),
  ): Promise<ModuleRecord> {
    const record = await this.load(specifier, importer, progress);
    if ((record.kind !== "local" && record.kind !== "data") || seen.has(record.id)) return record;
    seen.add(record.id);
    for (const next of this.#local.get(record.id)?.specifiers ?? []) {
      await this.prepare(next, record.id, progress, seen);
    }
    return record;
  }

  async load(specifier: string, importer: string, progress: Progress): Promise<ModuleRecord> {
    const found = await this.locate(specifier, importer, progress).catch((error: unknown) => {
      const isNested = error instanceof UserError && this.#local.has(importer);
      throw isNested ? new UserError(`${error.message}, imported by ${this.labelOf(importer)}`, error.name) : error;
    });
    const { kind, id } = found;
    if (kind === "builtin") return { kind, id };
    if (kind === "empty") throw new UserError(`${specifier} has no version for browsers`, "ImportError");
    if (dataKindOf(id)) {
      this.#local.get(importer)?.imported.add(id);
      return this.data.load(id, progress);
    }
    if (found.kind === "file" && !this.#isOursToCompile(specifier, found)) {
      if (found.suffix) {
        throw new UserError(
          `A package's file has one instance, so ${specifier} cannot end in ${found.suffix}`,
          "ImportError",
        );
      }
      return { kind: this.#platform.packages.bundles ? "bundled" : "native", id };
    }
    if (!this.#local.has(id)) {
      const compiled = await this.#compile(id, progress);
      // Two imports may have raced to here, and both must get the same instance.
      if (!this.#local.has(id)) this.#local.set(id, compiled);
    }
    this.#local.get(importer)?.imported.add(id);
    const { script } = this.#local.get(id) as LocalModule;
    return { kind: "local", id, script, suffix: found.kind === "file" ? found.suffix : undefined };
  }

  /** Resolves a specifier, fetching its package if need be. */
  async locate(specifier: string, importer: string, progress: Progress): Promise<Located> {
    const from = isUrl(importer) ? this.#platform.directory : dirname(importer);
    const isOwnImport = specifier !== "tsnb" && !isInPackage(importer);
    const wanted = isOwnImport ? packageIn(withoutAttributes(specifier)) : undefined;
    if (wanted && !this.#isBuiltin(specifier)) await this.#restoreRecorded(wanted, from, progress);
    const found = await this.#fetch(specifier, importer, from, progress).catch(async (error: unknown) => {
      // A package of types alone has no file to run.
      if (wanted && error instanceof ModuleNotFound) await this.versions.note(wanted, from);
      throw error;
    });
    if (wanted && found.kind === "file" && isInPackage(found.id)) await this.versions.note(wanted, from);
    return found;
  }

  /** Does what an import of a package would, whichever of its files that names. */
  async fetchPackage(wanted: Wanted, from: string, progress: Progress): Promise<void> {
    await this.#restoreRecorded(wanted, from, progress);
    if (!(await this.#findPackage(wanted, from))) await this.#installImported(wanted, from, progress);
    await this.versions.note(wanted, from);
  }

  /** Gets the versions that the notebook records for `wanted`, if that is given and they fit. */
  install(request: PackageRequest, progress: Progress, wanted?: Wanted): Promise<void> {
    const install = (exact: PackageRequest): Promise<void> =>
      installWithTypes(this.#platform, this.resolver, exact, progress).finally(() => this.#onChange(new Set()));
    return this.#inTurn(() => (wanted ? this.versions.installRecorded(wanted, request, install) : install(request)));
  }

  async withPackagePaths(script: Script): Promise<Script> {
    if (isUrl(script.location)) return script;
    return { ...script, packagePaths: await findPackagePaths(this.#platform, this.resolver, script) };
  }

  /** The user's own modules that have been imported. */
  loaded(): LoadedModule[] {
    return [...this.#local].flatMap(([path, { text, script }]) =>
      text === undefined ? [] : [{ path, text, label: this.labelOf(path), hasHooks: script.debug !== undefined }],
    );
  }

  /** Has the next import of a module compile and evaluate it anew. */
  forget(id: string): void {
    this.#local.delete(id);
  }

  labelOf(module: string): string {
    const id = withoutAttributes(module);
    if (id.startsWith("data:")) return id.slice(0, 40);
    return isUrl(id) ? id : relative(this.#platform.directory, id);
  }

  #isBuiltin(specifier: string): boolean {
    return this.#platform.builtins.includes(specifier) && !this.#platform.standIns.includes(specifier);
  }

  #findPackage(wanted: Wanted, from: string): Promise<Installed | undefined> {
    return withSources(this.#platform.sources, () => this.resolver.findPackage(wanted, from));
  }

  /** Another version may have taken the name, as when npm has put a package's dependency at the top. */
  async #restoreRecorded(wanted: Wanted, from: string, progress: Progress): Promise<void> {
    await this.versions.prepare(progress);
    await this.#platform.packages.settled();
    if (!this.autoget || wanted.range) return;
    const installed = await this.#findPackage(wanted, from);
    if (installed && this.versions.isOtherThanRecorded(wanted, installed)) {
      await this.install(requestFor(wanted, false), progress, wanted);
    }
  }

  async #installImported(wanted: Wanted, from: string, progress: Progress): Promise<void> {
    if (!this.autoget) throw notInstalled(wanted);
    const other = await this.#findPackage({ ...wanted, range: undefined }, from);
    await this.install(requestFor(wanted, other !== undefined), progress, wanted);
  }

  async #fetch(specifier: string, importer: string, from: string, progress: Progress): Promise<Located> {
    const { sources, packages } = this.#platform;
    const resolve = (): Promise<Resolution> => withSources(sources, () => this.resolver.resolve(specifier, importer));
    if (!isPath(specifier)) await packages.settled();
    let found = await resolve();
    if (found.kind === "uninstalled") {
      await this.#installImported(found.package, from, progress);
      found = await resolve();
    }
    if (found.kind === "uninstalled") throw new UserError(`Cannot find ${specifier} once installed`, "ImportError");
    return found;
  }

  #isOursToCompile(specifier: string, { id: path, isOwn }: { id: string; isOwn?: boolean }): boolean {
    if (this.#local.has(path) || this.watched.choiceFor(path) || /\.([cm]?ts|[jt]sx|json|wasm)$/.test(path)) {
      return true;
    }
    if (isInPackage(path) || path.endsWith(".node")) return false;
    // A linked package lies outside any `node_modules`, but is a package all the same.
    return isOwn || isPath(specifier) || !this.resolver.isPackage(specifier, path);
  }

  async #compile(id: string, progress: Progress): Promise<LocalModule> {
    const label = this.labelOf(id);
    const { bytes, location } = isUrl(id)
      ? await downloadModule(id, this.#platform.packages.bundles, progress)
      : { bytes: await withSources(this.#platform.sources, () => this.watched.read(id)), location: id };
    if (!bytes) throw new UserError(`Cannot read ${label}`, "ImportError");
    const path = isUrl(location) ? fileNameOf(location) : id;
    const isWasm = path.endsWith(".wasm");
    const loader = loaderFor(path) ?? (isWasm || isUrl(id) ? "js" : undefined);
    if (!loader) {
      const ways =
        'Import it with { type: "text" }, or with the type "bytes", "json", "jsonl", "csv", "xlsx" or "parquet"';
      throw new UserError(`${label} is not a module. ${ways}`, "ImportError");
    }

    const text = isWasm ? wasmModule(bytes) : decodeText(bytes);
    const warning = notUtf8Warning(label, text);
    if (warning) progress.warn(warning);
    const { code, map } = await transformModule(this.#platform, { label, text, loader }, this.#options);
    const isOwn = !isUrl(id) && !isInPackage(id) && !isWasm && loader !== "json";
    const rewritten = rewriteJavaScript(code, {
      wasTypeScript: loader.startsWith("ts"),
      addHooks: isOwn ? this.#debugger.hooksForModule(id) : undefined,
    });
    const toSource = throughSourceMap(() => map);
    const locate = chain(throughEdits(rewritten, code), toSource);
    return {
      script: await this.withPackagePaths({
        ...this.#tracebacks.register(rewritten.text, { label, text }, locate),
        location,
        debug: rewritten.hooks?.describe(toSource),
      }),
      text: isOwn ? text : undefined,
      specifiers: rewritten.links.map(({ specifier }) => specifier),
      imported: new Set(),
    };
  }
}
