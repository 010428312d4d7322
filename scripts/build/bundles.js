import { chmod } from "node:fs/promises";
import { build } from "esbuild";

const common = {
  bundle: true,
  format: "esm",
  splitting: true,
  chunkNames: "chunks/[name]-[hash]",
  logLevel: "warning",
};

export async function buildNode() {
  await build({
    ...common,
    entryPoints: {
      cli: "src/cli/main.ts",
      runtime: "src/hosts/node/runtime.ts",
      hooks: "src/hosts/node/hooks.ts",
      "light-dom": "src/runtime/light-dom.ts",
    },
    outdir: "dist/node",
    platform: "node",
    target: "node20.19",
    external: ["zeromq", "esbuild-wasm", "typescript"],
    // For the CommonJS libraries inside.
    banner: {
      js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
    },
  });
  await chmod("dist/node/cli.js", 0o755);
}

export async function buildWeb() {
  await build({
    ...common,
    entryPoints: { kernel: "src/hosts/browser/kernel.ts", runtime: "src/hosts/browser/runtime.ts" },
    outdir: "dist/web",
    platform: "browser",
    target: "es2022",
    minify: true,
    alias: { "esbuild-wasm": "esbuild-wasm/esm/browser.js" },
  });
}

/** The API in one file, which `%export --bundle` puts into programs. */
export async function buildStandalone() {
  await build({
    ...common,
    splitting: false,
    entryPoints: ["src/hosts/node/standalone.ts"],
    outdir: "dist/assets",
    platform: "node",
    target: "node20.19",
  });
}
