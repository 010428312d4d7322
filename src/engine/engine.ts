import ts from "typescript";
import { type LateFailures, NO_INPUT, type Question } from "../common/contract.ts";
import { sleep } from "../common/deferred.ts";
import type {
  AnswerOn,
  AskEditor,
  Matches,
  QuestionOn,
  QuestionOrigin,
  StaleQuestion,
  Topic,
} from "../common/editor-help.ts";
import { UserError } from "../common/errors.ts";
import type { CommEvent, Failure, MimeBundle, Origin, KernelOutput, Shown } from "../common/outputs.ts";
import type { Platform } from "../common/platform.ts";
import type { ViewReply, ViewRequest } from "../common/views.ts";
import type { Debugger } from "../debugger/debugger.ts";
import type { PackageVersions } from "./compiler/package-versions.ts";
import { createNotebook } from "./create-notebook.ts";
import { complete } from "./help/complete.ts";
import { EditorService } from "./help/editor-service.ts";
import { OtherEditors } from "./help/other-editors.ts";
import { DocumentModel } from "./document/document-model.ts";
import type { Layout } from "./document/lay-out.ts";
import { draftAlone } from "./help/draft.ts";
import { inspect } from "./help/inspect.ts";
import { isComplete, type Readiness } from "./help/is-complete.ts";
import { executeCell } from "./run/execute-cell.ts";
import { plainFailure, toFailure } from "./errors/failure.ts";
import type { Execution } from "./execution.ts";
import type { Notebook, Parts } from "./notebook.ts";
import { recover } from "./supervision/recovery.ts";
import { runLocal } from "./run/run-code.ts";
import { RuntimeLost } from "./supervision/supervisor.ts";
import { getValue, setValue } from "./run/host-values.ts";
import { RunRecorder } from "./stale/run-recorder.ts";
import type { Staleness } from "./stale/staleness.ts";
import { warmUp } from "./run/warm-up.ts";

/** How long the kernel must be idle before it reads the host's declarations ahead of need. */
const IDLE_MS = 1500;

export interface CellRequest {
  text: string;
  /** How errors name the cell, such as `In[3]`. */
  label: string;
  origin: Origin;
  /** The front end's own id for the cell. */
  cellId?: string;
  /** The ids of cells that have been deleted. */
  deletedCells?: string[];
  /** Whether its output is hidden from the person. */
  isSilent?: boolean;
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
  readonly #layout: Layout;
  #document: DocumentModel | undefined;
  #editor: EditorService | undefined;
  #otherEditors: OtherEditors | undefined;
  #latest: Execution | undefined;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;
  /** Whether to read the library's documentation before it is asked for. `tsnb check` would wait for it in vain. */
  #readsAhead = false;
  #running: AbortController | undefined;

