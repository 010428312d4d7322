import { bytesToHex } from "@noble/hashes/utils";
import type { CachedCell, CacheEntry, CellLookup, FileRead } from "../../common/contract.ts";
import { messageOf } from "../../common/errors.ts";
import type { FileReader } from "../../common/files.ts";
import { encodeText } from "../../common/text.ts";
import { Interrupted } from "../execution/run.ts";
import { ScriptContext } from "../execution/script.ts";
import { assign, lastResult, ScriptVariables, valueOf } from "../execution/variables.ts";
import type { Loader } from "../loading/loader.ts";
import { warn } from "../session/api-session.ts";
import { stateOf } from "./code-state.ts";
import { digestFile, sha256 } from "./digest.ts";
import { readEntry, writeEntry } from "./entries.ts";
import { listenForReads } from "./file-reads.ts";
import { type Environment, type Inputs, readInputs } from "./inputs.ts";
import { restored } from "./restored.ts";
import { findShared, type Shared, shareAgain } from "./sharing.ts";
import { Unrepeatable, Unstorable } from "./survey.ts";

const STORE = "%%cache";

/** A cell's variables by name, and beside them what no variable can be called. */
type Stored = Record<string, unknown> & { "#result"?: unknown; "#shared"?: Shared[] };

/** A cell that missed, and is running. */
interface Miss {
  cell: CachedCell;
  key: string;
  inputs: Inputs;
  directory: string;
  reads: Map<string, Promise<FileRead | Error>>;
  /** The first thing that it did which cannot be followed. */
  unrepeatableAction?: string;
}

/** Keeps the variables of `%%cache` cells, by their code, the values that they read and the files that they read. */
export class CellCache {
  readonly #loader: Loader;
  readonly #files: FileReader;
  readonly #firstEnv: Environment;
  #miss: Miss | undefined;

  constructor(loader: Loader, files: FileReader, firstEnv: Environment) {
    this.#loader = loader;
    this.#files = files;
    this.#firstEnv = firstEnv;
  }

