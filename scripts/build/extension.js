import { readFile, writeFile } from "node:fs/promises";
import { promisify } from "node:util";
import { build } from "esbuild";
import webpack from "webpack";
import config, { SHARED } from "../../webpack.config.js";

export async function buildExtension() {
  await build({
    entryPoints: ["src/hosts/lite/entry.ts"],
    outdir: ".cache/build",
    splitting: true,
    bundle: true,
    format: "esm",
    target: "es2022",
    external: SHARED,
  });
  const stats = await promisify(webpack)(config);
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));

  const entry = Object.keys(stats.compilation.assets).find((name) => name.startsWith("remoteEntry"));
  const { name, version, description, license } = JSON.parse(await readFile("package.json", "utf8"));
  const jupyterlab = { extension: true, _build: { load: `static/${entry}`, extension: "./extension" } };
  await writeFile("dist/extension/package.json", JSON.stringify({ name, version, description, license, jupyterlab }));
}
