/** Quick fixes, references, rename and formatting. */
import * as vscode from "vscode";
import { createQueue } from "../../../common/queue.ts";
import { rangeIn } from "../notebook-cells.ts";
import { CELLS, type FindQuestions } from "./cell-questions.ts";
import { PROBLEM_SOURCE } from "./problems-panel.ts";

const { QuickFix } = vscode.CodeActionKind;

export function provideCodeChanges(questionsFor: FindQuestions): vscode.Disposable[] {
  // The editor and the Problems panel may ask at once, and the kernel would drop the older question.
  const inTurn = createQueue();
  const fixes: vscode.CodeActionProvider = {
    async provideCodeActions(document, _, context, token) {
      // VS Code asks at each move of the cursor.
      const diagnostics = context.diagnostics.filter(({ source }) => source === PROBLEM_SOURCE);
      const [cell, [first]] = [questionsFor(document), diagnostics];
      if (!cell || !first) return undefined;
      const options = vscode.window.visibleTextEditors.find((editor) => editor.document === document)?.options;
      const found = await inTurn(() =>
        token.isCancellationRequested
          ? []
          : cell.ask("fixes", first.range.start, { indent: options && indentOf(options) }),
      );
      return found?.map(({ title, edits }) =>
        Object.assign(new vscode.CodeAction(title, QuickFix), { edit: cell.editOf(edits), diagnostics: [first] }),
      );
    },
  };

  const references: vscode.ReferenceProvider = {
    async provideReferences(document, position, { includeDeclaration }) {
      const cell = questionsFor(document);
      const places = (await cell?.ask("references", position))?.places ?? [];
      return cell && places.filter((place) => includeDeclaration || !place.isDeclaration).map((at) => cell.locate(at));
    },
  };

  const renames: vscode.RenameProvider = {
    async prepareRename(document, position) {
      const cell = questionsFor(document);
      // A refusal passes the question on to the next provider.
      if (!cell) throw new Error("");
      const found = await cell.ask("references", position);
      const ranges = found?.places.filter((place) => place.cell === cell.id).map((place) => rangeIn(document, place));
      const range = ranges?.find((each) => each.contains(position));
      if (!found || !range || found.refusal) throw new Error(found?.refusal ?? "There is no name here to rename.");
      return { range, placeholder: found.name };
    },
    async provideRenameEdits(document, position, name) {
      const cell = questionsFor(document);
      const renaming = await cell?.ask("rename", position, { name });
      if (renaming && "refusal" in renaming) throw new Error(renaming.refusal);
      return renaming && cell?.editOf(renaming.edits);
    },
  };

  return [
    vscode.languages.registerCodeActionsProvider(CELLS, fixes, { providedCodeActionKinds: [QuickFix] }),
    vscode.languages.registerReferenceProvider(CELLS, references),
    vscode.languages.registerRenameProvider(CELLS, renames),
    vscode.languages.registerDocumentFormattingEditProvider(CELLS, {
      async provideDocumentFormattingEdits(document, options) {
        const cell = questionsFor(document);
        const found = await cell?.ask("format", document.positionAt(0), { only: cell.id, indent: indentOf(options) });
        return found?.edits.map((edit) => vscode.TextEdit.replace(rangeIn(document, edit), edit.text));
      },
    }),
  ];
}

function indentOf({ insertSpaces, tabSize }: vscode.TextEditorOptions): string {
  return insertSpaces ? " ".repeat(Number(tabSize)) : "\t";
}
