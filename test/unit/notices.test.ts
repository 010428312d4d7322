import { join } from "node:path";
import { expect } from "@playwright/test";
import { noticesFor } from "../../scripts/build/notices.js";
import { ROOT, writeFiles } from "../support/environment.ts";
import { test } from "../support/in-process.ts";

const fileIn = (root, name) => join(root, "node_modules", name, "index.js").replaceAll("\\", "/");

test("a library with no licence text fails the build", ({ folder }) => {
  writeFiles(folder, {
    "node_modules/bare/package.json": '{ "name": "bare", "license": "MIT" }',
    "node_modules/bare/LICENSE": "\n",
  });
  expect(() => noticesFor([fileIn(folder, "bare")])).toThrow("bare has no licence text");
});

test("licences that their packages leave out are supplied", () => {
  for (const [name, holder] of [
    ["esbuild-wasm", /Evan Wallace[^]*The Go Authors/],
    ["@lumino/datagrid", /PhosphorJS Contributors/],
    ["@jupyterlab/debugger", /Project Jupyter Contributors/],
  ]) {
    expect(noticesFor([fileIn(ROOT, name)])).toMatch(holder);
  }
});
