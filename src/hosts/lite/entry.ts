/** The entry point of the extension. A full JupyterLab loads it too, if the wheel is installed beside one. */

/** Webpack's table of the modules that the page shares. */
declare const __webpack_share_scopes__: { default?: Record<string, unknown> };

const shared = __webpack_share_scopes__.default ?? {};
const isLite = "@jupyterlite/services" in shared;
// JupyterLite's REPL app has no notebooks.
const hasNotebooks = isLite && "@jupyterlab/notebook" in shared;

const plugins = await Promise.all([
  ...(isLite ? [import("./kernel-plugin.ts")] : []),
  ...(hasNotebooks ? [import("./debugger-button.ts"), import("./link-plugin.ts"), import("./manual-plugin.ts")] : []),
]);

export default plugins.map((plugin) => plugin.default);
