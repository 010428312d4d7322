import * as vscode from "vscode";
import type { Underline } from "../../../common/editor-help.ts";
import { codeCells, idOf, rangeIn, typedCell } from "../notebook-cells.ts";
import type { NotebookKernel } from "../notebook-kernel.ts";

export const PROBLEM_SOURCE = "tsnb";

/** How long typing must pause before it is checked. */
const TYPING_PAUSE_MS = 250;

const SEVERITIES: Record<Underline["severity"], vscode.DiagnosticSeverity> = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  hint: vscode.DiagnosticSeverity.Hint,
};

/** Keeps a notebook's underlines, and so its entries in the Problems panel, up to date. */
export class ProblemsPanel {
  readonly #notebook: vscode.NotebookDocument;
  readonly #kernel: NotebookKernel;
  readonly #collection = vscode.languages.createDiagnosticCollection();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #round = 0;

  constructor(notebook: vscode.NotebookDocument, kernel: NotebookKernel) {
    this.#notebook = notebook;
    this.#kernel = kernel;
  }

  /** Checks the notebook once typing has paused: the `edited` cell first, and then all. */
  checkSoon(edited?: string): void {
    const round = ++this.#round;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#check(edited, round), TYPING_PAUSE_MS);
  }

  dispose(): void {
    this.#round++;
    clearTimeout(this.#timer);
    this.#collection.dispose();
  }

  async #check(edited: string | undefined, round: number): Promise<void> {
    const cells = codeCells(this.#notebook);
    const documents = new Map(cells.map((cell) => [idOf(cell), cell.document]));
    for (const only of edited === undefined ? [undefined] : [edited, undefined]) {
      const reply = await this.#kernel.ask("underlines", { cells: cells.map(typedCell), only });
      if (!reply || round !== this.#round) return;
      if ("isDropped" in reply) return this.checkSoon(only);
      if (only === undefined) {
        this.#collection.forEach((uri) => documents.has(String(uri)) || this.#collection.delete(uri));
      }
      for (const [id, underlines] of reply.answer) this.#show(documents.get(id) as vscode.TextDocument, underlines);
    }
  }

  #show(document: vscode.TextDocument, underlines: Underline[]): void {
    const diagnostics = underlines.map((underline) => toDiagnostic(document, underline));
    // Setting the same again would call off a list of fixes that is on its way.
    const isSame = JSON.stringify(diagnostics) === JSON.stringify(this.#collection.get(document.uri) ?? []);
    if (!isSame) this.#collection.set(document.uri, diagnostics);
  }
}

function toDiagnostic(document: vscode.TextDocument, underline: Underline): vscode.Diagnostic {
  const made = new vscode.Diagnostic(rangeIn(document, underline), underline.message, SEVERITIES[underline.severity]);
  return Object.assign(made, { source: PROBLEM_SOURCE });
}
