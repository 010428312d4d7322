import { dirname } from "pathe";
import type { Namespace } from "../host.ts";
import { addExport, createNamespace, fromCommonJs } from "./namespace.ts";

/** The files of bundled packages that have been evaluated. Bundles call its methods. */
export class PackageFiles {
  readonly #files = new Map<string, { module?: { exports: unknown }; namespace?: Namespace }>();
  readonly #loadBuiltin: (id: string) => Promise<Namespace>;

  constructor(loadBuiltin: (id: string) => Promise<Namespace>) {
    this.#loadBuiltin = loadBuiltin;
  }

  ids(): string[] {
    return [...this.#files.keys()];
  }

  /** Those that hold evaluated files, the latest first. */
  folders(): Set<string> {
    return new Set(
      this.ids()
        .filter((id) => id.startsWith("/"))
        .reverse()
        .map(dirname),
    );
  }

  register(id: string, module: { exports: unknown }): void {
    this.#files.set(id, { module });
  }

  registerModule(id: string, exports: Namespace): void {
    const namespace = createNamespace();
    for (const name of Object.keys(exports)) addExport(namespace, name, () => exports[name]);
    this.#files.set(id, { namespace });
  }

  /** Undoes the bundler's `_Name` or `Name2`. */
  nameClass(value: object, name: string): void {
    const current: unknown = Object.getOwnPropertyDescriptor(value, "name")?.value;
    const isRenamed = typeof current === "string" && current !== name && /^_?\d*$/.test(current.replace(name, ""));
    if (isRenamed) Reflect.defineProperty(value, "name", { value: name });
  }

  async preload(id: string): Promise<void> {
    const namespace = await this.#loadBuiltin(id);
    if ("default" in namespace) this.register(id, { exports: namespace.default });
    else this.registerModule(id, namespace);
  }

  /** What `require` gives for a file. */
  exportsOf(id: string): unknown {
    const { module, namespace = {} } = this.#files.get(id) ?? {};
    if (module) return module.exports;
    return Object.defineProperties({}, { ...Object.getOwnPropertyDescriptors(namespace), __esModule: { value: true } });
  }

  /** What `import` gives for a file, if it has been evaluated. */
  namespaceOf(id: string): Namespace | undefined {
    const file = this.#files.get(id);
    return file && (file.namespace ??= fromCommonJs(file.module?.exports));
  }
}
