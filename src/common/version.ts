import manifest from "../../package.json" with { type: "json" };

export const VERSION: string = manifest.version;

export const KERNEL_NAME = "tsnb";
/** The JupyterLab extension with the editor's help, which a full Jupyter server takes too. */
export const EDITOR_EXTENSION = "tsnb-editor";
export const DISPLAY_NAME = "TypeScript (tsnb)";
