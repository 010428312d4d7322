// The two libraries of the Node build that are not JavaScript alone.
import { readFileSync } from "node:fs";
import { cp, writeFile } from "node:fs/promises";

/** That of Node 20. The addons use Node-API, so one that is built for a newer Node serves too. */
const OLDEST_ABI = 115;

/** An esbuild plugin that has ZeroMQ, which ends up in dist/node/chunks, find the addons of `copyAddons`. */
export const ownAddons = {
  name: "own-addons",
  setup(build) {
    build.onLoad({ filter: /zeromq[\\/]lib[\\/]load-addon\.js$/ }, () => ({
      contents: `import { fileURLToPath } from "node:url";
        import { loadAddon } from "cmake-ts/build/loader";
        export default loadAddon(fileURLToPath(new URL("../zeromq", import.meta.url)));`,
    }));
  },
};

/** Half of ZeroMQ's addons are for a Node that we do not run on. One that its install script has compiled is copied too. */
export async function copyAddons() {
  const [from, to] = ["node_modules/zeromq/build", "dist/node/zeromq"];
  const listed = Object.entries(JSON.parse(readFileSync(`${from}/manifest.json`, "utf8")));
  const kept = listed.filter(([config]) => JSON.parse(config).abi >= OLDEST_ABI);
  for (const path of kept.map(([, path]) => path.replaceAll("\\", "/"))) await cp(`${from}/${path}`, `${to}/${path}`);
  await writeFile(`${to}/manifest.json`, JSON.stringify(Object.fromEntries(kept)));
}

/** esbuild's API starts a program beside itself, so it cannot be bundled. That is given the WebAssembly of dist/web. */
export async function copyEsbuild() {
  const [from, to] = ["node_modules/esbuild-wasm", "dist/node/esbuild"];
  for (const path of ["lib/main.js", "wasm_exec.js", "wasm_exec_node.js", "bin/esbuild"]) {
    await cp(`${from}/${path}`, `${to}/${path}`);
  }
  const program = readFileSync(`${to}/bin/esbuild`, "utf8");
  if (!program.includes("'esbuild.wasm'")) throw new Error("esbuild's program has changed; see to this function");
  await writeFile(`${to}/bin/esbuild`, program.replace("'esbuild.wasm'", "'../../web/esbuild.wasm'"));
  await writeFile(`${to}/package.json`, JSON.stringify({ type: "commonjs" }));
}
