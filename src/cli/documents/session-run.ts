import { stripVTControlCharacters } from "node:util";
import { resolve } from "pathe";
import { OutputList } from "../../client/output-list.ts";
import type { Output, OutputEvent } from "../../client/types.ts";
import { sleep } from "../../common/deferred.ts";
import type { CommEvent, KernelOutput } from "../../common/outputs.ts";
import { type RecordedPackages, withRecorded } from "../../common/version-record.ts";
import { unpackState, WIDGET_TARGET, type WidgetState } from "../../common/widget-protocol.ts";
import type { Engine } from "../../engine/engine.ts";
import { outputBody } from "../../protocol/output-messages.ts";
import type { Block, Document } from "./document.ts";
import { type DocumentEngine, openEngine } from "./open-engine.ts";
import type { Terminal } from "./terminal.ts";
import { entryOf, filesOf } from "./twoslash.ts";

/** A second stop replaces a runtime that has not answered the first. */
const SECOND_STOP_MS = 100;

/** What a run has shown of its blocks, beside their outputs. */
export interface SessionFacts {
  cells: { block: Block; restsOn: Block[]; files: string[] }[];
  /** Those that are open at the end, by id. */
  widgets: Map<string, { state: WidgetState; maker: Block | undefined }>;
  packages: RecordedPackages;
}

/** One kernel, and the blocks that it has run. */
export class SessionRun {
  /** So that a timeout bounds the first cell, and not the start of the compiler. */
  readonly ready: Promise<void>;
  readonly #document: Document;
  readonly #engine: Engine;
  readonly #overlayFiles: DocumentEngine["overlayFiles"];
  /** The files that blocks have within them, by path. None is written to the disk. */
  readonly #files = new Map<string, string>();
  readonly #terminal: Terminal;
  readonly #ran: { block: Block; list: OutputList }[] = [];
  readonly #widgets: SessionFacts["widgets"] = new Map();
  /** The latest text of each display that has changed since it was printed. */
  readonly #updates = new Map<string, string>();

  constructor(document: Document, dist: URL, terminal: Terminal) {
    this.#document = document;
    this.#terminal = terminal;
    const opened = openEngine(document, dist, (output, origin) => origin && this.#take(output, Number(origin)));
    this.#engine = opened.engine;
    this.#overlayFiles = opened.overlayFiles;
    this.ready = this.#engine.warmUp();
  }

  /** Gives the name of its error, if it fails. */
  async run(block: Block, signal: AbortSignal): Promise<string | undefined> {
    const list = new OutputList();
    const count = this.#ran.push({ block, list });
    block.run = { count, list };
    const files = filesOf(block.text);
    for (const { path, text } of files) this.#files.set(resolve(this.#engine.typed.platform.directory, path), text);
    this.#overlayFiles(this.#files);
    let isRunning = true;
    const stop = async (): Promise<void> => {
      this.#engine.interrupt();
      await sleep(SECOND_STOP_MS);
      if (isRunning) this.#engine.interrupt();
    };
    signal.addEventListener("abort", stop);
    const { failure } = await this.#engine.execute({
      text: entryOf(block.text, files),
      label: `In[${count}]`,
      origin: String(count),
      cellId: String(count),
    });
    isRunning = false;
    signal.removeEventListener("abort", stop);
    this.#printUpdates();
    return failure?.name;
  }

  /** After the last block. Gives those that caused an error which nothing caught, and any other failure. */
  async finish(): Promise<{ uncaught: Block[]; failure: string | undefined }> {
    const { uncaught, failure } = await this.#engine.finish();
    this.#printUpdates();
    return { uncaught: uncaught.flatMap((origin) => this.#ran.at(Number(origin) - 1)?.block ?? []), failure };
  }

  /** After the last block. */
  facts(): SessionFacts {
    const blocks = this.#ran.map(({ block }) => block);
    const sources = this.#engine.sourcesOf(
      blocks.map(({ text }, index) => ({ id: String(index + 1), text: entryOf(text, filesOf(text)) })),
    );
    const cells = sources.map(({ cells, files }, index) => ({
      block: blocks[index] as Block,
      restsOn: cells.flatMap((id) => blocks[Number(id) - 1] ?? []),
      files,
    }));
    return { cells, widgets: this.#widgets, packages: this.#engine.versions.used };
  }

  dispose(): void {
    this.#document.versions = withRecorded(this.#document.versions, this.#engine.versions.used);
    this.#engine.dispose();
  }

  #printUpdates(): void {
    for (const text of this.#updates.values()) this.#terminal.write("stdout", `${text}\n`);
    this.#updates.clear();
  }

  #take(output: KernelOutput, count: number): void {
    if (output.kind === "comm") return this.#noteWidget(output, count);
    const { type, content } = outputBody(output, count);
    const event = { output_type: type, ...content } as OutputEvent;
    // One cell may update another's display.
    for (const { list } of output.kind === "update" ? this.#ran : this.#ran.slice(count - 1, count)) list.add(event);
    if (output.kind === "update") this.#updates.set(output.id ?? "", String(output.data["text/plain"]));
    else if (output.kind !== "clear") this.#print(event as Output);
  }

  #noteWidget({ action, id, target, data, buffers }: CommEvent, count: number): void {
    if (action === "open" && target === WIDGET_TARGET) {
      this.#widgets.set(id, { state: {}, maker: this.#ran[count - 1]?.block });
    }
    if (action === "close") this.#widgets.delete(id);
    else Object.assign(this.#widgets.get(id)?.state ?? {}, unpackState(data, buffers));
  }

  #print(output: Output): void {
    if (output.output_type === "error") {
      this.#terminal.write("stderr", this.#withFilePlaces(`${output.traceback.join("\n")}\n`));
    } else if (output.output_type !== "stream") this.#terminal.write("stdout", `${output.data["text/plain"]}\n`);
    else this.#terminal.write(output.name, this.#withFilePlaces(output.text));
  }

  /** Puts the file's own places for `In[3]:2:5`, and its line numbers beside an excerpt. */
  #withFilePlaces(text: string): string {
    let block: Block | undefined;
    const lines = text.split("\n").map((line) => {
      const gutter = /^ +(\d*) \| /.exec(stripVTControlCharacters(line));
      if (gutter && block) {
        return line.replace(
          /^ +\d* \|/,
          `${String(gutter[1] && block.locate(Number(gutter[1]), 1).line).padStart(6)} |`,
        );
      }
      if (/:\d+:\d+/.test(line)) block = undefined;
      return line.replace(/In\[(\d+)\]:(\d+):(\d+)/g, (place, count: string, row: string, column: string) => {
        block = this.#ran[Number(count) - 1]?.block;
        return block?.locate(Number(row), Number(column)).place ?? place;
      });
    });
    return lines.join("\n");
  }
}
