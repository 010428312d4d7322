import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

async function importSource(name, contents) {
  const outfile = resolve(`.cache/bench/${name}.mjs`);
  await build({
    stdin: { contents, resolveDir: "." },
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  return import(pathToFileURL(outfile));
}

/** An engine in this process, for what `createKernel` does not show: the editor's questions, and the heap. */
export async function createEngine(directory) {
  const { Engine, createNodePlatform } = await importSource(
    "engine",
    `export { Engine } from "./src/engine/engine.ts"; export { createNodePlatform } from "./src/hosts/node/node-platform.ts";`,
  );
  return new Engine(createNodePlatform(pathToFileURL(resolve("dist") + "/"), directory), () => {});
}

/** A connection to the built kernel in a new process, as VS Code has one. */
export async function connectToKernel(directory) {
  const { spawnKernel } = await importSource("spawn", `export * from "./src/hosts/vscode/kernel/spawn-kernel.ts";`);
  const [entry, ignore] = [resolve("dist/node/vscode-kernel.js"), () => {}];
  const settings = { entry, directory, node: process.execPath, record: ignore, onUsed: ignore, log: ignore };
  return spawnKernel({ ...settings, onLoss: console.error }).connection;
}
