import { bytesToHex } from "@noble/hashes/utils";
import type { CachedCell, CacheEntry, CellLookup, FileRead, ValueSource } from "../../common/contract.ts";
import { messageOf } from "../../common/errors.ts";
import type { FileReader } from "../../common/files.ts";
import { encodeText } from "../../common/text.ts";
import { readSource } from "../execution/value-sources.ts";
import { assign, ScriptVariables, valueOf } from "../execution/variables.ts";
import type { RuntimeHost } from "../host.ts";
import { warn } from "../session/api-session.ts";
import { digestFile, digestValue, sha256 } from "./digest.ts";
import { readEntry, writeEntry } from "./entries.ts";
import { listenForReads } from "./file-reads.ts";
import { Unstorable } from "./survey.ts";

const STORE = "%%cache";

interface Input extends ValueSource {
  value: unknown;
  digest: string;
}

/** A cell that missed, and is running. */
interface Miss {
  cell: CachedCell;
  key: string;
  inputs: Input[];
  directory: string;
  reads: Map<string, Promise<FileRead | Error>>;
}

/** Keeps the variables of `%%cache` cells, by their code, the values that they read and the files that they read. */
export class CellCache {
  readonly #host: Pick<RuntimeHost, "env" | "cwd">;
  readonly #files: FileReader;
  #miss: Miss | undefined;

  constructor(host: Pick<RuntimeHost, "env" | "cwd">, files: FileReader) {
    this.#host = host;
    this.#files = files;
  }

  async lookUp(cell: CachedCell): Promise<CellLookup> {
    const inputs: Input[] = [];
    try {
      for (const source of cell.inputs) {
        const value = readSource(source, this.#host.env);
        inputs.push({ ...source, value, digest: await digestInput(source, value) });
      }
    } catch (error) {
      if (!(error instanceof Unstorable)) throw error;
      return { obstacle: `${error.message}, which cannot be compared` };
    }

    const keyFor = (digest: string): string => `${cell.variables.map(({ name }) => name).join(", ")} #${digest}`.trim();
    const described = JSON.stringify([cell.codeDigest, inputs.map(({ name, digest }) => [name, digest])]);
    const key = keyFor(bytesToHex(await sha256(encodeText(described))).slice(0, 24));
    const restored =
      (await this.#restore(cell, key, (entry) => this.#areFilesTheSame(entry))) ??
      (cell.sourceOnlyDigest
        ? await this.#restore(cell, keyFor(cell.sourceOnlyDigest), (entry) => this.#isNewerThan(entry, cell.namedPaths))
        : undefined);
    if (restored) return { restored };

    const miss = (this.#miss = { cell, key, inputs, directory: this.#host.cwd(), reads: new Map() });
    listenForReads((kind, path) => this.#note(miss, kind, path));
    return { restored: undefined };
  }

  abandon(): void {
    listenForReads();
    this.#miss = undefined;
  }

  async store(): Promise<void> {
    const miss = this.#miss;
    this.abandon();
    if (!miss) return;
    try {
      const values = Object.fromEntries(await valuesToStore(miss));
      await writeEntry({ store: STORE, key: miss.key, read: await this.#filesReadBy(miss) }, values, "");
    } catch (error) {
      if (!(error instanceof Unstorable)) throw error;
      warn(
        `This cell ran, but is not cached: ${error.message}. ${error instanceof Unrepeatable ? "Do" : "Declare"} that in another cell.`,
      );
    }
  }

  async #restore(
    { variables }: CachedCell,
    key: string,
    fits: (entry: CacheEntry) => Promise<boolean>,
  ): Promise<string[] | undefined> {
    const found = await readEntry({ store: STORE, key }, fits, (values) => values as Record<string, unknown>);
    if (!found) return undefined;
    const declared = new ScriptVariables();
    for (const { name, writable } of variables) declared.define(name, found.value[name], writable);
    const assigned = Object.keys(found.value).filter((name) => !variables.some((variable) => variable.name === name));
    for (const name of assigned) assign(name, found.value[name]);
    return [...variables.map(({ name }) => name), ...assigned];
  }

  #note({ reads }: Miss, kind: FileRead["kind"], path: string): void {
    const key = `${kind} ${path}`;
    if (reads.has(key)) return;
    // Taking the digest reads the file too.
    reads.set(key, undefined as never);
    const failed = (error: unknown): Error =>
      new Unrepeatable(`it reads ${path}, which cannot be compared (${messageOf(error)})`);
    reads.set(
      key,
      digestFile(this.#files, kind, path).then((digest) => ({ kind, path, digest }), failed),
    );
  }

  async #filesReadBy(miss: Miss): Promise<CacheEntry["read"]> {
    for (const path of miss.cell.namedPaths) {
      if ((await this.#modified(path)) !== undefined) this.#note(miss, "bytes", path);
    }
    const files: FileRead[] = [];
    for (const read of await Promise.all(miss.reads.values())) {
      if (read instanceof Error) throw read;
      files.push(read);
    }
    return files.length > 0 ? { directory: miss.directory, files } : undefined;
  }

  async #areFilesTheSame({ read }: CacheEntry): Promise<boolean> {
    if (read && read.directory !== this.#host.cwd()) return false;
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

/** The cell did something that a hit could not do again. */
class Unrepeatable extends Unstorable {}

/** The cell's own variables, and those of other cells that it assigned. */
async function valuesToStore({ cell, inputs }: Miss): Promise<[string, unknown][]> {
  for (const input of inputs) {
    const digest = await digestInput(input, input.value).catch(() => undefined);
    if (digest !== input.digest) {
      throw new Unrepeatable(`it changes the contents of ${input.name}, which a hit would not`);
    }
  }
  const changed = cell.code.find(
    (name) => typeof valueOf(name) === "function" && Object.keys(valueOf(name) as object).length > 0,
  );
  if (changed) throw new Unstorable(`${changed} has properties of its own, which a hit would not restore`);
  const assigned = inputs.filter(({ kind, name, value }) => kind === "variable" && !Object.is(valueOf(name), value));
  return [...cell.variables, ...assigned].map(({ name }) => [name, valueOf(name)]);
}

function digestInput({ name, kind }: ValueSource, value: unknown): Promise<string> {
  if (kind === "properties") return digestValue({ ...(value as object) }, name);
  return digestValue(kind === "exports" ? withoutFunctions(value, new Set()) : value, name);
}

function withoutFunctions(value: unknown, seen: Set<unknown>): unknown {
  const isHolder =
    typeof value === "function" ||
    (Object(value) === value && [null, Object.prototype].includes(Object.getPrototypeOf(value)));
  if (!isHolder) return value;
  if (seen.has(value)) return undefined;
  seen.add(value);
  return Object.fromEntries(
    Object.entries(value as object).map(([key, member]) => [key, withoutFunctions(member, seen)]),
  );
}
