import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import type { IEditorTracker } from "@jupyterlab/fileeditor";
import { ISettingRegistry } from "@jupyterlab/settingregistry";
import { EDITOR_EXTENSION } from "../../common/version.ts";
import type { FileWidget, FilesHelp } from "./files-help.ts";

/** A declaration file follows other rules than a module does. */
const MODULE = /(?<!\.d)\.[cm]?ts$/;

export async function filePlugin(): Promise<JupyterFrontEndPlugin<void>> {
  return {
    id: `${EDITOR_EXTENSION}:files`,
    description: "Errors, hover and completion in TypeScript files.",
    autoStart: true,
    optional: [(await import("@jupyterlab/fileeditor")).IEditorTracker, ISettingRegistry],
    activate(app, tracker: IEditorTracker | null, settings: ISettingRegistry | null) {
      let loading: Promise<FilesHelp> | undefined;
      async function follow(widget: FileWidget): Promise<void> {
        await widget.context.ready;
        const isModule = (): boolean => !widget.isDisposed && MODULE.test(widget.context.path);
        if (isModule()) loading ??= import("./files-help.ts").then(({ FilesHelp }) => new FilesHelp({ app, settings }));
        const help = await loading;
        if (isModule()) help?.add(widget);
        else help?.remove(widget);
      }
      const watch = (widget: FileWidget): void => {
        // A new file starts as untitled.txt, and only becomes TypeScript when it is renamed.
        widget.context.pathChanged.connect(() => void follow(widget), widget);
        void follow(widget);
      };
      tracker?.forEach(watch);
      tracker?.widgetAdded.connect((_, widget) => watch(widget));
    },
  };
}
