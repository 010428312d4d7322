import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Texts that do not come with the package that they cover, by its name or scope. */
const SUPPLIED = {
  "@jupyterlab": "jupyterlab.txt",
  "@lumino": "lumino.txt",
  // Its WebAssembly and wasm_exec.js hold Go's runtime and standard library.
  "esbuild-wasm": "go.txt",
};

const PREFACE = `These are the licences of the libraries in tsnb's built files.

The Node kernel also needs the package zeromq, whose addon holds libzmq (MPL-2.0) and libsodium (ISC).
npm installs it separately. No part of it is in these files, or in a site, an embed or the wheel.
`;

/** The licences of the packages that these paths are in. Throws if one has no text. */
export function noticesFor(paths) {
  const folders = new Set(
    paths.flatMap((path) => /^(?:\(disabled\):)?(.*node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []),
  );
  return [PREFACE, ...new Set([...folders].sort().map(noticeOf))].join(`\n${"-".repeat(80)}\n`);
}

function noticeOf(folder) {
  const { name, version, license, licenses } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const own = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|thirdpartynotice)/i.test(file));
  const supplied = SUPPLIED[name] ?? SUPPLIED[name.split("/")[0]];
  const texts = [
    ...own.map((file) => join(folder, file)),
    ...(supplied ? [join(import.meta.dirname, "licences", supplied)] : []),
  ].map((path) => readFileSync(path, "utf8"));
  if (texts.join("").trim() === "") {
    throw new Error(`${name} has no licence text. Put it in scripts/build/licences/, and name it in notices.js`);
  }
  const kind = license ?? licenses?.map(({ type }) => type).join(", ");
  return [`${name} ${version}${kind ? ` (${kind})` : ""}`, ...texts].join("\n\n");
}
