import type { AnswerOn, EditorReply, FilePlace, QuestionOn, Topic, TypedCell } from "../common/editor-help.ts";
import type { FindEditable } from "./editable-cell.ts";

/** A notebook, or a docs page's session, as the editors of its cells need it. */
export interface HelpSource {
  /** Its code cells, in order. */
  cells(): TypedCell[] | Promise<TypedCell[]>;
  /** Gives nothing where the kernel cannot answer. */
  ask<T extends Topic>(topic: T, question: QuestionOn<T>): Promise<EditorReply<T> | undefined>;
  /** Where there are several cells to edit. */
  editable?: FindEditable;
  /** Moves the cursor to a place in a cell. */
  reveal(cell: string, offset: number): void;
  /** Opens a file at a place, and says whether it could. */
  open?(place: FilePlace): Promise<boolean>;
}

export type PlaceTopic = Exclude<Topic, "underlines" | "stale" | "format">;

/** Asks about a place in one cell. Gives nothing if there is no answer, or the question was outdated. */
export type AskAt = <T extends PlaceTopic>(
  topic: T,
  offset: number,
  match?: string,
) => Promise<AnswerOn<T> | undefined>;

export function askerFor(source: HelpSource, cell: string): AskAt {
  return async <T extends PlaceTopic>(topic: T, offset: number, match?: string) => {
    const reply = await source.ask(topic, { cells: await source.cells(), cell, offset, match } as QuestionOn<T>);
    return reply && "answer" in reply ? reply.answer : undefined;
  };
}
