/** JupyterLite ships no debugger. This button looks like JupyterLab's, and loads that when it is first pressed. */
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { INotebookTracker, type NotebookPanel } from "@jupyterlab/notebook";
import { bugIcon, ToolbarButton } from "@jupyterlab/ui-components";

export default {
  id: "tsnb:debugger-button",
  description: "Loads JupyterLab's debugger when it is first wanted.",
  autoStart: true,
  optional: [INotebookTracker],
  activate,
} satisfies JupyterFrontEndPlugin<void>;

function activate(app: JupyterFrontEnd, tracker: INotebookTracker | null): void {
  // A site may have added the debugger itself.
  if (!tracker || app.hasPlugin("@jupyterlab/debugger-extension:service")) return;
  const buttons = new Set<ToolbarButton>();
  let isLoading = false;

  async function turnOn(panel: NotebookPanel): Promise<void> {
    if (isLoading) return;
    isLoading = true;
    const { startDebugger } = await import("./lab-debugger.ts").finally(() => (isLoading = false));
    tracker?.widgetAdded.disconnect(onAdded);
    for (const button of buttons) button.dispose();
    await startDebugger(app, panel);
  }

  function addButton(panel: NotebookPanel): void {
    const options = { className: "jp-DebuggerBugButton", icon: bugIcon, tooltip: "Enable Debugger", pressed: false };
    const button = new ToolbarButton({ ...options, onClick: () => void turnOn(panel) });
    buttons.add(button);
    panel.disposed.connect(() => buttons.delete(button));
    // The toolbar gets its usual items a moment after the panel is made.
    void panel.sessionContext.ready.then(() => {
      if (!button.isDisposed && !panel.toolbar.insertBefore("kernelName", "tsnb-debugger", button)) {
        panel.toolbar.addItem("tsnb-debugger", button);
      }
    });
  }

  const onAdded = (_: unknown, panel: NotebookPanel): void => addButton(panel);
  tracker.forEach(addButton);
  tracker.widgetAdded.connect(onAdded);
}
