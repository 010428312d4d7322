import { expect } from "@playwright/test";
import { inSharedLab } from "../support/interface.ts";
import { test as base } from "../support/lite.ts";

const test = inSharedLab(base);

test("JupyterLab's own completer waits long enough for a first answer", async ({ page }) => {
  const patience = () => jupyterapp.serviceManager.settings.fetch("@jupyterlab/completer-extension:manager");
  expect((await page.evaluate(patience)).schema.properties.providerTimeout.default).toBe(10_000);
});

test("a written file shows in the file browser", async ({ page, notebook }) => {
  await notebook.run("%%writefile fresh.ts\nexport {}");
  await expect(page.locator(".jp-DirListing-item", { hasText: "fresh.ts" })).toBeVisible();
});
