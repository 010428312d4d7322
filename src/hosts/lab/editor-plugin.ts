import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette } from "@jupyterlab/apputils";
import { INotebookTracker, type NotebookPanel } from "@jupyterlab/notebook";
import { ISettingRegistry } from "@jupyterlab/settingregistry";
import { EDITOR_FEATURE } from "../../common/editor-help.ts";
import { EDITOR_EXTENSION } from "../../common/version.ts";
import type { PanelHelp } from "./panel-help.ts";
import { addRefactoringCommands } from "./refactoring-commands.ts";
import { showSavedWidgets } from "./saved-widgets.ts";
import { ShownCells } from "./shown-cells.ts";
import { keepRecord } from "./keep-record.ts";

const ID = `${EDITOR_EXTENSION}:plugin`;
const RUN_STALE = "tsnb:run-stale";

export default {
  id: ID,
  description: "Errors, hover, completion and stale marks in notebooks whose kernel is tsnb.",
  autoStart: true,
  optional: [INotebookTracker, ISettingRegistry, ICommandPalette],
  activate,
} satisfies JupyterFrontEndPlugin<void>;

function activate(
  app: JupyterFrontEnd,
  tracker: INotebookTracker | null,
  registry: ISettingRegistry | null,
  palette: ICommandPalette | null,
): void {
  if (!tracker) return;
  const { commands, serviceManager } = app;
  const helped = new WeakMap<NotebookPanel, PanelHelp>();
  const current = (): PanelHelp | undefined => (tracker.currentWidget ? helped.get(tracker.currentWidget) : undefined);
  let settings: ISettingRegistry.ISettings | undefined;
  void registry?.load(ID).then((loaded) => (settings = loaded));
  const runsStale = (): boolean => settings?.composite.runStaleAfterEachRun === true;

  commands.addCommand(RUN_STALE, {
    label: "Run stale cells",
    describedBy: { args: {} },
    isVisible: () => current() !== undefined,
    isEnabled: () => current() !== undefined,
    execute: () => current()?.runStale(),
  });
  commands.commandExecuted.connect((_, { id }) => id === "notebook:interrupt-kernel" && current()?.stopStale());
  palette?.addItem({ command: RUN_STALE, category: "Notebook Operations" });
  addRefactoringCommands(app, palette, tracker, () => current()?.refactoring);

  /** The kernel says what it is, since it may be installed under any name. The help's code only loads for ours. */
  async function follow(panel: NotebookPanel, opened: Promise<ShownCells>): Promise<void> {
    const kernelOf = (): unknown => panel.sessionContext.session?.kernel;
    const kernel = panel.sessionContext.session?.kernel;
    helped.get(panel)?.dispose();
    helped.delete(panel);
    if (kernel) keepRecord(panel, kernel);
    if (!kernel || !(EDITOR_FEATURE in (await kernel.info))) return;
    const [{ PanelHelp }, shown] = await Promise.all([import("./panel-help.ts"), opened]);
    if (kernelOf() !== kernel || panel.isDisposed || helped.has(panel)) return;
    helped.set(panel, new PanelHelp({ app, settings: registry }, panel, shown, kernel, runsStale));
    commands.notifyCommandChanged(RUN_STALE);
  }

  const watch = (panel: NotebookPanel): void => {
    showSavedWidgets(panel);
    // At once, since one may start to edit before the kernel is there.
    const opened = panel.context.ready.then(() => new ShownCells(panel));
    panel.sessionContext.kernelChanged.connect(() => void follow(panel, opened), panel);
    panel.disposed.connect(() => helped.get(panel)?.dispose());
    void follow(panel, opened);
  };
  serviceManager.contents.fileChanged.connect(() => tracker.forEach((panel) => helped.get(panel)?.checkFiles()));
  tracker.forEach(watch);
  tracker.widgetAdded.connect((_, panel) => watch(panel));
}
