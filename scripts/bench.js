// Measures all that docs/performance.md states. `npm run bench -- kernels hot` runs just those parts.
import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { installAndBuild } from "./setup.js";

installAndBuild();
process.env.TSNB_CACHE_DIR = resolve(".cache/bench/tsnb");
process.env.JUPYTER_DATA_DIR = resolve(".cache/bench/jupyter");
rmSync(".cache/bench/tsnb/values", { recursive: true, force: true });

const parts = [
  "kernels",
  "hot",
  "debugger",
  "cache",
  "data",
  "tables",
  "stale",
  "completion",
  "soak",
  "browser",
  "site",
  "publish",
  "shipped",
  "release",
  "tasks",
  "typing",
];
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log("| Measure | tsnb | Baseline | Ratio | Goal |\n| --- | --- | --- | --- | --- |");
for (const name of process.argv.length > 2 ? process.argv.slice(2) : parts) {
  if (!parts.includes(name)) throw new Error(`There is no part ${name}. There are: ${parts.join(", ")}`);
  await (await import(`./bench/${name}.js`)).measure();
}
