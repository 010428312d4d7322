import type { ChangeSet } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";

/** A cell's text, which can be changed whether or not an editor shows it. */
export interface EditableCell {
  text(): string;
  isReadOnly(): boolean;
  /** Its place among all cells, from 1. */
  number(): number;
  /** As one step of the cell's own history. */
  change(changes: ChangeSet): void;
  /** Takes one step in that history, and says whether there was one. */
  step(direction: Direction): boolean;
  /** Calls after each such step, whoever took it. A cell has one listener. */
  onStep(listener: (direction: Direction) => void): void;
}

export type Direction = "undo" | "redo";

export type FindEditable = (cell: string) => EditableCell | undefined;

/** For an editor that is the only one, as a console's prompt is. Its own history does all the undoing. */
export function editableView(view: EditorView): EditableCell {
  return {
    text: () => view.state.doc.toString(),
    isReadOnly: () => view.state.readOnly,
    number: () => 1,
    change: (changes) => view.dispatch({ changes }),
    step: () => false,
    onStep() {},
  };
}
