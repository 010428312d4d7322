// Wraps the two JupyterLab plugins as federated extensions, so that building them needs no Python.
import { cp, readFile, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import webpack from "webpack";

/** The page's own copies of the `shared` modules are used, so none is bundled. */
const EXTENSIONS = [
  {
    name: "tsnb",
    folder: "dist/extension",
    entry: "src/hosts/lite/entry.ts",
    shared: ["@jupyterlab/coreutils", "@jupyterlite/services", "@jupyterlite/apputils", "@lumino/signaling"],
  },
  {
    name: "tsnb-editor",
    folder: "dist/editor-extension",
    entry: "src/hosts/lab/lab-entry.ts",
    schema: "src/hosts/lab/settings-schema.json",
    shared: [
      ...["state", "view", "language"].map((name) => `@codemirror/${name}`),
      ...["apputils", "notebook", "settingregistry", "ui-components"].map((name) => `@jupyterlab/${name}`),
      "@lumino/signaling",
    ],
  },
];

export async function buildExtensions() {
  await Promise.all(EXTENSIONS.map(buildExtension));
}

async function buildExtension({ name, folder, entry, schema, shared }) {
  const outdir = resolve(".cache/build", name);
  const options = { splitting: true, bundle: true, format: "esm", target: "es2022", loader: { ".css": "text" } };
  await build({ ...options, entryPoints: { entry }, outdir, external: shared });
  const stats = await promisify(webpack)({
    mode: "production",
    entry: {},
    // Webpack's own minifier can give two variables one name when it inlines a function.
    optimization: { minimize: false },
    output: {
      path: resolve(folder, "static"),
      chunkFilename: "[name].[contenthash].js",
      publicPath: "auto",
      uniqueName: name,
    },
    plugins: [
      new webpack.container.ModuleFederationPlugin({
        name,
        library: { type: "var", name: ["_JUPYTERLAB", name] },
        filename: "remoteEntry.[contenthash].js",
        exposes: { "./extension": resolve(outdir, "entry.js") },
        shared: Object.fromEntries(
          shared.map((module) => [module, { import: false, singleton: true, requiredVersion: false }]),
        ),
      }),
    ],
  });
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  const assets = Object.keys(stats.compilation.assets);
  const paths = assets.map((asset) => resolve(folder, "static", asset));
  await build({ entryPoints: paths, outdir: resolve(folder, "static"), allowOverwrite: true, minify: true });

  const load = `static/${assets.find((asset) => asset.startsWith("remoteEntry"))}`;
  const { version, description, license } = JSON.parse(await readFile("package.json", "utf8"));
  const jupyterlab = {
    extension: true,
    ...(schema && { schemaDir: "schema" }),
    _build: { load, extension: "./extension" },
  };
  const manifest = JSON.stringify({ name, version, description, license, jupyterlab });
  await writeFile(`${folder}/package.json`, manifest);
  if (!schema) return;
  await cp(schema, `${folder}/schemas/${name}/plugin.json`);
  // Jupyter reads the settings' version from this copy.
  await writeFile(`${folder}/schemas/${name}/package.json.orig`, manifest);
}
