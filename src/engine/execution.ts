import type { Source } from "../cell/source.ts";
import type { Question, RunInfo } from "../common/contract.ts";
import type { KernelOutput, Shown } from "../common/outputs.ts";
import type { JournalEntry } from "../state/journal.ts";
import type { CellRun, Section, Version } from "../state/model.ts";
import type { Notebook, Parts } from "./notebook.ts";
import type { RunRecorder } from "./stale/run-recorder.ts";

/** What lasts for one cell. A command that changes how the rest of the cell runs passes on an altered copy. */
export interface Execution<Needs extends keyof Notebook = keyof Notebook> {
  readonly notebook: Parts<Needs>;
  readonly source: Source;
  /** The run as the runtime knows it, and as the state does. */
  readonly run: RunInfo;
  readonly record: CellRun;
  readonly recorder: RunRecorder;
  readonly signal: AbortSignal;
  readonly steps: JournalEntry<Section>["steps"];
  /** The broken declarations that it has warned of. */
  readonly warnedOf: Set<Version>;
  /** Whether its result becomes `_`. Not so for what a front end runs unseen. */
  readonly keepsResult: boolean;
  /** How the next shell command asks for input. */
  readonly shellInput?: "text" | "password";
  /** Runs checked code, in place of the usual way. */
  readonly runSection?: (execution: Execution, section: Section) => Promise<Shown | undefined>;
  emit(output: KernelOutput): void;
  /** Both end the line. */
  print(text: string): void;
  warn(text: string): void;
  ask(question: Question, withdrawn?: AbortSignal): Promise<string>;
}
