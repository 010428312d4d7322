/** The entry point of the editor's extension. JupyterLite's REPL loads it too, but has no notebooks. */

/** Webpack's table of the modules that the page shares. */
declare const __webpack_share_scopes__: { default?: Record<string, unknown> };

const hasNotebooks = "@jupyterlab/notebook" in (__webpack_share_scopes__.default ?? {});

export default hasNotebooks ? [(await import("./editor-plugin.ts")).default] : [];
