import { expect } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { test } from "../support/embed.ts";
import { CLI, succeed, temporaryFolder } from "../support/environment.ts";
import { release } from "../support/packages.ts";
import { startMockRegistry } from "../support/registry.ts";

/** Runs in a page: one cell in each of several new kernels at once. */
async function runAtOnce({ script, registry, cells }) {
  const { createKernel } = await import(script);
  const kernels = await Promise.all(cells.map(() => createKernel({ registry })));
  const runs = await Promise.all(kernels.map((kernel, index) => kernel.run(cells[index])));
  for (const kernel of kernels) await kernel.dispose();
  return runs.map(({ outputs }) => outputs.at(-1).data?.["text/plain"] ?? outputs.at(-1).evalue);
}

test("kernels that install at once keep each other's packages", async ({ page, open, script }) => {
  const registry = await startMockRegistry({
    "a@1.0.0": release("1", { fault: "busy" }),
    "b@1.0.0": release("2", { fault: "busy" }),
  });
  const run = (...cells) => page.evaluate(runAtOnce, { script, registry: registry.url, cells });
  await open("");
  await run("%install a", "%install b");
  expect(await run("%noautoget\nimport a from 'a'; import b from 'b'; a + b")).toEqual(["3"]);
  registry.close();
});

test("a returning visitor gets what a rebuilt site ships, a prerelease too", async ({ page }) => {
  const registry = await startMockRegistry({ "x@1.0.0": release("1"), "x@2.0.0-rc.1": release("2", { tag: "next" }) });
  await temporaryFolder(async (folder) => {
    const server = await serve(folder, { overrides: { "/": () => "<!doctype html>" } });
    const env = { ...process.env, npm_config_registry: registry.url, npm_config_cache: `${folder}/cache` };
    const visit = async (path) => {
      await page.goto(server.url);
      await page.evaluate((path) => history.pushState({}, "", path), path);
      return page.evaluate(runAtOnce, { script: `${server.url}tsnb/tsnb-embed.js`, cells: ["import x from 'x'; x"] });
    };
    for (const [range, expected] of [
      ["1", "1"],
      ["next", "2"],
      ["1", "1"],
    ]) {
      await succeed("node", [CLI, "embed", "tsnb", "--package", `x@${range}`, "--registry", "none"], {
        cwd: folder,
        env,
      });
      expect([await visit("/returning/"), await visit(`/first-${range}/`)]).toEqual([[expected], [expected]]);
    }
    server.close();
  });
  registry.close();
});

test("a package that the site ships needs no bundler, and shares its files with later imports", async ({ page }) => {
  const registry = await startMockRegistry({
    "outer@1.0.0": release("{ inner: require('inner') }", { manifest: { dependencies: { inner: "1" } } }),
    "inner@1.0.0": release("{ n: 3 }"),
  });
  await temporaryFolder(async (folder) => {
    const env = { ...process.env, npm_config_registry: registry.url, npm_config_cache: `${folder}/cache` };
    await succeed("node", [CLI, "embed", `${folder}/tsnb`, "--package", "outer", "--registry", "none"], { env });
    const server = await serve(folder, { overrides: { "/": () => "<!doctype html>" } });
    const requests = [];
    page.context().on("request", (request) => requests.push(request.url()));
    await page.goto(server.url);
    const code = "import outer from 'outer'; import inner from 'inner'; [inner.n, inner === outer.inner]";
    const results = await page.evaluate(runAtOnce, { script: `${server.url}tsnb/tsnb-embed.js`, cells: [code] });
    expect(results).toEqual(["[ 3, true ]"]);
    expect(requests.join()).not.toContain("esbuild");
    server.close();
  });
  registry.close();
});
