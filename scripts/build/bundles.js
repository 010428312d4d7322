import { chmod } from "node:fs/promises";
import { build } from "esbuild";

/** Returns the paths of the files that went in. */
async function bundle(options) {
  const common = { bundle: true, format: "esm", splitting: true, chunkNames: "chunks/[name]-[hash]" };
  const { metafile } = await build({ ...common, ...options, metafile: true, logLevel: "warning" });
  return Object.keys(metafile.inputs);
}

const NODE = { platform: "node", target: "node20.19" };
/** For the CommonJS libraries inside. */
const REQUIRE =
  'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);';

export async function buildNode() {
  const inputs = await bundle({
    ...NODE,
    entryPoints: {
      cli: "src/cli/main.ts",
      index: "src/hosts/node/index.ts",
      runtime: "src/hosts/node/runtime.ts",
      hooks: "src/hosts/node/hooks.ts",
      "light-dom": "src/runtime/light-dom.ts",
    },
    outdir: "dist/node",
    external: ["zeromq", "esbuild-wasm", "typescript"],
    banner: { js: REQUIRE },
  });
  await chmod("dist/node/cli.js", 0o755);
  return inputs;
}

export function buildWeb() {
  return bundle({
    entryPoints: {
      kernel: "src/hosts/browser/kernel.ts",
      runtime: "src/hosts/browser/runtime.ts",
      "tsnb-embed": "src/hosts/embed/index.ts",
    },
    outdir: "dist/web",
    platform: "browser",
    target: "es2022",
    minify: true,
    loader: { ".css": "text" },
    alias: { "esbuild-wasm": "esbuild-wasm/esm/browser.js" },
  });
}

/** The API in one file, which `%export --bundle` puts into programs. */
export function buildStandalone() {
  return bundle({ ...NODE, splitting: false, entryPoints: ["src/hosts/node/standalone.ts"], outdir: "dist/web" });
}
