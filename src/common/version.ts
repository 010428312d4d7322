import manifest from "../../package.json" with { type: "json" };

export const VERSION: string = manifest.version;

export const KERNEL_NAME = "tsnb";
export const DISPLAY_NAME = "TypeScript (tsnb)";
