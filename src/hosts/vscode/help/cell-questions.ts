import { resolve } from "node:path";
import * as vscode from "vscode";
import type { AnswerOn, QuestionOn, Topic } from "../../../common/editor-help.ts";
import type { CellEdit, CellRange } from "../../../common/refactoring.ts";
import { NOTEBOOK_TYPE } from "../manifest.ts";
import { codeCells, findCell, idOf, LANGUAGE, rangeIn, typedCell } from "../notebook-cells.ts";
import type { NotebookKernel } from "../notebook-kernel.ts";

/** It fits the cells of other kernels too, for which `FindQuestions` gives nothing. */
export const CELLS: vscode.DocumentSelector = { notebookType: NOTEBOOK_TYPE, language: LANGUAGE };

export type FindQuestions = (document: vscode.TextDocument) => CellQuestions | undefined;

/** Asks the kernel about one cell, and puts the places in its answers into VS Code's terms. */
export class CellQuestions {
  readonly #notebook: vscode.NotebookDocument;
  readonly #kernel: NotebookKernel;
  readonly #document: vscode.TextDocument;

  constructor(notebook: vscode.NotebookDocument, kernel: NotebookKernel, document: vscode.TextDocument) {
    this.#notebook = notebook;
    this.#kernel = kernel;
    this.#document = document;
  }

  get id(): string {
    return idOf({ document: this.#document });
  }

  /** Gives nothing if there is no answer, or the question was outdated. */
  async ask<T extends Exclude<Topic, "stale" | "underlines">>(
    topic: T,
    position: vscode.Position,
    more: Partial<QuestionOn<T>> = {},
  ): Promise<AnswerOn<T> | undefined> {
    const cells = codeCells(this.#notebook).map(typedCell);
    const question = { cells, cell: this.id, offset: this.#document.offsetAt(position), ...more } as QuestionOn<T>;
    const reply = await this.#kernel.ask(topic, question);
    return reply && "answer" in reply ? reply.answer : undefined;
  }

  locate(place: CellRange): vscode.Location {
    const document = findCell(this.#notebook, place.cell)?.document;
    if (!document) throw new Error("A cell was deleted meanwhile. Try again.");
    return new vscode.Location(document.uri, rangeIn(document, place));
  }

  fileAt(path: string): vscode.Uri {
    return vscode.Uri.file(resolve(this.#kernel.directory, path));
  }

  editOf(edits: CellEdit[]): vscode.WorkspaceEdit {
    const whole = new vscode.WorkspaceEdit();
    for (const edit of edits) {
      const { uri, range } = this.locate(edit);
      whole.replace(uri, range, edit.text);
    }
    return whole;
  }
}
