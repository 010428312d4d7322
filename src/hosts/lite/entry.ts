/** The entry point of the extension. A full JupyterLab loads it too, if the wheel is installed beside one. */

/** Webpack's table of the modules that the page shares. */
declare const __webpack_share_scopes__: { default?: Record<string, unknown> };

const isLite = "@jupyterlite/services" in (__webpack_share_scopes__.default ?? {});

export default isLite ? [(await import("./kernel-plugin.ts")).default] : [];
