// The parts of the VS Code extension that are not the Node kernel. `tsnb vscode` puts them together.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { bundle, NODE, WEB } from "./bundles.js";

const SOURCE = "src/hosts/vscode";
const ONE_FILE = { outdir: "dist/vscode", splitting: false };

/** The renderer loads the embed's own built files, so the package has Vega, Plotly and the rest only once. */
const embedFiles = {
  name: "embed-files",
  setup({ onResolve }) {
    const built = ["parts", "chunks"].flatMap((at) => readdirSync(`dist/web/${at}`).map((name) => `${at}/${name}`));
    onResolve({ filter: /./ }, ({ path, kind }) => {
      if (kind !== "dynamic-import") return undefined;
      const pattern = new RegExp(`/${basename(path, ".ts")}(-[A-Z0-9]{8})?\\.js$`);
      const found = built.filter((name) => pattern.test(name));
      if (found.length !== 1) throw new Error(`The embed has ${found.length} files for ${path}`);
      return { path: `./dist/web/${found[0]}`, external: true };
    });
  },
};

/** The embed must have been built. Returns the paths of the files that went in. */
export async function buildVscode() {
  const script = { ...NODE, ...ONE_FILE, format: "cjs", outExtension: { ".js": ".cjs" } };
  const inputs = await Promise.all([
    bundle({ ...script, entryPoints: [`${SOURCE}/extension.ts`], external: ["vscode"] }),
    bundle({
      ...script,
      entryPoints: [`${SOURCE}/help/server-plugin.ts`],
      // The server wants the function itself.
      footer: { js: "module.exports = module.exports.default;" },
    }),
    bundle({
      ...WEB,
      ...ONE_FILE,
      entryPoints: [`${SOURCE}/outputs/renderer.ts`],
      loader: { ".css": "text" },
      plugins: [embedFiles],
    }),
  ]);
  return inputs.flat();
}
