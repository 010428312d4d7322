import { PathExt } from "@jupyterlab/coreutils";
import type { IDocumentWidget } from "@jupyterlab/docregistry";
import type { FileEditor } from "@jupyterlab/fileeditor";
import type { HelpSource } from "../../editor/help-source.ts";
import { NotebookHelp } from "../../editor/notebook-help.ts";
import { FileKernels } from "./file-kernels.ts";
import { equip, type Lab, moveTo, PALETTE, unequip, viewOf } from "./lab-editor.ts";
import { fileOpener } from "./open-file.ts";
import { indentOf, typingDefaults } from "./typing-defaults.ts";

export type FileWidget = IDocumentWidget<FileEditor>;

const CELL = "file";

/** The editor's help in the TypeScript files that are open. */
export class FilesHelp {
  readonly #lab: Lab;
  readonly #kernels: FileKernels;
  readonly #helped = new Map<FileWidget, NotebookHelp>();

  constructor(lab: Lab) {
    this.#lab = lab;
    this.#kernels = new FileKernels(lab.app);
    // What a file imports may have been saved, or installed by a cell.
    lab.app.serviceManager.contents.fileChanged.connect(() => this.#checkVisible());
    lab.app.shell.currentChanged?.connect(() => this.#checkVisible());
  }

  add(widget: FileWidget): void {
    const view = viewOf(widget.content);
    if (view && !this.#helped.has(widget)) {
      const help = new NotebookHelp(this.#sourceFor(widget), PALETTE);
      const defaults = typingDefaults(this.#lab.settings, "file", indentOf(view.state.doc.toString()));
      this.#helped.set(widget, help);
      equip(view, [help.extensionFor(CELL), defaults]);
      widget.disposed.connect(() => this.remove(widget));
    }
    void widget.revealed.then(() => this.#checkVisible());
  }

  remove(widget: FileWidget): void {
    this.#helped.get(widget)?.stop();
    if (!this.#helped.delete(widget)) return;
    if (!widget.isDisposed) unequip(viewOf(widget.content));
    if (this.#helped.size === 0) this.#kernels.shutDown();
  }

  /** A file in a tab at the back costs nothing, not even a kernel. */
  #checkVisible(): void {
    for (const [widget, help] of this.#helped) if (widget.isVisible) help.check();
  }

  #sourceFor({ context, content }: FileWidget): HelpSource {
    let sessionPath = "";
    return {
      cells: () => [{ id: CELL, text: viewOf(content)?.state.doc.toString() ?? "" }],
      ask: async (topic, question) => {
        const kernel = await this.#kernels.for(context.path);
        if (!kernel) return undefined;
        sessionPath = kernel.path;
        const path = PathExt.relative(`/${PathExt.dirname(sessionPath)}`, `/${context.path}`);
        return kernel.ask(topic, { ...question, origin: { kind: "file", path } });
      },
      reveal: (_, offset) => moveTo(viewOf(content), offset),
      open: fileOpener(this.#lab.app, () => sessionPath),
    };
  }
}
