import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { unzipSync } from "fflate";
import { VERSION } from "../../src/common/version.ts";
import { spawnKernel } from "../../src/hosts/vscode/kernel/spawn-kernel.ts";
import { CLI, succeed, writeFiles } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";

test("the .vsix has all that its manifest names, and its kernel works with nothing on the PATH", async ({ folder }) => {
  await succeed("node", [CLI, "vscode", join(folder, "out")]);
  const files = unzipSync(readFileSync(join(folder, `out/tsnb-${VERSION}.vsix`)));
  writeFiles(folder, { ...files, "work/lib.ts": "export const six: number = 6" });
  const extension = join(folder, "extension");
  const read = (path) => readFileSync(join(extension, path), "utf8");
  const { main, icon, contributes } = JSON.parse(read("package.json"));
  const renderer = read(contributes.notebookRenderer[0].entrypoint);
  const imported = [...renderer.matchAll(/import\("(.+?)"\)/g)].map(([, path]) => path);
  expect(imported.length).toBeGreaterThan(0);
  for (const path of [main, icon, ...imported]) expect(read(path)).not.toBe("");
  const plugin = createRequire(join(extension, main))(contributes.typescriptServerPlugins[0].name);
  expect(plugin().create).toBeInstanceOf(Function);

  const { PATH } = process.env;
  process.env.PATH = "";
  const entry = join(extension, "dist/node/vscode-kernel.js");
  const { connection } = spawnKernel({
    entry,
    directory: join(folder, "work"),
    node: "",
    record() {},
    log() {},
    onLoss() {},
  });
  try {
    // This one needs esbuild.
    for (const cell of ['import { six } from "./lib.ts"; console.log(six * 7)', "%export --bundle out.mjs"]) {
      expect(await connection.execute(cell, {})).toBe("ok");
    }
  } finally {
    process.env.PATH = PATH;
    await connection.close();
  }
  expect(await succeed("node", [join(folder, "work/out.mjs")])).toBe("42\n");
});
