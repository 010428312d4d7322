// The types are those of the Node that the platform names. Cells still run on this one, so they only use the types.
import { expect } from "@playwright/test";
import { writeFiles } from "../support/environment.ts";
import { test } from "../support/in-process.ts";

/** What a run and the editor say of a cell: `ok`, `warning` or `error`. */
async function verdicts(kernel, text) {
  const { answer } = await kernel.askEditor("underlines", { cells: [{ id: "a", text }] });
  const ran = await kernel.run(text);
  return [ran.error ? "error" : ran.stream("stderr") ? "warning" : "ok", answer[0]?.[1][0]?.severity ?? "ok"];
}

const GLOB = "type Glob = typeof import('node:fs/promises').glob";
const PATTERN = "type Pattern = typeof import('node:url').URLPattern";
const REMOVED = "type IsDate = typeof import('node:util').isDate";

for (const [nodeMajor, expected] of [
  [20, { [GLOB]: "error", [REMOVED]: "ok" }],
  [23, { [GLOB]: "ok", [PATTERN]: "error" }],
  [24, { [PATTERN]: "ok", [REMOVED]: "warning", "module.exports": "error" }],
  [40, { [GLOB]: "ok", "async () => (await new Response().json()).any": "ok" }],
]) {
  test(`types follow Node ${nodeMajor}, and what passes on Node 20 is not refused`, async ({ start }) => {
    const kernel = await start({}, { nodeMajor });
    for (const [text, verdict] of Object.entries(expected)) {
      expect(await verdicts(kernel, text), text).toEqual([verdict, verdict]);
    }
  });
}

test("the notebook's own @types/node wins", async ({ start, folder }) => {
  const kernel = await start({}, { nodeMajor: 20 });
  const own = "import type { future } from 'node:os'; type Future = typeof future";
  expect(await verdicts(kernel, own)).toEqual(["error", "error"]);
  writeFiles(folder, {
    "node_modules/@types/node/package.json": '{ "name": "@types/node", "version": "99.0.0" }',
    "node_modules/@types/node/index.d.ts": 'declare module "node:os" { const future: 1 }\ndeclare var process: {}',
    "node_modules/refers/index.d.ts": '/// <reference types="node" />\nexport type One = 1',
    "node_modules/refers/index.js": "",
  });
  expect(await verdicts(kernel, own)).toEqual(["ok", "ok"]);
  expect(await verdicts(kernel, "import type { One } from 'refers'; process.pid")).toEqual(["warning", "warning"]);
  expect(await verdicts(kernel, "process.nothing")).toEqual(["error", "error"]);
});

test("a global that Node has gained yields to a package's export", async ({ start }) => {
  const files = {
    "node_modules/cloud/index.js": "exports.Storage = class { bucket = 'b' }",
    "node_modules/cloud/index.d.ts": "export class Storage { bucket: 'b' }",
  };
  const kernel = await start(files, { nodeMajor: 22 });
  expect(await verdicts(kernel, "import 'cloud'\nconst bucket: 'b' = new Storage().bucket")).toEqual(["ok", "ok"]);
  expect((await kernel.run("bucket")).result).toBe("'b'");
});
