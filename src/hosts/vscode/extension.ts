/** The entry point of the VS Code extension. */
import * as vscode from "vscode";
import { DISPLAY_NAME } from "../../common/version.ts";
import { CellQuestions, type FindQuestions } from "./help/cell-questions.ts";
import { provideCodeChanges } from "./help/code-changes.ts";
import { provideTypingHelp } from "./help/typing-help.ts";
import { COMMANDS, CONTROLLER, NOTEBOOK_TYPE, RENDERER, VARIABLES_VIEW } from "./manifest.ts";
import { ADOPTED_LANGUAGES, createNotebook, findCell, idOf, LANGUAGE } from "./notebook-cells.ts";
import type { OpenNotebook } from "./open-notebook.ts";
import { OurNotebooks } from "./our-notebooks.ts";
import { VariablesView } from "./variables-view.ts";

/** What a button in a notebook's toolbar passes to its command. */
interface ToolbarContext {
  notebookEditor?: { notebookUri?: vscode.Uri };
}

export function activate(context: vscode.ExtensionContext): void {
  // The manifest keeps us out of a workspace that is not trusted, but a setting can overrule that.
  if (vscode.workspace.isTrusted) start(context);
  else context.subscriptions.push(vscode.workspace.onDidGrantWorkspaceTrust(() => start(context)));
}

function start(context: vscode.ExtensionContext): void {
  const controller = vscode.notebooks.createNotebookController(CONTROLLER, NOTEBOOK_TYPE, DISPLAY_NAME);
  controller.supportedLanguages = [LANGUAGE, ...ADOPTED_LANGUAGES];
  controller.supportsExecutionOrder = true;
  controller.executeHandler = (cells, notebook) => notebooks.get(notebook)?.run(cells);
  controller.interruptHandler = (notebook) => notebooks.get(notebook)?.stop();

  const log = vscode.window.createOutputChannel("tsnb");
  const messaging = vscode.notebooks.createRendererMessaging(RENDERER);
  const marks = new vscode.EventEmitter<void>();
  const variables: VariablesView = new VariablesView(() => {
    const open = notebooks.get(vscode.window.activeNotebookEditor?.notebook);
    return open?.hasRun ? open.kernel.live : undefined;
  });
  const notebooks: OurNotebooks = new OurNotebooks({
    entry: context.asAbsolutePath("dist/node/vscode-kernel.js"),
    log,
    controller,
    messaging,
    marksChanged: () => marks.fire(),
    variablesChanged: () => variables.refresh(),
  });

  const questionsFor: FindQuestions = (document) => {
    const id = idOf({ document });
    const notebook = vscode.workspace.notebookDocuments.find((each) => findCell(each, id));
    const open = notebooks.get(notebook);
    return notebook && open && new CellQuestions(notebook, open.kernel, document);
  };

  context.subscriptions.push(
    notebooks,
    controller,
    log,
    ...registerCommands(notebooks, context.extension.id),
    ...provideTypingHelp(questionsFor),
    ...provideCodeChanges(questionsFor),
    vscode.window.registerTreeDataProvider(VARIABLES_VIEW, variables),
    vscode.window.onDidChangeActiveNotebookEditor(() => variables.refresh()),
    vscode.notebooks.registerNotebookCellStatusBarItemProvider(NOTEBOOK_TYPE, {
      onDidChangeCellStatusBarItems: marks.event,
      provideCellStatusBarItems: (cell) => notebooks.selected(cell.notebook)?.stale.markOf(cell),
    }),
    messaging.onDidReceiveMessage(({ editor, message }) => {
      const open = notebooks.get(editor.notebook);
      if (open) open.renderers.fromRenderer(editor, message);
      // Another kernel's notebook may have outputs of ours, whose renderer then waits for an answer.
      else if (message.id) void messaging.postMessage({ kind: "return", id: message.id }, editor);
    }),
  );
}

function registerCommands(notebooks: OurNotebooks, extension: string): vscode.Disposable[] {
  const target = (toolbar?: ToolbarContext): OpenNotebook | undefined => {
    const uri = toolbar?.notebookEditor?.notebookUri;
    const named = vscode.workspace.notebookDocuments.find((each) => String(each.uri) === String(uri));
    return notebooks.selected(named ?? vscode.window.activeNotebookEditor?.notebook);
  };
  return [
    vscode.commands.registerCommand(COMMANDS.create, async () => {
      const notebookEditor = await createNotebook();
      await vscode.commands.executeCommand("notebook.selectKernel", { notebookEditor, id: CONTROLLER, extension });
    }),
    vscode.commands.registerCommand(COMMANDS.runStale, (toolbar) => target(toolbar)?.stale.run()),
    vscode.commands.registerCommand(COMMANDS.runNeeded, (cell: vscode.NotebookCell) =>
      notebooks.selected(cell.notebook)?.stale.run({ only: idOf(cell) }),
    ),
    vscode.commands.registerCommand(COMMANDS.restart, (toolbar) => target(toolbar)?.kernel.restart()),
  ];
}
