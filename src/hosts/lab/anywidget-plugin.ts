import * as base from "@jupyter-widgets/base";
import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { EDITOR_EXTENSION } from "../../common/version.ts";

/** The registry refuses a version that it has, and anywidget's own extension may be installed too. */
const VERSION = "0.11.0+tsnb";

export default {
  id: `${EDITOR_EXTENSION}:anywidget`,
  description: "Gives Jupyter's widgets the front end of anywidget, which loads with the first widget that needs it.",
  autoStart: true,
  optional: [base.IJupyterWidgetRegistry],
  activate(_, registry: base.IJupyterWidgetRegistry | null): void {
    // Made once: the registry asks for the model and the view apart, and a view knows only the models made with it.
    let classes: Promise<object> | undefined;
    const exports = (): Promise<object> => (classes ??= import("anywidget").then((module) => module.default(base)));
    registry?.registerWidget({ name: "anywidget", version: VERSION, exports });
  },
} satisfies JupyterFrontEndPlugin<void>;
