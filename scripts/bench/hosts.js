// The same few calls on `createKernel`, on Node and in Chromium.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { serve } from "../serve.js";
import { ensureChromium } from "../tools.js";

/* global Worker */

/** Runs cells in a new kernel, and gives the value of `measured`. It is sent to the page as source. */
async function runCells([module, cells]) {
  const kernel = await (await import(module)).createKernel({ files: {} });
  for (const cell of cells) {
    const { status, outputs } = await kernel.run(cell);
    if (status !== "ok") throw new Error(JSON.stringify(outputs));
  }
  return kernel.get("measured").finally(() => kernel.dispose());
}

/** Runs a module in a new worker, and gives the value of `measured`. */
function runInWorker(script) {
  const worker = new Worker(
    URL.createObjectURL(new Blob([`${script}\npostMessage(measured)`], { type: "text/javascript" })),
    { type: "module" },
  );
  return new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data))).finally(() => worker.terminate());
}

/** A page in a profile on disk, as people have. The whole checkout is served to it. */
export async function withPage(use) {
  const profile = mkdtempSync(join(tmpdir(), "tsnb-bench-"));
  const server = await serve(".", { overrides: { "/": () => "<!doctype html>" } });
  const context = await chromium.launchPersistentContext(profile, { executablePath: await ensureChromium() });
  try {
    const page = await context.newPage();
    await page.goto(server.url);
    // The browser is still busy with its own start.
    await page.waitForTimeout(1000);
    return await use(page);
  } finally {
    await context.close();
    server.close();
    rmSync(profile, { recursive: true, force: true });
  }
}

export const NODE_MODULE = new URL("../../dist/node/index.js", import.meta.url).href;
export const PAGE_MODULE = "/dist/web/tsnb-embed.js";

export async function inEachHost(use) {
  await use({
    name: "Node",
    withModule: (action) => action(NODE_MODULE),
    cells: (cells) => runCells([NODE_MODULE, cells]),
    module: (script) =>
      JSON.parse(
        execFileSync(process.execPath, [
          "--input-type=module",
          "--eval",
          `${script}\nconsole.log(JSON.stringify(measured))`,
        ]),
      ),
  });
  await withPage((page) =>
    use({
      name: "Chromium",
      withModule: (action) => page.evaluate(action, PAGE_MODULE),
      cells: (cells) => page.evaluate(runCells, [PAGE_MODULE, cells]),
      module: (script) => page.evaluate(runInWorker, script),
    }),
  );
}
