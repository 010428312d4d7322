import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette } from "@jupyterlab/apputils";

/** Webpack's name for the folder that this script came from. */
declare const __webpack_public_path__: string;

const OPEN_MANUAL = "tsnb:open-manual";

export default {
  id: "tsnb:manual",
  description: "Links the Help menu to tsnb's manual.",
  autoStart: true,
  optional: [ICommandPalette],
  activate({ commands }: JupyterFrontEnd, palette: ICommandPalette | null) {
    const address = new URL("manual/index.html", new URL(__webpack_public_path__, location.href));
    commands.addCommand(OPEN_MANUAL, {
      label: "tsnb Manual",
      describedBy: { args: {} },
      execute: () => void open(address, "_blank", "noopener"),
    });
    palette?.addItem({ command: OPEN_MANUAL, category: "Help" });
  },
} satisfies JupyterFrontEndPlugin<void>;
