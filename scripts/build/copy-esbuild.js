import { readFileSync } from "node:fs";
import { cp, writeFile } from "node:fs/promises";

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
