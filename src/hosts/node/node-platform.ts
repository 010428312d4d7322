import { readFile } from "node:fs/promises";
import { builtinModules, isBuiltin } from "node:module";
import { homedir } from "node:os";
import { normalize } from "pathe";
import type { Platform } from "../../common/platform.ts";
import { files, sources } from "./disk/disk-files.ts";
import { folderFor } from "./disk/folders.ts";
import { createPackages } from "./packages/npm-packages.ts";
import { createShell } from "./processes/shell.ts";
import { spawnRuntimeProcess } from "./processes/spawn-runtime-process.ts";

/** Before Node 23.5, its list of its own modules leaves these out. */
const PREFIX_ONLY = ["node:sea", "node:sqlite", "node:test", "node:test/reporters"];

/** `dist` is the folder of tsnb's built files. */
export function createNodePlatform(dist: URL, notebookFolder: string, kernelId = ""): Platform {
  const directory = sources.realpath(notebookFolder);
  return {
    target: "node",
    description: `Node ${process.versions.node}`,
    nodeMajor: Number.parseInt(process.versions.node),
    directory,
    home: normalize(homedir()),
    ownCode: new URL("node/", dist).href,
    builtins: [...new Set([...builtinModules, ...PREFIX_ONLY])].filter(
      (name) => isBuiltin(name) && !name.startsWith("_"),
    ),
    standIns: [],
    conditions: process.features.require_module ? ["module-sync"] : [],
    files,
    sources,
    packages: createPackages(normalize(folderFor("packages", directory)), directory),
    shell: createShell(),
    readAsset: (name) => readFile(new URL(`web/${name}`, dist), "utf8"),
    loadEsbuild: async () => (await import(new URL("node/esbuild/lib/main.js", dist).href)).default,
    startRuntime: (events) => spawnRuntimeProcess(new URL("node/runtime.js", dist), { directory, kernelId }, events),
  };
}
