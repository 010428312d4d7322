import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { ROOT, succeed, writeFiles } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";

test("the npm tarball works outside the checkout", async ({ folder, page }) => {
  test.setTimeout(600_000);
  const [{ filename }] = JSON.parse(
    await succeed("npm", ["pack", "--json", "--ignore-scripts", "--pack-destination", folder], { cwd: ROOT }),
  );
  await succeed("npm", ["install", "--global", "--prefix", folder, join(folder, filename)], { cwd: folder });
  const options = { cwd: folder, env: { ...process.env, JUPYTER_DATA_DIR: join(folder, "jupyter") } };
  const tsnb = (...args) => succeed(join(folder, "bin/tsnb"), args, options);

  await tsnb("install");
  expect(readFileSync(join(folder, "jupyter/kernels/tsnb/kernel.json"), "utf8")).not.toContain(ROOT);
  writeFiles(folder, { "cell.ts": "const n: number = 6; console.log(n * 7)", "mine/lib/util.ts": "" });
  expect(await succeed("jupyter", ["run", "--kernel", "tsnb", "cell.ts"], options)).toBe("42\n");

  await tsnb("site", "site", "--contents", "mine");
  expect(existsSync(join(folder, "site/files/lib/util.ts"))).toBe(true);
  const server = await serve(join(folder, "site"));
  await page.goto(`${server.url}repl/index.html?kernel=tsnb&code=6*7`);
  await expect(page.locator(".jp-OutputArea-output")).toHaveText("42");
  server.close();
});
