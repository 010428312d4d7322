import type { EditorView } from "@codemirror/view";
import type { JupyterFrontEnd } from "@jupyterlab/application";
import { type ICommandPalette, Notification } from "@jupyterlab/apputils";
import type { Cell } from "@jupyterlab/cells";
import type { CodeMirrorEditor } from "@jupyterlab/codemirror";
import type { INotebookTracker } from "@jupyterlab/notebook";
import type { Action, RefactoringHelp } from "../../editor/refactoring-help.ts";

const COMMANDS: [id: string, label: string, action: Action][] = [
  ["tsnb:quick-fix", "Quick Fix…", "fix"],
  ["tsnb:rename-symbol", "Rename Symbol…", "rename"],
  ["tsnb:find-references", "Find References", "references"],
  ["tsnb:format-cell", "Format Cell", "formatCell"],
  ["tsnb:format-notebook", "Format Notebook", "formatNotebook"],
];
const NOTIFICATION_MS = 6000;

/** For the palette and the menus. `current` gives the help of the notebook in front, if its kernel is ours. */
export function addRefactoringCommands(
  app: JupyterFrontEnd,
  palette: ICommandPalette | null,
  tracker: INotebookTracker,
  current: () => RefactoringHelp | undefined,
): void {
  const codeViewOf = (cell: Cell | null): EditorView | undefined =>
    cell?.model.type === "code" ? (cell.editor as CodeMirrorEditor | null)?.editor : undefined;

  /** A right click in an editor does not make its cell the active one. */
  function cellFor({ isClicked }: { isClicked?: unknown }): Cell | null {
    const node = isClicked ? app.contextMenuHitTest((each) => each.classList.contains("jp-Cell")) : undefined;
    return tracker.currentWidget?.content.widgets.find((cell) => cell.node === node) ?? tracker.activeCell;
  }

  async function perform(action: Action, cell: Cell | null): Promise<void> {
    const [help, notebook] = [current(), tracker.currentWidget?.content];
    const view = codeViewOf(cell);
    if (!help || !notebook) return;
    if (action === "formatNotebook") {
      const left = await help.format(view ?? notebook.widgets.map(codeViewOf).find(Boolean), cell?.model.id);
      if (left) Notification.warning(left, { autoClose: NOTIFICATION_MS });
    } else if (cell && view) {
      // The palette gives the focus back as it closes, which would close a popup.
      await new Promise(requestAnimationFrame);
      view.focus();
      await help.perform(action, cell.model.id, view);
    }
  }

  for (const [command, label, action] of COMMANDS) {
    app.commands.addCommand(command, {
      label,
      describedBy: { args: { type: "object", properties: { isClicked: { type: "boolean" } } } },
      isVisible: () => current() !== undefined,
      isEnabled: (args) =>
        current() !== undefined && (action === "formatNotebook" || Boolean(codeViewOf(cellFor(args)))),
      execute: (args) => perform(action, cellFor(args)),
    });
    palette?.addItem({ command, category: "Notebook Operations" });
  }
}
