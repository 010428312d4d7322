/** The entry point of the extension's renderers. A full JupyterLab gets none: Plotly's package brings its own there. */

/** Webpack's table of the modules that the page shares. */
declare const __webpack_share_scopes__: { default?: Record<string, unknown> };

const isLite = "@jupyterlite/services" in (__webpack_share_scopes__.default ?? {});

export default isLite ? [(await import("./plotly-renderer.ts")).default] : [];
