import { expect } from "@playwright/test";
import { inSharedLab } from "../support/interface.ts";
import { test as base } from "../support/lite.ts";

const test = inSharedLab(base);

test("Tab completes and Shift+Tab inspects, after emoji", async ({ page, notebook }) => {
  await notebook.run("/** Doubles a length. */\nfunction twice(metres: number) { return metres * 2 }");

  await notebook.type("const icon = '🙂🙂'; Math.lo");
  const match = page.locator(".jp-Completer-item[data-value=log10]");
  await expect(notebook.cells.last().locator(".jp-mod-completer-enabled")).toBeVisible();
  await page.keyboard.press("Tab");
  await expect(match).toContainText("function");
  const patience = () => jupyterapp.serviceManager.settings.fetch("@jupyterlab/completer-extension:manager");
  expect((await page.evaluate(patience)).schema.properties.providerTimeout.default).toBe(10_000);
  await match.click();
  await expect(notebook.editor).toHaveText("const icon = '🙂🙂'; Math.log10");

  await notebook.type("const icon = '🙂🙂'; twice(");
  await page.keyboard.press("Shift+Tab");
  await expect(page.locator(".jp-Tooltip")).toContainText("twice(metres: number): number");
  await expect(page.locator(".jp-Tooltip")).toContainText("Doubles a length.");
});

test("a written file shows in the file browser", async ({ page, notebook }) => {
  await notebook.run("%%writefile fresh.ts\nexport {}");
  await expect(page.locator(".jp-DirListing-item", { hasText: "fresh.ts" })).toBeVisible();
});
