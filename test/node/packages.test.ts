import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { CLI, succeed, WORK, writeFiles } from "../support/environment.ts";
import { test as base } from "../support/jupyter.ts";
import { declarePackageTests, RECORDED_NOTEBOOK, release, THIS_YEAR } from "../support/packages.ts";
import { startMockRegistry } from "../support/registry.ts";

const test = base.extend({
  startWith: ({ start }, use) =>
    use((registry) => start({}, { env: { npm_config_registry: registry, npm_config_cache: join(WORK, "npm-mock") } })),
});

declarePackageTests(test);

test("a front end that sends no record gets that of the notebook in JPY_SESSION_NAME", async ({ start }) => {
  const registry = await startMockRegistry(THIS_YEAR);
  const env = { npm_config_registry: registry.url, npm_config_cache: join(WORK, "npm-mock") };
  const kernel = await start({ "a.ipynb": RECORDED_NOTEBOOK }, { env: { ...env, JPY_SESSION_NAME: "a.ipynb" } });
  expect((await kernel.run("import text from 'outer'; text")).result).toBe("'outer 1.0.0, inner 1.0.0'");
  registry.close();
});

test("a native addon loads, and the notebook's folder stays as it was", async ({ kernel, folder }) => {
  const { result, text } = await kernel.run(
    "import { Request } from 'npm:zeromq@6'\nconst socket = new Request(); socket.close(); socket.closed",
  );
  expect(result, text).toBe("true");
  expect(readdirSync(folder)).toEqual([]);
});

test("an @types/node counts once it is asked for, in a run and in a check", async ({ startWith, folder }) => {
  const registry = await startMockRegistry({
    "@types/node@99.0.0": { files: { "index.d.ts": "declare var process: { future?: string }" } },
    "brings@1.0.0": release("1", { manifest: { dependencies: { "@types/node": "*" } } }),
  });
  const kernel = await startWith(registry.url);
  expect((await kernel.run("import 'brings'\nprocess.future")).error).toContain("TS2339");
  await kernel.run("%install @types/node");
  expect((await kernel.run("process.future ?? 'typed'")).text.trim()).toBe("'typed'");

  writeFiles(folder, { "other/page.md": "```ts\n%install @types/node\nprocess.future\n```\n" });
  const env = { ...process.env, npm_config_registry: registry.url, npm_config_cache: join(folder, "cache") };
  expect(await succeed("node", [CLI, "check", "other"], { cwd: folder, env })).not.toContain("TS2339");
  registry.close();
});

test("a folder's .npmrc gives the registry and token of a scope, to a kernel and to --package", async ({
  startWith,
  folder,
}) => {
  const usual = await startMockRegistry({
    "@corp/util@1.0.0": release("'impostor'"),
    "early@1.0.0-beta.1": release("1"),
  });
  const own = await startMockRegistry({ "@corp/util@1.0.0": release("'ours'") }, { token: "hush" });
  writeFiles(folder, { ".npmrc": `@corp:registry=${own.url}\n${own.url.slice(5)}:_authToken=hush\nsave=false\n` });
  const kernel = await startWith(usual.url);
  expect((await kernel.run("import util from '@corp/util'; util")).result).toBe("'ours'");
  expect((await kernel.run("%install early\n[require('@corp/util'), require('early')]")).result).toBe("[ 'ours', 1 ]");

  const env = { ...process.env, npm_config_registry: usual.url, npm_config_cache: join(folder, "cache") };
  await succeed("node", [CLI, "embed", "out", "--package", "@corp/util", "--registry", "none"], { cwd: folder, env });
  const listed = readFileSync(join(folder, "out/packages.json"), "utf8");
  expect(JSON.parse(listed).shipped.map(({ name }) => name)).toEqual(["@corp/util"]);
  expect(listed).not.toMatch(/hush|127\.0/);
  expect(usual.requests.join()).not.toContain("corp");
  for (const registry of [usual, own]) registry.close();
});
