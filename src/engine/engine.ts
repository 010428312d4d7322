import ts from "typescript";
import type { Failure, Origin, Output, Shown } from "../common/outputs.ts";
import type { Platform } from "../common/platform.ts";
import { Checker } from "../types/checker.ts";
import { loadLibrary } from "../types/library.ts";
import { DEFAULT_OPTIONS } from "../types/options.ts";
import { executeCell } from "./execute.ts";
import { toFailure } from "./failure.ts";
import type { Notebook } from "./notebook.ts";
import { Supervisor } from "./supervisor.ts";
import { Tracebacks } from "./tracebacks.ts";

export interface Listener {
  output(output: Output, origin: Origin): void;
}

export interface CellRequest {
  text: string;
  /** How errors name the cell, such as `In[3]`. */
  label: string;
  origin: Origin;
}

export interface Ending {
  result?: Shown;
  failure?: Failure;
}

/** Takes cells' text and gives output events. Cells must be given one at a time. */
export class Engine {
  readonly languageVersion: string = ts.version;
  readonly #notebook: Notebook;
  readonly #listener: Listener;
  #latest = { id: 0, origin: "" };

  constructor(platform: Platform, listener: Listener) {
    const tracebacks = new Tracebacks(platform.ownCode);
    this.#listener = listener;
    this.#notebook = {
      platform,
      tracebacks,
      memory: new Map(),
      awaited: new Set(),
      options: DEFAULT_OPTIONS,
      directory: platform.directory,
      checker: new Checker(() => loadLibrary(platform, platform.target), DEFAULT_OPTIONS),
      runtime: new Supervisor(platform, {
        raw: (name, text) => this.#emit({ kind: "stream", name, text }, this.#latest.origin),
        calls: {
          output: ({ output, origin }) => this.#emit(output, origin),
          stray: ({ thrown, origin }) => {
            const text = `Uncaught ${tracebacks.failure(thrown).traceback.join("\n")}\n`;
            this.#emit({ kind: "stream", name: "stderr", text }, origin);
          },
        },
      }),
    };
  }

  execute(request: CellRequest): Promise<Ending> {
    return this.#perform(request, executeCell);
  }

  /** Gives the value of an expression, and memorizes nothing. */
  evaluate(request: CellRequest): Promise<Ending> {
    return this.#perform({ ...request, text: `(${request.text}\n)` }, executeCell);
  }

  dispose(): void {
    this.#notebook.runtime.dispose();
  }

  async #perform({ text, label, origin }: CellRequest, action: typeof executeCell): Promise<Ending> {
    const run = (this.#latest = { id: this.#latest.id + 1, origin });
    const emit = (output: Output): void => this.#emit(output, origin);
    try {
      const result = await action({ notebook: this.#notebook, cell: { label, text }, run, emit });
      if (result) emit({ kind: "result", ...result });
      return { result };
    } catch (error) {
      const failure = toFailure(error);
      emit({ kind: "error", ...failure });
      return { failure };
    }
  }

  #emit(output: Output, origin: Origin): void {
    this.#listener.output(this.#notebook.tracebacks.translateOutput(output), origin);
  }
}
