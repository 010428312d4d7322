import { readdirSync, readFileSync } from "node:fs";
import { cp, writeFile } from "node:fs/promises";
import { join } from "node:path";

const LIB = "node_modules/typescript/lib";

/** The declaration files in a folder whose names match, by the path that the kernel's compiler will see. */
function declarations(folder, pattern, prefix = "") {
  const names = readdirSync(folder, { recursive: true }).map((name) => name.replaceAll("\\", "/"));
  const chosen = names.filter((name) => pattern.test(name));
  return Object.fromEntries(chosen.map((name) => [prefix + name, readFileSync(join(folder, name), "utf8")]));
}

/** Node has WebAssembly, but its types come only with those of browsers. */
function webAssembly() {
  const namespace = /^declare namespace WebAssembly \{$.*?^\}/ms.exec(
    readFileSync(`${LIB}/lib.webworker.d.ts`, "utf8"),
  );
  const bytes = "ArrayBufferView<ArrayBuffer> | ArrayBuffer";
  return namespace[0].replaceAll("BufferSource", bytes);
}

export async function buildAssets() {
  await cp("src/assets", "dist/assets", { recursive: true });
  const packs = {
    common: declarations(LIB, /^lib\.(es|decorators)(?!.*full).*\.d\.ts$/),
    browser: {
      ...declarations(LIB, /^lib\.webworker\.d\.ts$/),
      ...declarations("src/hosts/browser/ambient", /\.d\.ts$/),
    },
    node: {
      ...declarations("node_modules/@types/node", /^(?!ts5).*\.d\.ts$/, "@types/node/"),
      ...declarations("node_modules/undici-types", /\.d\.ts$/, "node_modules/undici-types/"),
      "webassembly.d.ts": webAssembly(),
    },
  };
  for (const [name, files] of Object.entries(packs)) {
    await writeFile(`dist/assets/types-${name}.json`, JSON.stringify(files));
  }
}
