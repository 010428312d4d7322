/** The `node:` modules that a browser has. */
export const BUILTINS = ["assert", "assert/strict", "fs/promises", "path", "path/posix"] as const;
