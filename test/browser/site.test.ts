import { expect } from "@playwright/test";
import { openLab, test } from "../support/lite.ts";

test("the welcome notebook runs in Lab, with nothing from another host", async ({ page, site }) => {
  const hosts = new Set();
  page.context().on("request", (request) => hosts.add(new URL(request.url().replace(/^blob:/, "")).host));
  await openLab(page, site, "?path=welcome.ipynb");
  await expect(page.getByText("TypeScript (tsnb) | Idle")).toBeVisible();
  await page.getByRole("menuitem", { name: "Run", exact: true }).click();
  await page.getByRole("menuitem", { name: "Run All Cells", exact: true }).click();
  await expect(page.locator(".jp-OutputArea-output").last()).toHaveText("[ 'Mars: 687 days', 'Venus: 225 days' ]");
  await expect(page.locator(".cm-line span", { hasText: /^interface$/ }).first()).toBeAttached();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  expect([...hosts]).toEqual([new URL(site).host]);
});

test("the REPL app runs code", async ({ page, site }) => {
  await page.goto(`${site}repl/index.html?kernel=tsnb&code=${encodeURIComponent("6 * 7")}`);
  await expect(page.locator(".jp-OutputArea-output")).toHaveText("42");
});

test("the Notebook app runs code", async ({ page, site }) => {
  await page.goto(`${site}notebooks/index.html?path=welcome.ipynb`);
  await expect(page.locator(".jp-NotebookKernelLogo img")).toHaveJSProperty("naturalWidth", 64);
  await page.locator(".jp-CodeCell .cm-content").first().fill("6 * 7");
  await page.keyboard.press("Shift+Enter");
  await expect(page.locator(".jp-OutputArea-output").first()).toHaveText("42");
});
