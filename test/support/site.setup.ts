import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "@playwright/test";
import { CLI, SITE, succeed } from "./environment.ts";

test("the site is built", async () => {
  test.setTimeout(600_000);
  test.expect(await succeed("node", [CLI, "site", SITE])).toContain("Wrote");

  // Lets tests reach the page's services as `jupyterapp`.
  const path = join(SITE, "jupyter-lite.json");
  const config = JSON.parse(readFileSync(path, "utf8"));
  config["jupyter-config-data"].exposeAppInBrowser = true;
  writeFileSync(path, JSON.stringify(config));
});
