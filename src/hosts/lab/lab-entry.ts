/** The entry point of the editor's extension. Each app gets what it has a use for: JupyterLite's REPL has only a console. */
import { consolePlugin } from "./console-plugin.ts";
import { filePlugin } from "./file-plugin.ts";
import { viewPlugin } from "./view-plugin.ts";

/** Webpack's table of the modules that the page shares. */
declare const __webpack_share_scopes__: { default?: Record<string, unknown> };

const has = (name: string): boolean => name in (__webpack_share_scopes__.default ?? {});

export default await Promise.all([
  ...(has("@jupyterlab/notebook") ? [import("./editor-plugin.ts").then((plugin) => plugin.default)] : []),
  ...(has("@jupyterlab/rendermime") ? [viewPlugin()] : []),
  ...(has("@jupyterlab/console") ? [consolePlugin()] : []),
  ...(has("@jupyterlab/fileeditor") ? [filePlugin()] : []),
  ...(has("@jupyter-widgets/base") ? [import("./anywidget-plugin.ts").then((plugin) => plugin.default)] : []),
]);
