import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

/** An engine in this process, for what `createKernel` does not show: the editor's questions, and the heap. */
export async function createEngine(directory) {
  const contents = `export { Engine } from "./src/engine/engine.ts"; export { createNodePlatform } from "./src/hosts/node/node-platform.ts";`;
  const outfile = ".cache/bench/engine.mjs";
  await build({
    stdin: { contents, resolveDir: "." },
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
  const { Engine, createNodePlatform } = await import(pathToFileURL(resolve(outfile)));
  return new Engine(createNodePlatform(pathToFileURL(resolve("dist") + "/"), directory), () => {});
}
