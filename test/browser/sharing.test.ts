import { randomBytes } from "node:crypto";
import { expect } from "@playwright/test";
import { fragmentOf, notebookOf } from "../support/documents.ts";
import { appStarted, openLab, serveSite, test } from "../support/lite.ts";
import { LabNotebook } from "../support/notebook.ts";
import { THIS_YEAR } from "../support/packages.ts";
import { startMockRegistry } from "../support/registry.ts";
import { checkRecordInLab } from "../support/versions.ts";

const fileAt = (page, path) =>
  page.evaluate(async (path) => (await jupyterapp.serviceManager.contents.get(path, { content: true })).content, path);

test("a notebook is held to its record of versions, and keeps it", async ({ page }) => {
  const registry = await startMockRegistry(THIS_YEAR);
  const server = await serveSite(registry.url);
  await openLab(page, server.url);
  await checkRecordInLab(page);
  for (const each of [server, registry]) each.close();
});

test("Copy link hands a notebook to another browser, where it runs nothing and overwrites nothing", async ({
  page,
  browser,
  site,
}) => {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  const notebook = await LabNotebook.inSite(page, site);
  const output = await notebook.run(`display(html("<b>Grüezi</b>")); javascript("document.body.dataset.ran = 'yes'")`);
  await expect(page.locator("body")).toHaveAttribute("data-ran", "yes");
  await expect(output).toContainText("Grüezi");
  await page.getByRole("button", { name: "Copy link" }).click();
  await expect(page.getByText("Link copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());

  await notebook.type(`// ${randomBytes(30_000).toString("base64")}`);
  await page.getByRole("menuitem", { name: "File", exact: true }).click();
  await page.getByRole("menuitem", { name: "Copy link", exact: true }).click();
  await expect(page.getByRole("dialog")).toContainText("too large for a link");
  await page.close();

  const other = await browser.newPage();
  await other.goto(link);
  await appStarted(other);
  await expect(other.locator(".jp-OutputArea b")).toHaveText("Grüezi");
  await expect(other.getByText("TypeScript (tsnb) | Idle")).toBeVisible();
  expect(other.url()).not.toContain("#");

  // One that someone has written by hand, opened in the same tab.
  const script = "document.body.dataset.ran = 'yes'";
  const outputs = [
    { "application/javascript": script },
    { "text/html": `<i>forged</i><script>${script}</script>` },
  ].map((data) => ({ output_type: "display_data", data, metadata: {} }));
  const forged = JSON.parse(notebookOf({ source: "console.log('run')", metadata: { trusted: true }, outputs }));
  const before = await fileAt(other, "examples/penguins.ipynb");
  await other.evaluate(
    (hash) => (location.hash = hash),
    fragmentOf({ path: "examples/penguins.ipynb", notebook: forged }),
  );
  await expect(other.getByRole("tab", { name: "penguins-2.ipynb" })).toBeVisible();
  await expect(other.locator(".jp-OutputArea i")).toHaveText("forged");
  expect(await fileAt(other, "examples/penguins.ipynb")).toEqual(before);
  const history = await other.evaluate(async () => {
    const { sessionContext } = jupyterapp.shell.currentWidget;
    await sessionContext.ready;
    return (await sessionContext.session.kernel.requestHistory({ hist_access_type: "tail", n: 5 })).content.history;
  });
  expect([history, await other.locator("body").getAttribute("data-ran")]).toEqual([[], null]);

  await other.evaluate((hash) => (location.hash = hash), new URL(link).hash.slice(0, -20));
  await expect(other.getByRole("dialog")).toContainText("This link is damaged");
  await other.close();
});
