// Writes dist/. With `--core` it writes only what the kernel needs on Node, over the last build.
import { mkdir, rm, writeFile } from "node:fs/promises";
import { buildAssets } from "./build/assets.js";
import { buildNode, buildStandalone, buildWeb } from "./build/bundles.js";
import { buildChartTypes } from "./build/chart-types.js";
import { writeDeclarations } from "./build/declarations.js";
import { noticesFor } from "./build/notices.js";
import { buildVscode } from "./build/vscode.js";

const isCore = process.argv.includes("--core");
await rm(isCore ? "dist/node" : "dist", { recursive: true, force: true });
await mkdir("dist/web", { recursive: true });
const core = Promise.all([buildNode(), buildStandalone(), buildAssets(), buildChartTypes()]);
if (isCore) {
  await core;
} else {
  const { buildExtensions } = await import("./build/extension.js");
  const [parts, web, extensions] = await Promise.all([core, buildWeb(), buildExtensions(), writeDeclarations()]);
  const inputs = [...parts.flat(), ...web, ...extensions, ...(await buildVscode())];
  await writeFile("dist/web/THIRD-PARTY-LICENSES.txt", noticesFor(inputs));
}
