import type { Files } from "../../../common/files.ts";
import { LIGHT_DOM } from "../../../common/compiled-code.ts";
import type { BUILTINS, STAND_INS } from "./shim-names.ts";
import { loadBuffer } from "./buffer-global.ts";

// The build leads these names to packages.
const loadAssert = async (): Promise<typeof import("node:assert")> => (await import("assert")).default;
const loadStream = async (): Promise<typeof import("node:stream")> => (await import("stream")).default;
const loadPath = async (): Promise<unknown> => (await import("path-browserify")).default;

const SHIMS: Record<(typeof BUILTINS | typeof STAND_INS)[number], (files: Files) => Promise<unknown>> = {
  assert: loadAssert,
  "assert/strict": async () => (await loadAssert()).strict,
  "fs/promises": async (files) => (await import("./fs.ts")).createFs(files, (await loadBuffer()).Buffer),
  path: loadPath,
  "path/posix": loadPath,
  buffer: loadBuffer,
  events: async () => (await import("events")).default,
  querystring: async () => (await import("querystring")).default,
  stream: loadStream,
  "stream/promises": async () => (await loadStream()).promises,
  string_decoder: async () => (await import("string_decoder")).default,
  url: async () => (await import("./url-shim.ts")).default,
  util: async () => (await import("./util-shim.ts")).default,
  zlib: async () => (await loadBuffer(), (await import("zlib")).default),
};

export function loadShim(id: string, files: Files): Promise<unknown> {
  if (id === LIGHT_DOM) return import("../../../runtime/loading/light-document.ts");
  return SHIMS[id.replace(/^node:/, "") as keyof typeof SHIMS](files);
}
