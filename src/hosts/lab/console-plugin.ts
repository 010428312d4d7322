import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import type { ConsolePanel, IConsoleTracker } from "@jupyterlab/console";
import { ISettingRegistry } from "@jupyterlab/settingregistry";
import { EDITOR_FEATURE } from "../../common/editor-help.ts";
import { EDITOR_EXTENSION } from "../../common/version.ts";
import type { ConsoleHelp } from "./console-help.ts";
import type { Lab } from "./lab-editor.ts";

export async function consolePlugin(): Promise<JupyterFrontEndPlugin<void>> {
  return {
    id: `${EDITOR_EXTENSION}:console`,
    description: "Errors, hover and completion in consoles whose kernel is tsnb.",
    autoStart: true,
    optional: [(await import("@jupyterlab/console")).IConsoleTracker, ISettingRegistry],
    activate(app, tracker: IConsoleTracker | null, settings: ISettingRegistry | null) {
      tracker?.forEach((panel) => watch({ app, settings }, panel));
      tracker?.widgetAdded.connect((_, panel) => watch({ app, settings }, panel));
    },
  };
}

function watch(lab: Lab, panel: ConsolePanel): void {
  const { sessionContext } = panel;
  let help: ConsoleHelp | undefined;
  async function follow(): Promise<void> {
    const kernel = sessionContext.session?.kernel;
    help?.dispose();
    help = undefined;
    if (!kernel || !(EDITOR_FEATURE in (await kernel.info))) return;
    const { ConsoleHelp } = await import("./console-help.ts");
    if (!panel.isDisposed && sessionContext.session?.kernel === kernel) {
      help ??= new ConsoleHelp(lab, panel.console, kernel);
    }
  }
  sessionContext.kernelChanged.connect(() => void follow(), panel);
  panel.disposed.connect(() => help?.dispose());
  void follow();
}
