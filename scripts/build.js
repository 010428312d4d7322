// Writes dist/.
import { mkdir, rm } from "node:fs/promises";
import { buildAssets } from "./build/assets.js";
import { buildNode, buildStandalone, buildWeb } from "./build/bundles.js";
import { writeDeclarations } from "./build/declarations.js";
import { buildExtensions } from "./build/extension.js";
import { writeNotices } from "./build/notices.js";

await rm("dist", { recursive: true, force: true });
await mkdir("dist/web", { recursive: true });
const [node, web, extensions] = await Promise.all([
  buildNode(),
  buildWeb(),
  buildExtensions(),
  buildStandalone(),
  buildAssets(),
  writeDeclarations(),
]);
await writeNotices([...node, ...web, ...extensions]);
