import * as vscode from "vscode";
import { silenceBuiltInHelp } from "./help/built-in-help.ts";
import { IN_USE, NOTEBOOK_TYPE } from "./manifest.ts";
import { adopt, namesTsnb, numbersToSave } from "./notebook-cells.ts";
import { OpenNotebook, type ExtensionParts } from "./open-notebook.ts";

type Notebook = vscode.NotebookDocument;

/**
 * Knows which notebooks are tsnb's: those that have it as their kernel, and those whose file names it. The latter get
 * the editor's help before a kernel has been picked.
 */
export class OurNotebooks {
  readonly #shared: ExtensionParts;
  readonly #open = new Map<Notebook, OpenNotebook>();
  readonly #selected = new WeakSet<Notebook>();
  readonly #listeners: vscode.Disposable[];

  constructor(shared: ExtensionParts) {
    const refreshAll = (): void => this.#open.forEach((open) => open.refresh());
    this.#shared = shared;
    this.#listeners = [
      vscode.workspace.onDidOpenNotebookDocument(() => this.#updateOpen()),
      vscode.workspace.onDidCloseNotebookDocument(() => this.#updateOpen()),
      vscode.window.tabGroups.onDidChangeTabs(
        ({ opened, closed }) => opened.length + closed.length > 0 && this.#updateOpen(),
      ),
      vscode.window.tabGroups.onDidChangeTabGroups(
        ({ opened, closed }) => opened.length + closed.length > 0 && this.#updateOpen(),
      ),
      vscode.workspace.onDidChangeNotebookDocument((change) => {
        if (change.metadata) this.#updateOpen();
        this.get(change.notebook)?.noteChange(change);
      }),
      vscode.workspace.onWillSaveNotebookDocument((event) => {
        if (this.get(event.notebook)) event.waitUntil(Promise.resolve(numbersToSave(event.notebook)));
      }),
      shared.controller.onDidChangeSelectedNotebooks(({ notebook, selected }) => this.#select(notebook, selected)),
      // A cell may read or import the file, which another program may also have changed.
      vscode.workspace.onDidSaveTextDocument(refreshAll),
      vscode.window.onDidChangeWindowState(({ focused }) => focused && refreshAll()),
      vscode.window.onDidChangeActiveNotebookEditor((editor) => this.get(editor?.notebook)?.refresh()),
    ];
    this.#updateOpen();
  }

  get(notebook: Notebook | undefined): OpenNotebook | undefined {
    return notebook && this.#open.get(notebook);
  }

  /** Only if tsnb is its kernel. */
  selected(notebook: Notebook | undefined): OpenNotebook | undefined {
    return notebook && this.#selected.has(notebook) ? this.get(notebook) : undefined;
  }

  dispose(): void {
    for (const each of [...this.#listeners, ...this.#open.values()]) each.dispose();
  }

  #select(notebook: Notebook, isSelected: boolean): void {
    if (isSelected) this.#selected.add(notebook);
    else this.#selected.delete(notebook);
    if (!isSelected) this.get(notebook)?.kernel.restart();
    this.#updateOpen();
    this.#shared.marksChanged();
    // VS Code also selects a kernel as a file opens, which must not change it. So all others wait for their first run.
    const isBlank = !notebook.metadata.metadata?.kernelspec && notebook.getCells().every(isEmpty);
    if (isSelected && isBlank) void adopt(notebook);
  }

  #updateOpen(): void {
    // Not the old side of a comparison, which has a scheme such as `git`.
    const all = vscode.workspace.notebookDocuments.filter(
      ({ notebookType, uri, isClosed }) =>
        notebookType === NOTEBOOK_TYPE && !isClosed && /^(file|untitled)$/.test(uri.scheme),
    );
    const ours = all.filter((notebook) => this.#selected.has(notebook) || namesTsnb(notebook));
    // VS Code may keep a notebook for minutes after its last tab has closed.
    const shown = ours.filter(hasTab);
    for (const [notebook, open] of this.#open) {
      if (!shown.includes(notebook) && this.#open.delete(notebook)) open.dispose();
    }
    for (const notebook of shown.filter((each) => !this.#open.has(each))) {
      this.#open.set(notebook, new OpenNotebook(notebook, this.#shared));
      this.#shared.controller.updateNotebookAffinity(notebook, vscode.NotebookControllerAffinity.Preferred);
    }
    void vscode.commands.executeCommand("setContext", IN_USE, shown.length > 0);
    void silenceBuiltInHelp(Object.fromEntries(all.map((notebook) => [notebook.uri.path, ours.includes(notebook)])));
  }
}

function isEmpty({ document }: vscode.NotebookCell): boolean {
  return document.getText() === "";
}

function hasTab({ uri }: Notebook): boolean {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.some(({ input }) => {
    if (input instanceof vscode.TabInputNotebook) return String(input.uri) === String(uri);
    return input instanceof vscode.TabInputNotebookDiff && String(input.modified) === String(uri);
  });
}
