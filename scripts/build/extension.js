// Wraps the two JupyterLab plugins as federated extensions, so that building them needs no Python.
import { cp, readFile, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import webpack from "webpack";

/** What JupyterLab's debugger takes from the page. It brings only itself and its data grid. */
// prettier-ignore
const FOR_DEBUGGER = [
  "react", "@jupyter/react-components", "@codemirror/state", "@codemirror/view",
  ...[
    "application", "apputils", "cells", "codeeditor", "completer", "console", "coreutils", "docregistry", "fileeditor",
    "notebook", "observables", "rendermime", "settingregistry", "translation", "ui-components",
  ].map((name) => `@jupyterlab/${name}`),
  ...[
    "algorithm", "coreutils", "domutils", "dragdrop", "messaging", "polling", "signaling", "widgets",
  ].map((name) => `@lumino/${name}`),
];

/** The page's own copies of the `shared` modules are used, so none is bundled. */
const EXTENSIONS = [
  {
    name: "tsnb",
    folder: "dist/extension",
    entry: "src/hosts/lite/entry.ts",
    renderers: "src/hosts/lite/renderers-entry.ts",
    schemas: {
      debugger: "node_modules/@jupyterlab/debugger-extension/schema/main.json",
      link: "src/hosts/lite/link-schema.json",
      manual: "src/hosts/lite/manual-schema.json",
    },
    shared: ["@jupyterlite/services", "@jupyterlite/apputils", ...FOR_DEBUGGER],
  },
  {
    name: "tsnb-editor",
    folder: "dist/editor-extension",
    entry: "src/hosts/lab/lab-entry.ts",
    schemas: { plugin: "src/hosts/lab/settings-schema.json" },
    shared: [
      ...["state", "view", "language"].map((name) => `@codemirror/${name}`),
      ...["apputils", "console", "coreutils", "fileeditor", "notebook", "settingregistry", "ui-components"].map(
        (name) => `@jupyterlab/${name}`,
      ),
      "@lezer/highlight",
      "@jupyterlab/rendermime",
      "@lumino/signaling",
      "@lumino/widgets",
      "@jupyter-widgets/base",
    ],
  },
];

/** anywidget's package has only an AMD module. Its one `define` becomes the export of an ES module. */
const anywidgetAsModule = {
  name: "anywidget-as-module",
  setup({ onLoad }) {
    onLoad({ filter: /node_modules.anywidget.dist.index\.js$/ }, async ({ path }) => {
      const source = await readFile(path, "utf8");
      const contents = source.replace(/^define\(\["@jupyter-widgets\/base"\], (\w+)\);$/m, "export default $1;");
      if (contents === source) throw new Error("anywidget's module no longer ends in the define() that is expected");
      return { contents };
    });
  },
};

/** Returns the paths of the files that went in. */
export async function buildExtensions() {
  return (await Promise.all(EXTENSIONS.map(buildExtension))).flat();
}

async function buildExtension({ name, folder, entry, renderers, schemas, shared }) {
  const outdir = resolve(".cache/build", name);
  const options = { splitting: true, bundle: true, format: "esm", target: "es2022", loader: { ".css": "text" } };
  const { metafile } = await build({
    ...options,
    entryPoints: { entry, ...(renderers && { renderers }) },
    outdir,
    external: shared,
    plugins: [anywidgetAsModule],
    metafile: true,
  });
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
        exposes: {
          "./extension": resolve(outdir, "entry.js"),
          ...(renderers && { "./mimeExtension": resolve(outdir, "renderers.js") }),
        },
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
    ...(renderers && { mimeExtension: true }),
    schemaDir: "schema",
    _build: { load, extension: "./extension", ...(renderers && { mimeExtension: "./mimeExtension" }) },
  };
  const manifest = JSON.stringify({ name, version, description, license, jupyterlab });
  await writeFile(`${folder}/package.json`, manifest);
  for (const [plugin, path] of Object.entries(schemas)) await cp(path, `${folder}/schemas/${name}/${plugin}.json`);
  // Jupyter reads the settings' version from this copy.
  await writeFile(`${folder}/schemas/${name}/package.json.orig`, manifest);
  return Object.keys(metafile.inputs);
}
