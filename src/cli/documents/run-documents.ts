import { TIMERS_MS } from "../../common/contract.ts";
import { abortable } from "../../common/deferred.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { type Block, cellsOf, type Document, isRun, placeOf, sessionsOf } from "./document.ts";
import { fetchImports } from "./fetch-imports.ts";
import { findDocuments } from "./find-documents.ts";
import { withInitialValue } from "./initial-value.ts";
import { openForChecking, progressOn } from "./open-engine.ts";
import { checkOutputFile, isPageFile, saveDocument } from "./save-document.ts";
import { SessionRun } from "./session-run.ts";
import { readSetting, type Setting } from "./set-option.ts";
import { Terminal } from "./terminal.ts";

export interface RunOptions {
  output?: string[];
  "hide-code"?: boolean;
  set?: string[];
  /** In seconds. */
  timeout?: string;
}

interface Running {
  dist: URL;
  terminal: Terminal;
  timeout: number | undefined;
  /** Aborts on Ctrl+C. */
  signal: AbortSignal;
  onFinished: ((session: SessionRun) => void) | undefined;
}

/** The longest that a timer can wait. */
const MAX_SECONDS = 2_000_000;

/** Runs files in turn. Throws for the first cell that fails, once the outputs are saved. */
export async function runDocuments(
  paths: string[],
  { output = [], "hide-code": hidesCode = false, set = [], timeout }: RunOptions,
  dist: URL,
  onFinished?: (session: SessionRun) => void,
): Promise<Document[]> {
  const seconds = timeout === undefined ? undefined : Number(timeout);
  if (seconds !== undefined && !(seconds > 0 && seconds <= MAX_SECONDS)) {
    throw new UserError(`--timeout needs a number of seconds, not "${timeout}"`);
  }
  const documents = findDocuments(paths);
  if (output.length > 0 && documents.length !== 1) {
    throw new UserError(`--output needs one file to run, and there are ${documents.length}`);
  }
  if (hidesCode && !output.some(isPageFile)) throw new UserError("--hide-code needs an --output that ends in .html");
  output.forEach(checkOutputFile);
  const terminal = new Terminal();
  await applySettings(documents, set.map(readSetting), dist, terminal).finally(() => terminal.showStatus(""));

  const stopping = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => stopping.abort());
  for (const document of documents) {
    try {
      await runDocument(document, { dist, terminal, timeout: seconds, signal: stopping.signal, onFinished });
    } finally {
      terminal.showStatus("");
      for (const path of output) await saveDocument(document, path, hidesCode, dist);
    }
  }
  return documents;
}

/** All are checked before anything runs. */
async function applySettings(documents: Document[], settings: Setting[], dist: URL, terminal: Terminal): Promise<void> {
  const unused = new Set(settings);
  for (const document of settings.length > 0 ? documents : []) {
    const checking = openForChecking(document, dist);
    const { engine } = checking;
    try {
      for (const session of sessionsOf(document)) {
        const blocks = session.filter((block) => isRun(block) && block.failure !== "required");
        await fetchImports(checking, cellsOf(blocks), progressOn(terminal));
        for (const setting of settings) {
          const cells = await withInitialValue(
            engine.typed.document,
            cellsOf(blocks),
            setting.name,
            setting.values,
          ).catch((error: unknown) => {
            throw new UserError(`--set ${setting.name}: in ${document.path}, ${messageOf(error)}`);
          });
          if (cells) unused.delete(setting);
          cells?.forEach(({ text }, index) => Object.assign(blocks[index] ?? {}, { text }));
        }
      }
    } finally {
      engine.dispose();
    }
  }
  for (const { name } of unused) {
    throw new UserError(`--set ${name}: no cell declares a top-level variable of that name`);
  }
}

async function runDocument(document: Document, running: Running): Promise<void> {
  const blocks = document.parts.filter(isRun);
  const sessions = new Map<string, SessionRun>();
  try {
    for (const [index, block] of blocks.entries()) {
      const session = sessions.get(block.session) ?? new SessionRun(document, running.dist, running.terminal);
      sessions.set(block.session, session);
      running.terminal.showStatus(`Running ${document.path}: cell ${index + 1} of ${blocks.length}`);
      await runBlock(session, block, running);
      if (block !== blocks.findLast((other) => other.session === block.session)) continue;
      await finishSession(session, block, running);
      running.onFinished?.(session);
      session.dispose();
    }
  } finally {
    for (const session of sessions.values()) session.dispose();
  }
}

async function runBlock(session: SessionRun, block: Block, { timeout, signal }: Running): Promise<void> {
  await session.ready;
  const overdue = new AbortController();
  const timer = timeout && setTimeout(() => overdue.abort(), timeout * 1000);
  const failure = signal.aborted || (await session.run(block, AbortSignal.any([signal, overdue.signal])));
  clearTimeout(timer);
  const stop = (reason: string): UserError => failureAt(block, reason);
  if (signal.aborted) throw stop("the run was interrupted in the cell that starts here");
  if (overdue.signal.aborted) throw stop(`the cell that starts here ran past the timeout of ${timeout} s`);
  if (failure && block.failure === "none") throw stop(`the cell that starts here failed (${failure})`);
  if (!failure && block.failure === "required") {
    throw stop("the cell that starts here is marked expect-error, but succeeded");
  }
}

/** Waits for the tests and timers that the cells have left, and throws if anything failed outside a cell. */
async function finishSession(session: SessionRun, last: Block, { timeout, signal }: Running): Promise<void> {
  const overdue = new AbortController();
  const timer = timeout && setTimeout(() => overdue.abort(), timeout * 1000 + TIMERS_MS * 2);
  const { uncaught, failure } = await abortable(session.finish(), AbortSignal.any([signal, overdue.signal]))
    .catch((error: unknown) => {
      if (signal.aborted) throw failureAt(last, "the run was interrupted after the cell that starts here");
      const cause = overdue.signal.aborted ? `the tests ran past the timeout of ${timeout} s` : messageOf(error);
      return { uncaught: [], failure: cause };
    })
    .finally(() => clearTimeout(timer));
  const culprit = uncaught.find((block) => block.failure === "none");
  if (culprit) throw failureAt(culprit, "the cell that starts here caused an error that nothing caught");
  if (failure) throw failureAt(last, `after the last cell, which starts here, ${failure}`);
}

function failureAt(block: Block, reason: string): UserError {
  return new UserError(`${placeOf(block)}: ${reason}`);
}
