import type { EngineCalls, ModuleRecord, Script } from "../../common/contract.ts";
import type { Files } from "../../common/files.ts";
import { createQueue } from "../../common/queue.ts";
import type { Peer } from "../../common/rpc.ts";
import type { Guard } from "../execution/guard.ts";
import type { Namespace, RuntimeHost } from "../host.ts";
import { createNamespace, fromCommonJs, fromData } from "./namespace.ts";
import { PackageFiles } from "./evaluated-packages.ts";
import type { Imported, Importer, Instance, ModuleSlot } from "./instance.ts";
import { receiveData } from "./receive-data.ts";
import { createEvaluate, type Evaluate } from "../execution/evaluate.ts";
import { ScriptContext } from "../execution/script.ts";

export interface LoaderSetup {
  host: RuntimeHost;
  engine: Peer<EngineCalls>;
  files: Files;
  api: Namespace;
  guard: Guard;
}

/** One state of a data file, between two edits. */
interface Edition {
  version: number | string;
  /** The first import of the next. */
  successor?: ModuleSlot;
}

/** Evaluates each module once, whichever cell or module imports it. */
export class Loader implements Importer {
  readonly host: RuntimeHost;
  readonly guard: Guard;
  readonly packages = new PackageFiles((id) => this.#loadForeign({ kind: "builtin", id }));
  readonly #setup: LoaderSetup;
  readonly evaluate: Evaluate;
  readonly #slots = new Map<string, ModuleSlot>();
  readonly #instances = new Map<string, Instance>();
  /** The newest state of each data file that has been imported. */
  readonly #editions = new Map<string, Edition>();
  /** Each bundle leaves out what the ones before it evaluated. */
  readonly #inTurn = createQueue();

  constructor(setup: LoaderSetup) {
    this.host = setup.host;
    this.guard = setup.guard;
    this.#setup = setup;
    this.evaluate = createEvaluate(setup.host, (script) => setup.engine.notify("loaded", script));
  }

  async import(specifier: string, importer: string, isDynamic: boolean, from?: Instance): Promise<Imported> {
    const { run } = this.guard;
    const record: ModuleRecord =
      specifier === "tsnb"
        ? { kind: "builtin", id: specifier }
        : await this.#setup.engine.call("resolve", { specifier, importer, isDynamic, origin: run.origin });
    this.guard.resume(run);
    if (record.kind === "data") {
      const { id, version } = record;
      const value = await receiveData(
        (batch) => this.#setup.engine.call("data", { id, version, batch, origin: run.origin }),
        () => this.guard.resume(run),
      );
      return this.#ownCopy(id, version, fromData(value));
    }
    if (record.kind === "local" && record.id.endsWith(".json") && !from) {
      const instance: Instance = {
        scriptName: "",
        suffix: "",
        namespace: createNamespace(),
        evaluated: Promise.resolve(),
      };
      await this.evaluate(record.script, new ScriptContext(this, record.script, instance), this.guard);
      return this.#ownCopy(record.id, record.script.name, instance.namespace);
    }
    if (record.kind !== "local") {
      if (!this.#slots.has(record.id)) this.#fill(record.id, await this.#loadForeign(record));
      return { slot: this.#slots.get(record.id) as ModuleSlot, isComplete: true };
    }

    const { script, suffix = "" } = record;
    const id = record.id + suffix;
    const known = this.#instances.get(id);
    // One that was stopped half-way will never finish.
    const isUsable = known?.scriptName === script.name && !known.run?.isStopped;
    const instance = isUsable ? known : this.#instantiate(id, script, suffix);
    for (let waiting: Instance | undefined = instance; waiting; waiting = waiting.waitsFor) {
      if (waiting === from) return { slot: instance, isComplete: false };
    }
    if (from) from.waitsFor = instance;
    try {
      await instance.evaluated;
    } finally {
      if (from) from.waitsFor = undefined;
    }
    return { slot: this.#slots.get(id) as ModuleSlot, isComplete: true };
  }

  instanceOf(id: string): Instance | undefined {
    return this.#instances.get(id);
  }

  #instantiate(id: string, script: Script, suffix: string): Instance {
    const run = async (): Promise<void> => {
      // Lets `import` set `waitsFor` before the module runs, or a cycle of imports would go unnoticed.
      await undefined;
      try {
        await this.evaluate(script, new ScriptContext(this, script, instance), this.guard);
        instance.run = undefined;
        const { default: only, ...named } = Object.getOwnPropertyDescriptors(instance.namespace);
        const isCommonJs = only && Object.keys(named).length === 0 && script.code.includes("__commonJS(");
        this.#fill(id, isCommonJs ? fromCommonJs(instance.namespace.default) : instance.namespace);
      } catch (error) {
        // A module that threw is forgotten, so that the next import evaluates it again.
        if (this.#instances.get(id) === instance) this.#instances.delete(id);
        throw error;
      }
    };
    const instance: Instance = {
      scriptName: script.name,
      suffix,
      namespace: createNamespace(),
      run: this.guard.run,
      evaluated: run(),
    };
    this.#instances.set(id, instance);
    return instance;
  }

  #fill(id: string, namespace: Namespace): void {
    const slot = this.#slots.get(id);
    if (slot) slot.namespace = namespace;
    else this.#slots.set(id, { namespace });
  }

  /** Each import of data has its own, so that no cell's changes show in it. After an edit, earlier imports follow. */
  #ownCopy(id: string, version: Edition["version"], namespace: Namespace): Imported {
    const last = this.#editions.get(id);
    const edition: Edition = last?.version === version ? last : { version };
    const slot = {
      get namespace(): Namespace {
        return edition.successor?.namespace ?? namespace;
      },
    };
    if (last && last !== edition) last.successor = slot;
    this.#editions.set(id, edition);
    return { slot, isComplete: true };
  }

  async #loadForeign({ kind, id }: ModuleRecord): Promise<Namespace> {
    if (id === "tsnb") return this.#setup.api;
    if (kind === "bundled") return this.#inTurn(() => this.#loadBundle(id));
    const { exports, isCommonJs } = await this.host.import(id, this.#setup.files);
    return isCommonJs ? fromCommonJs(exports) : (exports as Namespace);
  }

  async #loadBundle(id: string): Promise<Namespace> {
    if (!this.packages.namespaceOf(id)) {
      const script = await this.#setup.engine.call("bundle", { id, evaluated: this.packages.ids() });
      await this.evaluate(script, { packages: this.packages });
    }
    return this.packages.namespaceOf(id) ?? createNamespace();
  }
}
