import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test as base } from "@playwright/test";
import { build } from "esbuild";
import { withDriverlessPage } from "../support/driverless.ts";
import { ROOT } from "../support/environment.ts";
import { listen } from "../support/registry.ts";

const test = base.extend({ page: ({}, use) => withDriverlessPage("firefox", use) });

const STARTS = 40;

// With nothing to hold its worker, about one start in six never ends.
const WORKER = `
  import { startEsbuild } from "./src/hosts/browser/start-esbuild.ts";
  onmessage = async ({ data: base }) => {
    const [outputs, compile] = [[], WebAssembly.compile];
    // Compiled once, so that the garbage comes just as the worker starts.
    WebAssembly.compile = (bytes) => (self.compiled ??= compile(bytes));
    while (outputs.length < ${STARTS}) {
      const littering = setInterval(() => (self.litter = Array.from({ length: 20 }, () => new ArrayBuffer(8e6))), 2);
      const esbuild = await startEsbuild(base);
      clearInterval(littering);
      outputs.push((await esbuild.transform("1 as 1", { loader: "ts" })).code);
      await esbuild.stop();
    }
    postMessage(outputs);
  };`;

test("the bundler starts while garbage is being collected", async ({ page }) => {
  const stdin = { contents: WORKER, resolveDir: ROOT };
  const [{ text }] = (await build({ stdin, bundle: true, write: false })).outputFiles;
  const server = await listen(async () => [200, readFileSync(join(ROOT, "dist/web/esbuild.wasm"))]);
  const inWorker = ([source, base]) =>
    new Promise((resolve) => {
      window.worker = new Worker(URL.createObjectURL(new Blob([source])));
      window.worker.onmessage = ({ data }) => resolve(data);
      window.worker.postMessage(base);
    });
  const outputs = await page.evaluate(inWorker, [text, server.url]).finally(server.close);
  expect(outputs).toEqual(Array(STARTS).fill("1;\n"));
});
