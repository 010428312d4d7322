import { readFile } from "node:fs/promises";
import { resolve } from "pathe";
import type { Platform } from "../../common/platform.ts";
import { spawnRuntime } from "./spawn-runtime.ts";

/** `dist` is the folder of tsnb's built files. */
export function createPlatform(dist: URL, directory: string): Platform {
  return {
    target: "node",
    directory: resolve(directory),
    ownCode: new URL("node/", dist).href,
    readAsset: (name) => readFile(new URL(`assets/${name}`, dist), "utf8"),
    startRuntime: (events) => spawnRuntime(new URL("node/runtime.js", dist), directory, events),
  };
}
