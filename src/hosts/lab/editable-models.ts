import type { ChangeSet } from "@codemirror/state";
import type { Cell } from "@jupyterlab/cells";
import type { NotebookPanel } from "@jupyterlab/notebook";
import type { Direction, EditableCell, FindEditable } from "../../editor/editable-cell.ts";

type SharedCell = Cell["model"]["sharedModel"];

/** The part of Yjs's `UndoManager` that we use. */
interface History {
  stopCapturing(): void;
  on(event: "stack-item-popped", listener: (event: { type: Direction }) => void): void;
}

/** A notebook's cells by their models, since JupyterLab builds no editor for one that is far from the screen. */
export function editableCells(panel: NotebookPanel): FindEditable {
  const listeners = new WeakMap<SharedCell, (direction: Direction) => void>();
  return (id): EditableCell | undefined => {
    const cell = panel.content.widgets.find(({ model }) => model?.id === id);
    if (!cell) return undefined;
    const { model } = cell;
    const shared = model.sharedModel;
    const history = (shared as SharedCell & { undoManager?: History | null }).undoManager;
    return {
      text: () => shared.getSource(),
      isReadOnly: () => cell.readOnly || model.getMetadata("editable") === false,
      number: () => panel.content.widgets.indexOf(cell) + 1,
      change(changes) {
        // Or else it would be one step with what is typed within half a second.
        history?.stopCapturing();
        shared.transact(() => update(shared, changes));
        history?.stopCapturing();
      },
      step: (direction) => (direction === "undo" ? shared.canUndo() : shared.canRedo()) && (shared[direction](), true),
      onStep(listener) {
        if (!listeners.has(shared)) history?.on("stack-item-popped", ({ type }) => listeners.get(shared)?.(type));
        listeners.set(shared, listener);
      },
    };
  };
}

function update(shared: SharedCell, changes: ChangeSet): void {
  changes.iterChanges((from, to, at, _end, text) => shared.updateSource(at, at + to - from, text.toString()));
}
