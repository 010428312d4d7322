// Starting up in Chromium beside Pyodide, each in a new profile, and cells there beside cells on Node.
import { existsSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { run } from "../setup.js";
import { NODE_MODULE, PAGE_MODULE, withPage } from "./hosts.js";
import { median, medians, report } from "./report.js";

/* global document, longest:writable */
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

/** The longest that the page's thread is kept from a timer, while a docs page loads its cells, runs and edits them. */
async function longestTask(page) {
  await page.evaluate((module) => {
    globalThis.longest = 0;
    const tick = (last) =>
      setTimeout(() => ((longest = Math.max(longest, performance.now() - last)), tick(performance.now())));
    tick(performance.now());
    const cells = ["const rows = [{ n: 1 }]", "table(rows)", "for (let i = 0; i < 1e5; i++) console.log('line', i)"];
    document.body.innerHTML = cells
      .map((code) => `<tsnb-cell autorun>${code.replace("<", "&lt;")}</tsnb-cell>`)
      .join("");
    return import(module).then(() => {});
  }, PAGE_MODULE);
  // Playwright's own locators would run on the thread that is being measured.
  const isDone = () => document.body.lastChild.shadowRoot?.querySelector(".status").textContent === "Done";
  while (!(await page.evaluate(isDone))) await page.waitForTimeout(200);
  await page.keyboard.press("Tab");
  await page.keyboard.type("Math.floor(1); ", { delay: 60 });
  await page.waitForTimeout(500);
  return [await page.evaluate(() => longest)];
}

export async function measure() {
  if (!existsSync(PYODIDE)) run("npm", ["install", "--silent", "--prefix", ".cache/pyodide", "pyodide"]);
  const [ours, size, theirs, theirSize] = await medians(async () => [
    ...(await coldStart(startOurs, PAGE_MODULE)),
    ...(await coldStart(startPyodide, PYODIDE)),
  ]);
  const of = `Pyodide ${JSON.parse(readFileSync(`${PYODIDE}/package.json`, "utf8")).version}`;
  report("Cold start to first checked result, Chromium", { ours, baseline: theirs, of, goal: 0.35 });
  report("Download for that, gzipped", { ours: size, baseline: theirSize, of, unit: "MB" });
  report("Download for that, gzipped", { ours: size, baseline: 1.6, of: "budget", unit: "MB", goal: 1 });

  const [inPage, onNode] = await medians(async () => [
    median(await withPage((page) => page.evaluate(typedCells, PAGE_MODULE))),
    median(await typedCells(NODE_MODULE)),
  ]);
  report("One typed cell through `createKernel`, Chromium", { ours: inPage, baseline: onNode, of: "Node", goal: 1.5 });
  const [longest] = await medians(() => withPage(longestTask));
  report("Longest task on an embedding page's thread", { ours: longest, baseline: 50, of: "budget", goal: 1 });
}
