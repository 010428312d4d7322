import type { JupyterFrontEnd } from "@jupyterlab/application";
import { PathExt } from "@jupyterlab/coreutils";
import type { IDocumentWidget } from "@jupyterlab/docregistry";
import type { FileEditor } from "@jupyterlab/fileeditor";
import type { HelpSource } from "../../editor/help-source.ts";

const OPEN = "docmanager:open";

/** Opens the files that a kernel names, from the folder of its session. The REPL app cannot. */
export function fileOpener(
  { commands, serviceManager }: JupyterFrontEnd,
  sessionPath: () => string,
): HelpSource["open"] {
  return async ({ path: relativePath, line, column }) => {
    const path = PathExt.join(PathExt.dirname(sessionPath()), relativePath);
    if (!commands.hasCommand(OPEN) || path.startsWith("../")) return false;
    // It may be one that a `%%writefile` has yet to write, and JupyterLab would answer with an error dialog.
    if (!(await serviceManager.contents.get(path, { content: false }).catch(() => undefined))) return false;
    const widget: IDocumentWidget<FileEditor> | undefined = await commands.execute(OPEN, { path, factory: "Editor" });
    if (!widget) return false;
    await Promise.all([widget.revealed, widget.content.ready]);
    const { editor } = widget.content;
    // The kernel read the saved text, which an open editor may have left behind.
    const row = Math.min(line, editor.lineCount) - 1;
    const position = { line: row, column: Math.min(column - 1, editor.getLine(row)?.length ?? 0) };
    editor.setCursorPosition(position);
    editor.revealPosition(position);
    editor.focus();
    return true;
  };
}