  constructor(platform: Platform, output: (output: KernelOutput, origin: Origin) => void) {
    const running = (): Execution | undefined => this.#running && this.#latest;
    const { notebook, layout } = createNotebook(platform, output, { running, latest: () => this.#latest });
    [this.#notebook, this.#layout] = [notebook, layout];
  }

  /** For the command line, which checks cells without running them. */
  get typed(): Parts<"platform" | "compiler"> & { document: DocumentModel } {
    const { platform, compiler } = this.#notebook;
    return { platform, compiler, document: (this.#document ??= new DocumentModel(this.#notebook, this.#layout)) };
  }

  /** Takes the record of versions from a notebook's metadata, and says what to add to it. */
  get versions(): Pick<PackageVersions, "take" | "used"> {
    return this.#notebook.compiler.modules.versions;
  }

  /** For publishing, which must know what a cell rests on. */
  readonly sourcesOf: Staleness["sourcesOf"] = (cells) => this.#notebook.stale.sourcesOf(cells);

  /** The targets of the comms that are open, by id. */
  get comms(): ReadonlyMap<string, string> {
    return this.#notebook.runtime.comms;
  }

  /** For when cells may have become stale with no run and no edit, as when a slider has moved. */
  set onStale(listener: () => void) {
    this.#notebook.stale.onChange = listener;
  }

  /** Starts to read what the first cell will need. A failure shows when that cell asks again. */
  prefetch(): void {
    this.#notebook.compiler.libraries.kernel("language", false).catch(() => {});
  }

  /** Gets ready for the first cell, and once nothing has happened for a while, for those that use the host's globals. */
  async warmUp(): Promise<void> {
    const { compiler, state } = this.#notebook;
    // Whatever fails here fails again for the cell that needs it, and is told then.
    const warm = (): Promise<void> => warmUp(compiler, state.directory).catch(() => {});
    const widenIfIdle = (seen: Execution | undefined): void => {
      this.#idleTimer = setTimeout(() => {
        if (this.#running || this.#latest !== seen) widenIfIdle(this.#latest);
        else if (compiler.checker.widen()) void warm();
      }, IDLE_MS);
    };
    this.#readsAhead = true;
    widenIfIdle(this.#latest);
    await warm();
  }

  execute(request: CellRequest): Promise<Ending> {
    this.#notebook.state.deleteCells(request.deletedCells ?? []);
    return this.#perform(request, executeCell);
  }

  /** Gives the value of an expression, and memorizes nothing. */
  evaluate(request: CellRequest): Promise<Ending> {
    return this.#perform(request, async (execution) => {
      const result = await runLocal({ ...execution, keepsResult: false }, request.text);
      if (result) execution.emit({ kind: "result", ...result });
    });
  }

  async complete(text: string, cursor: number): Promise<Matches> {
    return complete(this.#notebook, await draftAlone(this.#notebook, text, cursor), false);
  }

  async inspect(text: string, cursor: number): Promise<MimeBundle | undefined> {
    return inspect(this.#notebook, await draftAlone(this.#notebook, text, cursor, { isDocumented: true }));
  }

  /** For an editor that has the whole notebook. */
  readonly askEditor: AskEditor = async <T extends Topic>(topic: T, question: QuestionOn<T>) => {
    // It needs no checker, and so need not wait for other questions.
    if (topic === "stale") {
      return { answer: (await this.#notebook.stale.plan(question as StaleQuestion)) as AnswerOn<T> };
    }
    const { origin } = (question ?? {}) as { origin?: QuestionOrigin };
    const service = origin
      ? (this.#otherEditors ??= new OtherEditors(this.#notebook)).serviceFor(origin)
      : (this.#editor ??= new EditorService(this.#notebook, this.typed.document));
    const reply = await service.answer(topic, question);
    // Once the answer is on its way, so that the first hover finds the documentation read.
    if (this.#readsAhead && "answer" in reply) {
      void sleep(0).then(() => this.typed.document.workspace.readDocumentation());
    }
    return reply;
  };

  /** For Jupyter's debugger. */
  readonly debug: Debugger["answer"] = (request, sendEvent) => this.#notebook.debugger.answer(request, sendEvent);

  /** These two take their turn with cells. */
  set(name: string, value: unknown, type: string): Promise<void> {
    return this.#quietly((execution) => setValue(execution, name, value, type));
  }

  get(name: string): Promise<unknown> {
    return this.#quietly(({ notebook }) => getValue(notebook, name));
  }

  isComplete(text: string): Readiness {
    return isComplete(this.#notebook, text);
  }

  /** Passes on what the front end says over a comm. */
  async comm(event: CommEvent, origin: Origin): Promise<void> {
    const { runtime, outlet } = this.#notebook;
    runtime.noteComm(event);
    await runtime.call("comm", { event, origin });
    await outlet.drain();
  }

  /** Passes on the question of a table or a tree. A runtime that is lost holds no values. */
  askView(request: ViewRequest): Promise<ViewReply> {
    return this.#notebook.runtime.call("askView", request).catch(() => ({}));
  }

  /** Stops the running cell, or code that an earlier one left spinning. */
  interrupt(): void {
    this.#running?.abort(new UserError("The cell was stopped", "Interrupted"));
    this.#notebook.runtime.stop();
    this.#notebook.debugger.adapter?.resume("interrupt");
    this.#notebook.outlet.hurry();
  }

  /** For the command line, after the last cell. */
  async finish(): Promise<LateFailures> {
    const { runtime, outlet } = this.#notebook;
    clearTimeout(this.#idleTimer);
    return runtime.call("finish", undefined).finally(() => outlet.drain());
  }

  dispose(): void {
    clearTimeout(this.#idleTimer);
    this.#notebook.stale.widgets.dispose();
    this.#running?.abort(new UserError("The kernel was shut down", "Interrupted"));
    this.#notebook.runtime.dispose();
    this.#notebook.platform.shell?.dispose();
  }

  async #quietly<T>(action: (execution: Execution) => Promise<T>): Promise<T> {
    let value: T | undefined;
    const { failure } = await this.#perform({ text: "", label: "", origin: "" }, async (execution) => {
      value = await action(execution);
    });
    if (failure) throw new Error(failure.message);
    return value as T;
  }

  async #perform(request: CellRequest, action: typeof executeCell): Promise<Ending> {
    const { outlet } = this.#notebook;
    const ending: Ending = {};
    const { signal } = (this.#running = new AbortController());
    const execution = (this.#latest = this.#createExecution(request, signal, ending));
    outlet.startCell();
    try {
      const loss = await recover(execution);
      if (loss) execution.warn(loss);
      await action(execution);
    } catch (error) {
      const loss = error instanceof RuntimeLost ? await recover(execution) : undefined;
      const failure = loss ? plainFailure(signal.aborted ? "Interrupted" : "RuntimeLost", loss) : toFailure(error);
      ending.failure = signal.aborted && failure.name !== "Interrupted" ? toFailure(signal.reason) : failure;
      execution.emit({ kind: "error", ...ending.failure });
    }
    const wasCutShort = signal.aborted || ending.failure?.name === "RuntimeLost";
    await execution.recorder.finish(ending.failure && (wasCutShort ? "stopped" : "failed"));
    if (signal.aborted) outlet.hurry();
    await outlet.drain();
    this.#notebook.debugger.adapter?.review();
    this.#running = undefined;
    return ending;
  }

  #createExecution(
    { text, label, origin, cellId, deletedCells = [], isSilent, ask }: CellRequest,
    signal: AbortSignal,
    ending: Ending,
  ): Execution {
    const notebook = this.#notebook;
    const record = { id: cellId, label };
    const emit = (output: KernelOutput): void => {
      if (output.kind === "result") ending.result = { data: output.data, metadata: output.metadata };
      notebook.outlet.emit(output, origin);
    };
    return {
      notebook,
      signal,
      emit,
      source: { label, text },
      record,
      recorder: new RunRecorder(notebook, record, text),
      warnedOf: new Set(),
      keepsResult: !isSilent,
      run: {
        id: (this.#latest?.run.id ?? 0) + 1,
        origin,
        cell: cellId,
        replaces: [cellId ?? text, ...deletedCells],
        isInteractive: ask !== undefined,
        keepsWidgets: notebook.stale.isRepeating(cellId, text),
      },
      steps: [],
      print: (line) => emit({ kind: "stream", name: "stdout", text: `${line}\n` }),
      warn: (line) => emit({ kind: "stream", name: "stderr", text: `${line}\n` }),
      async ask(question, withdrawn = signal) {
        if (!ask) throw new UserError(NO_INPUT, "InputError");
        await notebook.outlet.drain();
        return ask(question, withdrawn);
      },
    };
  }
}
