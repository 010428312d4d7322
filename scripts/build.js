// Writes dist/. `node scripts/build.js node web` makes just those parts.
import { rm } from "node:fs/promises";
import { buildAssets } from "./build/assets.js";
import { buildNode, buildWeb } from "./build/bundles.js";
import { buildExtension } from "./build/extension.js";

const parts = { assets: buildAssets, node: buildNode, web: buildWeb, extension: buildExtension };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);

await Promise.all(
  chosen.map(async (name) => {
    await rm(`dist/${name}`, { recursive: true, force: true });
    await parts[name]();
  }),
);