  async lookUp(cell: CachedCell): Promise<CellLookup> {
    const loader = this.#loader;
    let inputs: Inputs;
    try {
      const script = cell.importScript;
      if (script) await loader.evaluate(script, new ScriptContext(loader, script), loader.guard);
    } catch {
      return { obstacle: "one of its imports failed" };
    }
    try {
      inputs = await readInputs(cell, loader, this.#firstEnv);
    } catch (error) {
      if (error instanceof Interrupted) throw error;
      // A proxy or a getter may throw at a mere look.
      if (!(error instanceof Unstorable)) return { obstacle: `its inputs cannot be read (${messageOf(error)})` };
      return { obstacle: error instanceof Unrepeatable ? error.message : `${error.message}, which cannot be compared` };
    }

    const keyFor = (digest: string): string => `${cell.variables.map(({ name }) => name).join(", ")} #${digest}`.trim();
    const keyed = inputs.values.slice(0, cell.inputs.length).map(({ name, digest }) => [name, digest]);
    const key = keyFor(bytesToHex(await sha256(encodeText(JSON.stringify([cell.codeDigest, keyed])))).slice(0, 24));
    const names =
      (await this.#restore(cell, inputs, key, (entry) => this.#areFilesTheSame(entry))) ??
      (cell.sourceOnlyDigest
        ? await this.#restore(cell, inputs, keyFor(cell.sourceOnlyDigest), (entry) =>
            this.#isNewerThan(entry, cell.namedPaths),
          )
        : undefined);
    if (names) return { restored: names };

    const miss: Miss = (this.#miss = { cell, key, inputs, directory: loader.host.cwd(), reads: new Map() });
    listenForReads({
      read: (kind, path) => this.#note(miss, kind, path),
      unknown: (unrepeatableAction) => (miss.unrepeatableAction ??= unrepeatableAction),
    });
    return { restored: undefined };
  }

  abandon(): void {
    listenForReads();
    this.#miss = restored.next = undefined;
  }

  async store(hasResult: boolean): Promise<void> {
    const miss = this.#miss;
    this.abandon();
    if (!miss) return;
    try {
      if (miss.unrepeatableAction) throw new Unrepeatable(`it ${miss.unrepeatableAction}`);
      const values = await this.#valuesToStore(miss, hasResult);
      const read = await this.#filesReadBy(miss);
      await writeEntry({ store: STORE, key: miss.key, read, context: miss.inputs.context }, values, "");
    } catch (error) {
      if (!(error instanceof Unstorable)) throw error;
      warn(`This cell ran, but is not cached: ${error.message}. ${adviceVerbFor(error)} that in another cell.`);
    }
  }

  /** The cell's own variables, those of other cells that it assigned, and its result. */
  async #valuesToStore({ cell, inputs }: Miss, hasResult: boolean): Promise<Stored> {
    const after = await readInputs(cell, this.#loader, this.#firstEnv, inputs);
    const changed = inputs.values.find(({ digest }, index) => digest !== after.values[index]?.digest);
    if (changed) throw new Unrepeatable(`it changes the contents of ${changed.name}, which a hit would not`);
    if (after.context !== inputs.context) {
      throw new Unrepeatable("it changes a package or a built-in, which a hit would not");
    }
    for (const name of cell.code) {
      const value = valueOf(name);
      if (typeof value === "function" && Object.keys(stateOf(value, name)).length > 0) {
        throw new Unstorable(`${name} has properties of its own, which a hit would not restore`);
      }
    }
    const assigned = inputs.values.filter(
      ({ kind, name, value }) => kind === "variable" && !Object.is(valueOf(name), value),
    );
    const values: Stored = Object.fromEntries(
      [...cell.variables, ...assigned].map(({ name }) => [name, valueOf(name)]),
    );
    if (cell.keepsResult) values["#result"] = hasResult ? resultToStore(after) : undefined;
    return { ...values, "#shared": findShared(values, after.objects) };
  }

  async #restore(
    { variables, keepsResult, mayHaveResult }: CachedCell,
    inputs: Inputs,
    key: string,
    areFilesTheSame: (entry: CacheEntry) => Promise<boolean>,
  ): Promise<string[] | undefined> {
    let files: FileRead[] = [];
    const fits = (entry: CacheEntry): boolean | Promise<boolean> => {
      files = entry.read?.files ?? [];
      return (entry.context ? entry.context === inputs.context : inputs.keySaysAll) && areFilesTheSame(entry);
    };
    const found = await readEntry({ store: STORE, key }, fits, (values) => values as Stored);
    if (!found || (keepsResult && mayHaveResult && !("#result" in found.value))) return undefined;
    const { "#shared": shared = [], ...stored } = found.value;
    shareAgain(stored, shared, inputs.objects);
    const { "#result": result, ...values } = stored;
    const declared = new ScriptVariables();
    for (const { name, writable } of variables) declared.define(name, values[name], writable);
    const assigned = Object.keys(values).filter((name) => !variables.some((variable) => variable.name === name));
    for (const name of assigned) assign(name, values[name]);
    restored.next = { result, files: files.filter(({ kind }) => kind === "bytes").map(({ path }) => path) };
    return [...variables.map(({ name }) => name), ...assigned];
  }

  #note({ reads }: Miss, kind: FileRead["kind"], path: string): void {
    const key = `${kind} ${path}`;
    if (reads.has(key)) return;
    // Claims the key first: `digestFile` reads the file too, which may come back here.
    reads.set(key, undefined as never);
    const failed = (error: unknown): Error =>
      new Unrepeatable(`it reads ${path}, which cannot be compared (${messageOf(error)})`);
    reads.set(
      key,
      digestFile(this.#files, kind, path).then((digest) => ({ kind, path, digest }), failed),
    );
  }

  async #filesReadBy(miss: Miss): Promise<CacheEntry["read"]> {
    const files: FileRead[] = [];
    for (const read of await Promise.all(miss.reads.values())) {
      if (read instanceof Error) throw read;
      files.push(read);
    }
    return files.length > 0 ? { directory: miss.directory, files } : undefined;
  }

  async #areFilesTheSame({ read }: CacheEntry): Promise<boolean> {
    if (read && read.directory !== this.#loader.host.cwd()) return false;
    for (const { kind, path, digest } of read?.files ?? []) {
      if (digest !== (await digestFile(this.#files, kind, path).catch(() => undefined))) return false;
    }
    return true;
  }

  /** An entry whose key was made from source alone does not say which files were read, so their times must do. */
  async #isNewerThan({ created }: CacheEntry, paths: string[]): Promise<boolean> {
    const times = await Promise.all(paths.map((path) => this.#modified(path)));
    return times.every((modified = 0) => modified <= created);
  }

  #modified(path: string): Promise<number | undefined> {
    return this.#files.stat(path).then(
      ({ kind, modified }) => (kind === "file" ? modified : undefined),
      () => undefined,
    );
  }
}

class UnstorableResult extends Unstorable {}

function adviceVerbFor(error: Unstorable): string {
  if (error instanceof UnstorableResult) return "Show";
  return error instanceof Unrepeatable ? "Do" : "Declare";
}

function resultToStore({ objects }: Inputs): unknown {
  try {
    findShared([lastResult.value], objects);
  } catch (error) {
    throw error instanceof Unstorable ? new UnstorableResult("its result is not plain data") : error;
  }
  return lastResult.value;
}
