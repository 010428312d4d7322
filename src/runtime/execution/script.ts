import { dirname } from "pathe";
import type { Link, Script } from "../../common/contract.ts";
import { toFileUrl } from "../../common/files.ts";
import { type Attributes, dataKindOf, withAttributes, withoutAttributes } from "../../common/import-attributes.ts";
import type { Namespace } from "../host.ts";
import type { Imported, Importer, Instance, ModuleVariables } from "../loading/instance.ts";
import { addExport } from "../loading/namespace.ts";
import { lastResult, ScriptVariables } from "./variables.ts";

/** What compiled code calls `$script`. `emit/rewrite.ts` writes the calls. */
export class ScriptContext extends ScriptVariables {
  readonly name: string;
  result: unknown;
  readonly imports: Namespace = {};
  readonly #loader: Importer;
  readonly #location: string;
  readonly #packagePaths: Record<string, string>;
  readonly #instance: Instance | undefined;

  constructor(loader: Importer, { name, location, packagePaths = {} }: Script, instance?: Instance) {
    super();
    this.name = name;
    this.#loader = loader;
    this.#location = location;
    this.#packagePaths = packagePaths;
    this.#instance = instance;
  }

  export(name: string, get: () => unknown): void {
    if (this.#instance) addExport(this.#instance.namespace, name, get);
  }

  keep(read: ModuleVariables["read"], written: string[], imported: string[]): void {
    if (this.#instance) this.#instance.variables = { read, written, imported };
  }

  async link(links: Link[]): Promise<void> {
    const { guard } = this.#loader;
    const { run } = guard;
    for (const link of links) {
      const imported = await this.#loader.import(link.specifier, this.#location, false, this.#instance);
      guard.resume(run);
      for (const name of link.names) this.#bind(link.specifier, name, imported);
    }
  }

  /** Stands in for both `import()` and `import.meta`. */
  get import(): unknown {
    const location = this.#location;
    const url = /^(?:https?|data):/.test(location) ? location : toFileUrl(location) + (this.#instance?.suffix ?? "");
    const load = async (specifier: unknown, options?: { with?: Attributes }): Promise<Namespace> => {
      const tagged = withAttributes(String(specifier), options?.with ?? {});
      return (await this.#loader.import(dataKindOf(tagged) ? tagged : String(specifier), location, true)).slot
        .namespace;
    };
    const resolve = (specifier: string): string => {
      const paths = Object.entries(this.#packagePaths);
      const [key, path] =
        paths.find(([key]) => key === specifier) ??
        paths.find(([key]) => key.endsWith("/") && specifier.startsWith(key)) ??
        [];
      return key ? toFileUrl(path + specifier.slice(key.length)) : new URL(specifier, url).href;
    };
    return Object.assign(load, { meta: { url, resolve, filename: location, dirname: dirname(location) } });
  }

  get lastResult(): unknown {
    return lastResult.value;
  }

  get require(): unknown {
    return this.#loader.host.createRequire(this.#location);
  }

  get __filename(): string {
    return this.#location;
  }

  get __dirname(): string {
    return dirname(this.#location);
  }

  #bind(specifier: string, { imported, as, into }: Link["names"][number], { slot, isComplete }: Imported): void {
    const get = imported === "*" ? () => slot.namespace : () => slot.namespace[imported];
    const exists = imported === "*" || imported in slot.namespace || !isComplete;
    if (into !== "exports") {
      if (!exists) {
        throw new SyntaxError(`The module '${withoutAttributes(specifier)}' has no export named '${imported}'`);
      }
      if (into === "notebook") this.defineLive(as, get);
      else addExport(this.imports, as, get);
    } else if (as === "*") {
      const isNew = (name: string): boolean => name !== "default" && !(name in (this.#instance?.namespace ?? {}));
      for (const name of Object.keys(slot.namespace).filter(isNew)) this.export(name, () => slot.namespace[name]);
    } else if (exists) {
      // `export { Row } from "./a"` is skipped where the module has no such value, since `Row` is then a type.
      this.export(as, get);
    }
  }
}
