import { readFileSync } from "node:fs";
import { cp, writeFile } from "node:fs/promises";

/** esbuild's API starts a program beside itself, so it cannot be bundled. That is given the WebAssembly of dist/web. */
export async function copyEsbuild() {
  const [from, to] = ["node_modules/esbuild-wasm", "dist/node/esbuild"];
  for (const path of ["lib/main.js", "wasm_exec.js", "wasm_exec_node.js", "bin/esbuild"]) {
    await cp(`${from}/${path}`, `${to}/${path}`);
  }
  const edit = (path, old, replacement) => {
    const text = readFileSync(`${to}/${path}`, "utf8");
    if (!text.includes(old)) throw new Error(`esbuild's ${path} has changed; see to this function`);
    return writeFile(`${to}/${path}`, text.replace(old, replacement));
  };
  await edit("bin/esbuild", "'esbuild.wasm'", "'../../web/esbuild.wasm'");
  // The kernel's Node need not be on the PATH.
  await edit("lib/main.js", 'return ["node", [', "return [process.execPath, [");
  await writeFile(`${to}/package.json`, JSON.stringify({ type: "commonjs" }));
}
