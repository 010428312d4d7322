// Wraps the JupyterLite plugin as a federated extension. All the rest is built by scripts/build.js.
import { resolve } from "node:path";
import webpack from "webpack";

/** The page's own copies of these are used, so none is bundled. */
export const SHARED = ["@jupyterlab/coreutils", "@jupyterlite/services", "@jupyterlite/apputils", "@lumino/signaling"];

export default {
  mode: "production",
  entry: {},
  output: {
    path: resolve("dist/extension/static"),
    chunkFilename: "[name].[contenthash].js",
    publicPath: "auto",
    uniqueName: "tsnb",
  },
  plugins: [
    new webpack.container.ModuleFederationPlugin({
      name: "tsnb",
      library: { type: "var", name: ["_JUPYTERLAB", "tsnb"] },
      filename: "remoteEntry.[contenthash].js",
      exposes: { "./extension": resolve(".cache/build/entry.js") },
      shared: Object.fromEntries(
        SHARED.map((name) => [name, { import: false, singleton: true, requiredVersion: false }]),
      ),
    }),
  ],
};
