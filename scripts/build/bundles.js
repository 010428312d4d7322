import { chmod } from "node:fs/promises";
import { build } from "esbuild";
import { compilerTools, sharedCompiler, slimCompiler } from "./compiler.js";
import { copyEsbuild } from "./copy-esbuild.js";
import { mendInspect } from "./inspect.js";
import { lazyParts } from "./lazy-parts.js";

/** Returns the paths of the files that went in. */
export async function bundle(options) {
  const common = { bundle: true, format: "esm", splitting: true, chunkNames: "chunks/[name]-[hash]" };
  const { metafile } = await build({ ...common, ...options, metafile: true, logLevel: "warning" });
  return Object.keys(metafile.inputs);
}

export const NODE = { platform: "node", target: "node20.19" };
const VEGA_CANVAS = "./node_modules/vega-canvas/build/vega-canvas.browser.js";
/** For the CommonJS libraries inside. */
const REQUIRE =
  'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);';

export async function buildNode() {
  const inputs = await bundle({
    ...NODE,
    entryPoints: {
      cli: "src/cli/main.ts",
      index: "src/hosts/node/index.ts",
      runtime: "src/hosts/node/runtime/runtime-process.ts",
      "vscode-kernel": "src/hosts/vscode/kernel/kernel-main.ts",
      hooks: "src/hosts/node/runtime/hooks.ts",
      "light-dom": "src/runtime/loading/light-document.ts",
    },
    outdir: "dist/node",
    // Vega's build for Node looks for a native canvas, and an SVG needs none.
    alias: { typescript: "./src/hosts/node/cached-compiler.ts", "vega-canvas": VEGA_CANVAS },
    banner: { js: REQUIRE },
    loader: { ".css": "text" },
    plugins: [compilerTools],
  });
  const compiler = await bundle({
    ...NODE,
    entryPoints: ["typescript"],
    outfile: "dist/node/compiler.cjs",
    format: "cjs",
    splitting: false,
    minifyWhitespace: true,
    external: ["source-map-support"],
    plugins: [slimCompiler],
  });
  await Promise.all([copyEsbuild(), chmod("dist/node/cli.js", 0o755)]);
  return [...inputs, ...compiler];
}

export const WEB = { outdir: "dist/web", platform: "browser", target: "es2022", minify: true };

const KERNEL_PARTS = {
  "esbuild-wasm": "esbuild-wasm/esm/browser.js",
  "modern-tar": "modern-tar",
  "read-data": "src/data/read-data.ts",
  adapter: "src/debugger/adapter/adapter.ts",
  refactor: "src/engine/help/refactor/refactor.ts",
};

/** The reader of data has parts of its own, and so has that of Parquet. */
const DATA_PARTS = {
  "read-workbook": "src/data/xlsx/read-workbook.ts",
  "read-parquet": "src/data/parquet/read-parquet.ts",
};
const PARQUET_PARTS = { "parquet-codecs": "src/data/parquet/parquet-codecs.ts" };

const RUNTIME_PARTS = {
  "table-explorer": "src/runtime/tables/table-explorer.ts",
  agent: "src/debugger/agent/agent.ts",
};

/** JupyterLite also loads this Plotly, and `tsnb run` puts it into the pages that it saves. */
const EMBED_PARTS = { plotly: "src/hosts/embed/outputs/plotly.ts", "draw-view": "src/views/draw-view.ts" };

/** Apart, because chunks that they shared would each be one more request before the first result. */
export async function buildWeb() {
  const partInputs = [];
  const parquetParts = lazyParts(PARQUET_PARTS, WEB, partInputs, "../");
  const dataParts = lazyParts(DATA_PARTS, { ...WEB, plugins: [parquetParts] }, partInputs, "../");
  const inputs = await Promise.all([
    bundle({
      ...WEB,
      entryPoints: { kernel: "src/hosts/browser/kernel-worker.ts" },
      splitting: false,
      plugins: [
        slimCompiler,
        lazyParts(KERNEL_PARTS, { ...WEB, plugins: [compilerTools, sharedCompiler, dataParts] }, partInputs),
      ],
    }),
    bundle({
      ...WEB,
      entryPoints: { runtime: "src/hosts/browser/runtime-worker.ts" },
      plugins: [mendInspect, lazyParts(RUNTIME_PARTS, WEB, partInputs)],
      alias: { stream: "readable-stream", zlib: "browserify-zlib", querystring: "querystring-es3" },
      define: { global: "globalThis" },
    }),
    bundle({
      ...WEB,
      entryPoints: { "tsnb-embed": "src/hosts/embed/index.ts", "tsnb-page": "src/hosts/published/index.ts" },
      loader: { ".css": "text" },
      plugins: [lazyParts(EMBED_PARTS, { ...WEB, loader: { ".css": "text" } }, partInputs, "../")],
    }),
  ]);
  return [...inputs.flat(), ...partInputs];
}

/**
 * The API in one file, which `%export --bundle` puts into programs. The readers behind `readRows` are twice its size,
 * and a program could not shake them out of that file, so they have their own.
 */
export async function buildStandalone() {
  const common = { splitting: false, outdir: "dist/web" };
  const readersApart = {
    name: "readers-apart",
    setup: (build) =>
      build.onResolve({ filter: /\/read-data\.ts$/ }, () => ({ path: "tsnb:read-data", external: true })),
  };
  const inputs = await Promise.all([
    bundle({ ...NODE, ...common, entryPoints: ["src/hosts/node/standalone.ts"], plugins: [readersApart] }),
    bundle({ ...WEB, ...common, entryPoints: { "standalone-data": "src/data/read-data.ts" } }),
  ]);
  return inputs.flat();
}
