import type { DataContents } from "../common/contract.ts";
import { abortable } from "../common/deferred.ts";
import { messageOf, UserError } from "../common/errors.ts";
import type { Files } from "../common/files.ts";
import { attributesOf, declaredTypeOf } from "../common/import-attributes.ts";
import type { Progress } from "../common/platform.ts";
import { formatSize } from "../common/text.ts";
import type { Format } from "../data/check-options.ts";
import type { DataOptions } from "../data/data-options.ts";
import { isSameState, type FileState } from "./watched.ts";

export interface DataFile {
  state: FileState;
  /** Its first bytes, which tell its encoding. */
  head: Uint8Array;
  contents: DataContents;
  warnings: string[];
  /** What its attributes come to. */
  options: DataOptions;
}

interface Reading {
  state: FileState;
  done: Promise<DataFile>;
  file?: DataFile;
  /** Those who wait for it. An editor has no `Progress`. When the last one stops, so does the reading. */
  waiting: Set<{ progress: Progress | undefined }>;
  stopper: AbortController;
}

/** For less, a bar would only flash. */
const SHOWN_FROM_BYTES = 200_000;
export const SHOWN_AFTER_MS = 1000;

/** Reads files that are imported as data. The editor, the checker and the runtime share one reading of each. */
export class DataFiles {
  /** By address, since those cannot be read again at once. */
  readonly downloads = new Map<string, Uint8Array>();
  readonly #files: Files;
  readonly #labelOf: (id: string) => string;
  readonly #readings = new Map<string, Reading>();

  constructor(files: Files, labelOf: (id: string) => string) {
    this.#files = files;
    this.#labelOf = labelOf;
  }

  /** The file, if it has been read in that state. */
  known(id: string, state: FileState): DataFile | undefined {
    return this.#readingOf(id, state)?.file;
  }

  async read(id: string, state: FileState, progress?: Progress): Promise<DataFile> {
    const reading = this.#readingOf(id, state) ?? this.#start(id, state);
    if (reading.file) return reading.file;
    const waiter = { progress };
    reading.waiting.add(waiter);
    try {
      return await (progress ? abortable(reading.done, progress.signal) : reading.done);
    } finally {
      reading.waiting.delete(waiter);
      if (reading.waiting.size === 0 && !reading.file) {
        reading.stopper.abort();
        if (this.#readings.get(id) === reading) this.#readings.delete(id);
      }
    }
  }

  #readingOf(id: string, state: FileState): Reading | undefined {
    const reading = this.#readings.get(id);
    return reading && isSameState(reading.state, state) ? reading : undefined;
  }

  #start(id: string, state: FileState): Reading {
    const waiting = new Set<{ progress: Progress | undefined }>();
    const stopper = new AbortController();
    const label = this.#labelOf(id);
    const size = state instanceof Uint8Array ? state.length : state.size;
    const start = Date.now();
    let isShown = false;
    const report = (share: number): void => {
      isShown ||= size >= SHOWN_FROM_BYTES && Date.now() - start >= SHOWN_AFTER_MS;
      if (isShown) for (const { progress } of waiting) progress?.show(`Reading ${label}`, share);
    };
    const done = this.#parse(id, state, stopper.signal, report).then(
      (file) => {
        if (isShown) for (const { progress } of waiting) progress?.conclude(`Read ${label} (${formatSize(size)})`);
        return (reading.file = file);
      },
      (error: unknown) => {
        if (isShown) for (const { progress } of waiting) progress?.show("");
        throw new UserError(messageOf(error), "ImportError");
      },
    );
    const reading: Reading = { state, done, waiting, stopper };
    this.#readings.set(id, reading);
    return reading;
  }

  async #parse(id: string, state: FileState, signal: AbortSignal, report: (share: number) => void): Promise<DataFile> {
    const label = this.#labelOf(id);
    const type = declaredTypeOf(id);
    const attributes = attributesOf(id);
    const isHeld = state instanceof Uint8Array;
    if (type === "bytes") {
      const unknown = Object.keys(attributes).find((name) => name !== "type" && name !== "encoding");
      if (unknown) throw new Error(`${label}: "${unknown}" is no attribute for the type "bytes"`);
      const contents = isHeld ? state : await this.#files.read(state.path);
      return { state, head: contents, contents, warnings: [], options: {} };
    }
    const { checkSize, createPause, fromAttributes, readData } = await import("../data/read-data.ts");
    const options = fromAttributes(attributes, type as Format, label);
    if (!isHeld) checkSize(label, state.size);
    const warnings: string[] = [];
    const context = { label, isImport: true, options, warn: (text: string) => void warnings.push(text) };
    const bytes = isHeld ? state : await this.#files.read(state.path);
    const contents = await readData(bytes, type as Format, context, createPause(signal, report));
    const head = new Uint8Array(bytes.subarray(0, 400));
    if (!isHeld) release(bytes);
    return { state, head, contents, warnings, options };
  }
}

/** An old buffer would wait for a full collection, and so stay while the rows are made. A new one goes at the next. */
function release({ buffer, length }: Uint8Array): void {
  if (buffer instanceof ArrayBuffer && buffer.byteLength === length) structuredClone(buffer, { transfer: [buffer] });
}
