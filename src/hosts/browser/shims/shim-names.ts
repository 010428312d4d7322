/** The `node:` modules that a browser has. */
export const BUILTINS = ["assert", "assert/strict", "fs/promises", "path", "path/posix"] as const;

/** More of them. The registry has packages of these names too, and one that is installed comes first. */
export const STAND_INS = [
  "buffer",
  "events",
  "querystring",
  "stream",
  "stream/promises",
  "string_decoder",
  "url",
  "util",
  "zlib",
] as const;
