// What a first visit to the JupyterLite site downloads, up to the first result in a new notebook.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { run } from "../setup.js";
import { withPage } from "./hosts.js";
import { report } from "./report.js";
import { until } from "./trace.js";

/* global jupyterapp, window */
const SITE = ".cache/bench/site";

/** Runs in the page. */
async function runFirstCell() {
  await jupyterapp.restored;
  const panel = await jupyterapp.commands.execute("notebook:create-new", { kernelName: "tsnb" });
  await panel.sessionContext.ready;
  const [cell] = panel.content.widgets;
  cell.model.sharedModel.setSource("const n: number = 1; n + 1");
  await jupyterapp.commands.execute("notebook:run-cell");
  return cell.model.toJSON().outputs[0].data["text/plain"];
}

export async function measure() {
  run(process.execPath, ["dist/node/cli.js", "site", SITE, "--registry", "none"], { stdio: "ignore" });
  const config = JSON.parse(readFileSync(`${SITE}/jupyter-lite.json`, "utf8"));
  config["jupyter-config-data"].exposeAppInBrowser = true;
  writeFileSync(`${SITE}/jupyter-lite.json`, JSON.stringify(config));

  const files = await withPage(async (page) => {
    const paths = new Set();
    page.context().on("request", (request) => paths.add(`.${decodeURIComponent(new URL(request.url()).pathname)}`));
    await page.goto(new URL(`${SITE}/lab/index.html`, page.url()).href);
    await until(page, () => window.jupyterapp !== undefined);
    if ((await page.evaluate(runFirstCell)) !== "2") throw new Error("1 + 1 was not 2");
    return [...paths].filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
  });
  const ours = files.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0) / 1e6;
  report("The JupyterLite site to a first result, gzipped", { ours, baseline: 3.2, of: "budget", unit: "MB", goal: 1 });
}
