// Starting up in Chromium beside Pyodide, each in a new profile, and cells there beside cells on Node.
import { existsSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { run } from "../setup.js";
import { NODE_MODULE, PAGE_MODULE, withPage } from "./hosts.js";
import { median, medians, report } from "./report.js";

const PYODIDE = ".cache/pyodide/node_modules/pyodide";

async function startOurs(module) {
  const { outputs } = await (await (await import(module)).createKernel()).run("const n: number = 1; n + 1");
  return outputs[0].data["text/plain"];
}

async function startPyodide(folder) {
  return String((await (await import(`/${folder}/pyodide.mjs`)).loadPyodide()).runPython("1+1"));
}

/** Milliseconds, and gzipped megabytes. */
function coldStart(start, argument) {
  return withPage(async (page) => {
    const paths = new Set();
    page.context().on("request", (request) => paths.add(new URL(request.url()).pathname));
    const began = performance.now();
    if ((await page.evaluate(start, argument)) !== "2") throw new Error("1 + 1 was not 2");
    const elapsed = performance.now() - began;
    const files = [...paths].map((path) => `.${path}`).filter(existsSync);
    if (files.some((path) => path.endsWith("esbuild.wasm"))) throw new Error("The bundler was fetched");
    return [elapsed, files.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0) / 1e6];
  });
}

async function typedCells(module) {
  const kernel = await (await import(module)).createKernel({ files: {} });
  await kernel.run("function f0(p: { x: number }): number { return p.x }");
  const times = [];
  for (let n = 1; n <= 50; n++) {
    const code = `interface P${n} { x: number; tag: string }\nfunction f${n}(p: P${n}): number { return f${n - 1}(p) + 1 }\nf${n}({ x: 0, tag: "a" })`;
    const start = performance.now();
    if ((await kernel.run(code)).status !== "ok") throw new Error(`Cell ${n} failed`);
    times.push(performance.now() - start);
  }
  await kernel.dispose();
  return times.slice(20);
}

export async function measure() {
  if (!existsSync(PYODIDE)) run("npm", ["install", "--silent", "--prefix", ".cache/pyodide", "pyodide"]);
  const [ours, size, theirs, theirSize] = await medians(async () => [
    ...(await coldStart(startOurs, PAGE_MODULE)),
    ...(await coldStart(startPyodide, PYODIDE)),
  ]);
  const of = `Pyodide ${JSON.parse(readFileSync(`${PYODIDE}/package.json`, "utf8")).version}`;
  report("Cold start to first checked result, Chromium", { ours, baseline: theirs, of, goal: 0.17 });
  report("Download for that, gzipped", { ours: size, baseline: theirSize, of, unit: "MB" });
  report("Download for that, gzipped", { ours: size, baseline: 1.6, of: "budget", unit: "MB", goal: 1 });

  const [inPage, onNode] = await medians(async () => [
    median(await withPage((page) => page.evaluate(typedCells, PAGE_MODULE))),
    median(await typedCells(NODE_MODULE)),
  ]);
  report("One typed cell through `createKernel`, Chromium", { ours: inPage, baseline: onNode, of: "Node", goal: 1.5 });
}
