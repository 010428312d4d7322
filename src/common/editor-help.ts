/** What an editor may ask of the kernel about a notebook as it is typed. Offsets count UTF-16 units within a cell. */
import type { Fix, Formatting, Indented, References, Renaming } from "./refactoring.ts";

/** The Jupyter message that carries a question. The kernel sends no status for it, so the busy light stays as it is. */
export const EDITOR_REQUEST = "tsnb_editor_request";

/** What the kernel broadcasts when a widget that cells have read has moved. It does so only once it has been asked what is stale. */
export const STALE_NOTICE = "tsnb_stale_notice";

/** The key in `kernel_info_reply` by which a kernel says that it takes that message. */
export const EDITOR_FEATURE = "tsnb_editor";

export interface TypedCell {
  id: string;
  text: string;
}

/** Each question brings all code cells along, in order. So the two sides cannot fall out of step, as over a restart. */
export interface Place {
  cells: TypedCell[];
  cell: string;
  offset: number;
}

export interface Underline {
  severity: "error" | "warning" | "hint";
  message: string;
  start: number;
  end: number;
}

export interface Description {
  signature: string;
  /** Markdown. */
  documentation: string;
}

export interface Match {
  text: string;
  /** In the words that JupyterLab has icons for. */
  kind: string;
  signature?: string;
  isDeprecated?: true;
  /** What to write, and from where, if not `text` over the word: `["Cost Total"]` replaces the dot too. */
  edit?: { text: string; start: number };
}

/** The best comes first. */
export interface Matches {
  matches: Match[];
  start: number;
  end: number;
}

export interface CallHelp {
  /** The signature, cut around the parameter that the cursor is at. */
  parts: [before: string, parameter: string, after: string];
  documentation: string;
  /** Which overload this is, of how many. */
  overload: [index: number, count: number];
}

/** A cell, with what the screen shows of its last run. */
export interface ShownCell extends TypedCell {
  /** Such as `In[3]`, where the front end shows a number. */
  label?: string | undefined;
  /** Whether it looks as if it had run: it has a number or an output, or was split off a cell that had. */
  hasRun?: boolean | undefined;
  /** Whether it was marked stale when an earlier kernel ended, and has not run since. */
  wasStale?: boolean | undefined;
}

export interface StaleQuestion {
  cells: ShownCell[];
  /** The cells as they were when those outputs were made that this kernel did not make. */
  saved?: TypedCell[] | undefined;
  /** Asks only for this cell and what it needs. */
  only?: string | undefined;
  /** Leaves out what nobody has asked to run: cells that were edited or stopped, and those that rest on them. */
  isAutomatic?: boolean | undefined;
  /** Leaves out these cells, which were typed in after the run was asked for, and those that rest on them. */
  editedSince?: string[] | undefined;
  /** Says that the first cell of the answer is about to run, so that it finds the kernel as a run from the top would. */
  isRunning?: boolean | undefined;
}

/** A cell that must run for the notebook to be as after a run from the top. */
export interface StaleCell {
  id: string;
  /** The end of a sentence for people. */
  reason: string;
  /** Whether its own output is right, and it only has to bring something back. */
  isNeeded: boolean;
  /** Whether it failed for want of names that cells above it declare. */
  lacksNames: boolean;
}

/** A place in one of the user's files. The path is from the folder that the kernel started in, and both numbers from 1. */
export interface FilePlace {
  path: string;
  line: number;
  column: number;
}

/** Any question may have this as its `origin`, where its cells are not a notebook's. A file is one cell. */
export type QuestionOrigin = { kind: "console" } | { kind: "file"; path: string };

export interface EditorQuestions {
  /** For all cells, or `only` one. */
  underlines(question: { cells: TypedCell[]; only?: string }): [cell: string, underlines: Underline[]][];
  complete(question: Place): Matches;
  describeMatch(question: Place & { match: string }): Description | undefined;
  hover(question: Place): Description | undefined;
  call(question: Place): CallHelp | undefined;
  /** `elsewhere` says where a definition is that no cell has. An editor that can open the `file` does that instead. */
  definition(
    question: Place,
  ): (({ cell: string; offset: number } | { elsewhere: string }) & { file?: FilePlace }) | undefined;
  fixes(question: Place & Indented): Fix[];
  references(question: Place): References | undefined;
  rename(question: Place & { name: string }): Renaming;
  format(question: { cells: TypedCell[]; only?: string | undefined } & Indented): Formatting;
  /** In the order in which they are to run. */
  stale(question: StaleQuestion): StaleCell[];
}

export type Topic = keyof EditorQuestions;
export type QuestionOn<T extends Topic> = Parameters<EditorQuestions[T]>[0];
export type AnswerOn<T extends Topic> = ReturnType<EditorQuestions[T]>;

/** A question is dropped once a newer one has outdated it. */
export type EditorReply<T extends Topic> = { answer: AnswerOn<T> } | { isDropped: true };

export type AskEditor = <T extends Topic>(topic: T, question: QuestionOn<T>) => Promise<EditorReply<T>>;
