// What a reader of a published page downloads until a slider has had its first answer.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { serve } from "../serve.js";
import { withPage } from "./hosts.js";
import { report } from "./report.js";

const FOLDER = ".cache/bench/publish";

const CHARTS = {
  "Vega-Lite": `vegaLite({ data: { values: points }, mark: "line", title: label,
    encoding: { x: { field: "x", type: "quantitative" }, y: { field: "y", type: "quantitative" } } })`,
  "Observable Plot": `import * as Plot from "@observablehq/plot"
    Plot.lineY(points, { x: "x", y: "y" }).plot({ title: label })`,
};

export async function measure() {
  mkdirSync(FOLDER, { recursive: true });
  for (const [library, chart] of Object.entries(CHARTS)) {
    const cells = [
      "const count = slider({ value: 20 }); count",
      "const points = Array.from({ length: count.value }, (_, x) => ({ x, y: Math.sin(x) })), label = `n=${count.value}`",
      chart,
    ];
    writeFileSync(`${FOLDER}/page.md`, cells.map((code) => `\`\`\`ts\n${code}\n\`\`\`\n`).join("\n"));
    const args = ["publish", `${FOLDER}/page.md`, `${FOLDER}/out`, "--registry", "none"];
    execFileSync(process.execPath, ["dist/node/cli.js", ...args]);
    const server = await serve(`${FOLDER}/out`);
    const paths = new Set();
    await withPage(async (page) => {
      page
        .context()
        .on("request", (request) => request.url().startsWith(server.url) && paths.add(new URL(request.url()).pathname));
      await page.goto(`${server.url}index.html`);
      await page.getByRole("slider", { disabled: false }).press("ArrowRight");
      await page.getByText("n=21").waitFor();
    }).finally(server.close);
    const sizes = [...paths].map((path) => gzipSync(readFileSync(`${FOLDER}/out${path}`)).length);
    const ours = sizes.reduce((sum, size) => sum + size) / 1e6;
    const row = `A published page with a slider and ${library} to its first answer, gzipped`;
    report(row, { ours, baseline: 1.5, of: "budget", unit: "MB", goal: 1 });
  }
}
