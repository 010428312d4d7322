import { existsSync, readdirSync, readFileSync } from "node:fs";
import { cp, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { declare } from "./declarations.js";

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

/** `@types/node` by Node's major version. `src/checker/node-types.ts` chooses among them. */
const NODE_TYPES = {
  20: "node_modules/@types/node",
  22: "node_modules/node-types-22",
  24: "node_modules/node-types-24",
  26: "node_modules/node-types-26",
};

function undiciOf(folder) {
  return [`${folder}/node_modules/undici-types`, "node_modules/undici-types"].find(existsSync);
}

function nodePack(folder) {
  return {
    ...declarations(folder, /^(?!ts5|node_modules).*\.d\.ts$/, "@types/node/"),
    ...declarations(undiciOf(folder), /\.d\.ts$/, "node_modules/undici-types/"),
    "webassembly.d.ts": webAssembly(),
  };
}

/** A package's `/// <reference types="node" />` finds this ahead of any that it brings, with all of Node's globals. */
const NODE_INDEX = "@types/node/index.d.ts";

/** The modules that have stand-ins, and of the globals only `Buffer`. */
function nodeInBrowsers() {
  const modules =
    /^(assert|assert\/strict|buffer|buffer\.buffer|events|globals|globals\.typedarray|path|querystring|stream|stream\/promises|string_decoder|url|util|zlib)\.d\.ts$/;
  const files = declarations("node_modules/@types/node", modules, "@types/node/");
  const cut = (name, pattern) => {
    const path = `@types/node/${name}.d.ts`;
    if (!pattern.test(files[path])) throw new Error(`${path} has changed; see to this function`);
    files[path] = files[path].replace(pattern, "");
  };
  cut("globals", /^[^]*?(?=^declare namespace NodeJS)/m);
  for (const name of ["url", "util"]) cut(name, /^ {4}global \{$[^]*?^ {4}\}$/m);
  const references = Object.keys(files).map((path) => `/// <reference path="../../${path}" />`);
  const iterators = readFileSync("node_modules/@types/node/compatibility/iterators.d.ts", "utf8");
  return { ...files, [NODE_INDEX]: [...references, iterators].join("\n") };
}

/** Comments are most of a declaration file, and checking needs none. Completion looks for `@deprecated`. */
function withoutDocumentation(text) {
  return text
    .replace(/^[ \t]*\/\*[*!][^]*?\*\//gm, (comment) => (comment.includes("@deprecated") ? "/** @deprecated */" : ""))
    .replace(/^\s+/gm, "");
}

/** Returns the folders of the packages that it copies from. */
export async function buildAssets() {
  await cp("src/assets", "dist/web", { recursive: true });
  await cp("node_modules/esbuild-wasm/esbuild.wasm", "dist/web/esbuild.wasm");
  // `tsnb embed` and `tsnb site` fill this in.
  await writeFile("dist/web/packages.json", JSON.stringify({ shipped: [] }));
  const packs = {
    common: {
      ...declarations("src/checker/ambient/kernel", /\.d\.ts$/),
      ...declarations(LIB, /^lib\.(es|decorators)(?!.*full).*\.d\.ts$/),
      ...Object.fromEntries(
        Object.entries(declare("src", "runtime/api/index.ts")).map(([path, text]) => [`tsnb/${path}`, text]),
      ),
    },
    browser: {
      ...declarations(LIB, /^lib\.webworker\.d\.ts$/),
      ...declarations("src/checker/ambient/browser", /\.d\.ts$/),
      ...nodeInBrowsers(),
    },
    page: {
      ...declarations(LIB, /^lib\.dom\.d\.ts$/),
      ...declarations("src/checker/ambient/page", /\.d\.ts$/),
      [NODE_INDEX]: "",
    },
    ...Object.fromEntries(Object.entries(NODE_TYPES).map(([major, folder]) => [`node${major}`, nodePack(folder)])),
  };
  for (const [name, files] of Object.entries(packs)) {
    await writeFile(`dist/web/types-${name}.json`, JSON.stringify(files));
    const bare = Object.entries(files).map(([path, text]) => [path, withoutDocumentation(text)]);
    await writeFile(`dist/web/types-${name}-bare.json`, JSON.stringify(Object.fromEntries(bare)));
  }
  return ["node_modules/esbuild-wasm", ...Object.values(NODE_TYPES).flatMap((folder) => [folder, undiciOf(folder)])];
}
