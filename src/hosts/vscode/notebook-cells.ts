/** What tsnb reads from VS Code's model of an `.ipynb` file, and the little that it writes there. */
import * as vscode from "vscode";
import type { TypedCell } from "../../common/editor-help.ts";
import { DISPLAY_NAME, KERNEL_NAME } from "../../common/version.ts";
import { RECORD_KEY, type RecordedPackages, withRecorded } from "../../common/version-record.ts";
import { NOTEBOOK_TYPE } from "./manifest.ts";

export const LANGUAGE = "typescript";
/** VS Code takes a notebook that names no language for Python, and only offers kernels that list its language. */
export const ADOPTED_LANGUAGES = ["python", "javascript", "plaintext"];

const METADATA = {
  kernelspec: { name: KERNEL_NAME, display_name: DISPLAY_NAME, language: LANGUAGE },
  language_info: { name: LANGUAGE, file_extension: ".ts" },
};

export function codeCells(notebook: vscode.NotebookDocument): vscode.NotebookCell[] {
  return notebook.getCells().filter(isCode);
}

/** To VS Code, a raw cell is code too. */
export function isCode({ kind, document }: vscode.NotebookCell): boolean {
  return kind === vscode.NotebookCellKind.Code && document.languageId === LANGUAGE;
}

/** It lasts for as long as the notebook is open, also when the cell is moved. */
export function idOf({ document }: Pick<vscode.NotebookCell, "document">): string {
  return document.uri.toString();
}

export function typedCell(cell: vscode.NotebookCell): TypedCell {
  return { id: idOf(cell), text: cell.document.getText() };
}

export function findCell(notebook: vscode.NotebookDocument, id: string): vscode.NotebookCell | undefined {
  return notebook.getCells().find((cell) => idOf(cell) === id);
}

export function rangeIn(document: vscode.TextDocument, { start, end }: { start: number; end: number }): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

export function namesTsnb(notebook: vscode.NotebookDocument): boolean {
  return notebook.metadata.metadata?.kernelspec?.name === KERNEL_NAME;
}

export function mayFail({ metadata }: vscode.NotebookCell): boolean {
  return [metadata.metadata?.tags].flat().includes("raises-exception");
}

export async function createNotebook(): Promise<vscode.NotebookEditor> {
  const cell = new vscode.NotebookCellData(vscode.NotebookCellKind.Code, "", LANGUAGE);
  cell.metadata = { id: crypto.randomUUID(), metadata: {} };
  const data = new vscode.NotebookData([cell]);
  data.metadata = { metadata: METADATA, nbformat: 4, nbformat_minor: 5 };
  return vscode.window.showNotebookDocument(await vscode.workspace.openNotebookDocument(NOTEBOOK_TYPE, data));
}

/** Makes it a notebook of tsnb's, so that other front ends pick the same kernel. */
export async function adopt(notebook: vscode.NotebookDocument): Promise<void> {
  // Without `language_info`, VS Code saves no cell's number.
  const isComplete = namesTsnb(notebook) && notebook.metadata.metadata.language_info?.name === LANGUAGE;
  if (!isComplete) await writeMetadata(notebook, METADATA);
  for (const { kind, document } of notebook.getCells()) {
    if (kind === vscode.NotebookCellKind.Code && ADOPTED_LANGUAGES.includes(document.languageId)) {
      await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  }
}

export function recordOf(notebook: vscode.NotebookDocument): unknown {
  return notebook.metadata.metadata?.[RECORD_KEY];
}

export async function recordVersions(notebook: vscode.NotebookDocument, used: RecordedPackages): Promise<void> {
  const record = withRecorded(recordOf(notebook), used);
  if (record !== recordOf(notebook)) await writeMetadata(notebook, { [RECORD_KEY]: record });
}

async function writeMetadata({ uri, metadata }: vscode.NotebookDocument, changes: object): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  const changed = { ...metadata, metadata: { ...metadata.metadata, ...changes } };
  edit.set(uri, [vscode.NotebookEdit.updateNotebookMetadata(changed)]);
  await vscode.workspace.applyEdit(edit);
}

/**
 * Edits that save the number which each cell shows. VS Code copies it to the cell's metadata by itself, but can lose it
 * when an execution ends with the number that the cell had before, as one for late output does.
 */
export function numbersToSave(notebook: vscode.NotebookDocument): vscode.WorkspaceEdit {
  const edits = codeCells(notebook).flatMap(({ index, metadata, executionSummary }) => {
    const count = executionSummary?.executionOrder;
    if (!count || count === metadata.execution_count) return [];
    return [vscode.NotebookEdit.updateCellMetadata(index, { ...metadata, execution_count: count })];
  });
  const whole = new vscode.WorkspaceEdit();
  whole.set(notebook.uri, edits);
  return whole;
}
