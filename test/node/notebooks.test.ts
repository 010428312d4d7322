import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, succeed } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";
import { checkOutputs, NOTEBOOKS } from "../support/tutorials.ts";

for (const [path, texts] of Object.entries(NOTEBOOKS)) {
  test(`jupyter execute runs ${path}`, async ({ folder }) => {
    cpSync(join(ROOT, "lite/files"), folder, { recursive: true });
    await succeed("jupyter", ["execute", "--inplace", path], { cwd: folder });
    checkOutputs(JSON.parse(readFileSync(join(folder, path), "utf8")).cells, texts);
  });
}
