import ts from "typescript";
import { UserError } from "../common/errors.ts";
import type { Failure, MimeBundle, Origin, Output, Shown } from "../common/outputs.ts";
import type { Platform } from "../common/platform.ts";
import type { Completions } from "../types/completions.ts";
import { createNotebook } from "./create-notebook.ts";
import { complete } from "./editor/complete.ts";
import type { DraftRequest } from "./editor/draft.ts";
import { inspect } from "./editor/inspect.ts";
import { isComplete, type Readiness } from "./editor/is-complete.ts";
import { executeCell } from "./execute.ts";
import { toFailure } from "./failure.ts";
import type { Execution, Notebook, Question } from "./notebook.ts";
import { runLocal } from "./run.ts";

export interface CellRequest {
  text: string;
  /** How errors name the cell, such as `In[3]`. */
  label: string;
  origin: Origin;
  /** Absent where nobody is there to answer. */
  ask?(question: Question, signal: AbortSignal): Promise<string>;
}

export interface Ending {
  result?: Shown;
  failure?: Failure;
}

/** Takes cells' text and gives output events. Cells must be given one at a time; all else may come at any time. */
export class Engine {
  readonly languageVersion: string = ts.version;
  readonly #notebook: Notebook;
  #latest = { id: 0, origin: "", controller: new AbortController() };

  constructor(platform: Platform, output: (output: Output, origin: Origin) => void) {
    const latest = (): { origin: Origin; signal: AbortSignal } => ({
      ...this.#latest,
      signal: this.#latest.controller.signal,
    });
    this.#notebook = createNotebook(platform, { output, latest });
  }

  execute(request: CellRequest): Promise<Ending> {
    return this.#perform(request, executeCell);
  }

  /** Gives the value of an expression, and memorizes nothing. */
  evaluate(request: CellRequest): Promise<Ending> {
    return this.#perform(request, async (execution) => {
      const result = await runLocal(execution, request.text);
      if (result) execution.emit({ kind: "result", ...result });
    });
  }

  complete(draft: DraftRequest, cursor: number): Promise<Completions> {
    return complete(this.#notebook, draft, cursor);
  }

  inspect(draft: DraftRequest, cursor: number): Promise<MimeBundle | undefined> {
    return inspect(this.#notebook, draft, cursor);
  }

  isComplete(text: string): Readiness {
    return isComplete(this.#notebook, text);
  }

  dispose(): void {
    this.#notebook.runtime.dispose();
    this.#notebook.platform.shell?.dispose();
  }

  async #perform({ text, label, origin, ask = refuseInput }: CellRequest, action: typeof executeCell): Promise<Ending> {
    const notebook = this.#notebook;
    const { id, controller } = (this.#latest = { id: this.#latest.id + 1, origin, controller: new AbortController() });
    const ending: Ending = {};
    const emit = (output: Output): void => {
      if (output.kind === "result") ending.result = { data: output.data, metadata: output.metadata };
      notebook.outlet.emit(output, origin);
    };
    const execution: Execution = {
      ...{ notebook, emit, ask },
      cell: { label, text },
      run: { id, origin },
      signal: controller.signal,
      steps: [],
      print: (line) => emit({ kind: "stream", name: "stdout", text: `${line}\n` }),
      warn: (line) => emit({ kind: "stream", name: "stderr", text: `${line}\n` }),
    };
    try {
      await action(execution);
    } catch (error) {
      ending.failure = toFailure(error);
      emit({ kind: "error", ...ending.failure });
    }
    return ending;
  }
}

async function refuseInput(): Promise<never> {
  throw new UserError("This front end takes no input: it sent allow_stdin as false", "InputError");
}
