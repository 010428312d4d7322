// A first import where the site has bundled the package ahead, beside one where the browser must.
import { readFileSync, writeFileSync } from "node:fs";
import { run } from "../setup.js";
import { withPage } from "./hosts.js";
import { medians, report } from "./report.js";

/** It is sent to the page as source. */
async function importPlot(module) {
  const kernel = await (await import(module)).createKernel();
  await kernel.run("1");
  const start = performance.now();
  const { outputs } = await kernel.run('import * as Plot from "@observablehq/plot"; typeof Plot.plot');
  if (outputs.at(-1).data?.["text/plain"] !== "'function'") throw new Error(JSON.stringify(outputs));
  return performance.now() - start;
}

export async function measure() {
  const modules = [true, false].map((hasBundles, index) => {
    const folder = `.cache/bench/plot-${index}`;
    const args = ["embed", folder, "--package", "@observablehq/plot", "--registry", "none"];
    run(process.execPath, ["dist/node/cli.js", ...args], { stdio: "ignore" });
    const supply = JSON.parse(readFileSync(`${folder}/packages.json`, "utf8"));
    if (!hasBundles) writeFileSync(`${folder}/packages.json`, JSON.stringify({ ...supply, bundles: {} }));
    return `/${folder}/tsnb-embed.js`;
  });
  const time = (module) => withPage((page) => page.evaluate(importPlot, module));
  const [ours, baseline] = await medians(async () => [await time(modules[0]), await time(modules[1])]);
  report("First import of Observable Plot where the site ships it, Chromium", {
    ours,
    baseline,
    of: "bundled in the browser",
    goal: 0.33,
  });
}
