import type { Files } from "../../../common/files.ts";
import { LIGHT_DOM } from "../../../common/light-dom.ts";
import type { BUILTINS } from "./shim-names.ts";

const loadAssert = async (): Promise<typeof import("node:assert")> => (await import("assert")).default;
const loadPath = async (): Promise<unknown> => (await import("path-browserify")).default;

const SHIMS: Record<(typeof BUILTINS)[number], (files: Files) => Promise<unknown>> = {
  assert: loadAssert,
  "assert/strict": async () => (await loadAssert()).strict,
  "fs/promises": async (files) => (await import("./fs.ts")).createFs(files),
  path: loadPath,
  "path/posix": loadPath,
};

export function loadShim(id: string, files: Files): Promise<unknown> {
  if (id === LIGHT_DOM) return import("../../../runtime/loading/light-document.ts");
  return SHIMS[id.replace(/^node:/, "") as keyof typeof SHIMS](files);
}
