import { expect } from "@playwright/test";
import { appStarted, saveFiles, serveSite, test } from "../support/lite.ts";
import { LabNotebook } from "../support/notebook.ts";
import { staleButton, staleIn } from "../support/staleness.ts";
import { checkOutputs, NOTEBOOKS } from "../support/tutorials.ts";

test("the site opens on the tutorial, and its notebooks run with no registry and nothing from another host", async ({
  page,
}) => {
  test.setTimeout(300_000);
  const server = await serveSite(undefined);
  const hosts = new Set();
  page.context().on("request", (request) => hosts.add(new URL(request.url().replace(/^blob:/, "")).host));
  await page.goto(server.url);
  await expect(page.getByRole("heading", { name: "Welcome to tsnb" })).toBeVisible();
  await expect(page.locator(".cm-line span", { hasText: /^import$/ }).first()).toBeVisible();
  await appStarted(page);
  for (const [path, texts] of Object.entries(NOTEBOOKS)) {
    await test.step(path, async () => checkOutputs(await LabNotebook.runAll(page, path), texts));
  }
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  expect([...hosts]).toEqual([new URL(server.url).host]);
  server.close();
});

test("the first minute: saved outputs, an edit that marks, a slider, a typo and the manual", async ({ page, site }) => {
  await page.setViewportSize({ width: 1280, height: 1600 });
  await page.goto(site);
  const cells = page.locator(".jp-CodeCell");
  await expect(cells.first().getByRole("cell", { name: "Torgersen" })).toHaveCount(4);
  await expect(cells.nth(2)).toContainText("118 of 344");
  await expect(cells.nth(3).locator(".vega-embed")).toBeVisible();
  await expect(page.locator(".cm-lintRange-error")).toHaveText("speces");
  await expect(staleIn(page)).toHaveCount(0);

  await cells.nth(1).locator(".cm-content").click();
  for (const key of ["End", ...Array(5).fill("Backspace")]) await page.keyboard.press(key);
  await page.keyboard.type("6000;");
  await expect(staleButton(page)).toHaveAccessibleName("Run stale cells (4)");
  await staleButton(page).click();
  await expect(cells.nth(2)).toContainText("4 of 344 birds weigh at least 6000 g");
  await expect(staleIn(page)).toHaveCount(0);

  await cells.nth(4).locator(".cm-content").click();
  await page.keyboard.press("Control+Enter");
  await cells.nth(4).getByRole("slider").press("ArrowRight");
  await expect(cells.nth(4)).toContainText("flippers of over 201 mm");

  await page.getByRole("menuitem", { name: "Help" }).click();
  const opening = page.context().waitForEvent("page");
  await page.getByRole("menuitem", { name: "tsnb Manual" }).click();
  const manual = await opening;
  await manual.getByRole("link", { name: "Stale cells" }).click();
  await manual.getByRole("link", { name: "the editor's extension" }).click();
  await expect(manual.locator(":target")).toHaveText("Other front ends");
});

test("the site's docs page runs", async ({ page, site }) => {
  await page.goto(`${site}embed/`);
  const cells = page.locator("tsnb-cell");
  await cells.last().scrollIntoViewIfNeeded();
  await cells.last().getByRole("button", { name: "Run" }).click();
  await expect(cells.nth(2).locator("strong")).toHaveText("3.1");
  await expect(cells.nth(2).locator("math")).toBeVisible();
  await expect(cells.last().getByRole("log")).toContainText("Adelie (151)");
});

test("the Notebook app marks errors and runs code", async ({ page, site }) => {
  await page.goto(`${site}notebooks/index.html?path=welcome.ipynb`);
  await expect(page.locator(".jp-NotebookKernelLogo img")).toHaveJSProperty("naturalWidth", 64);
  await page.locator(".jp-CodeCell .cm-content").first().fill("Math.nope");
  await expect(page.locator(".cm-lintRange-error").first()).toHaveText("nope");
  await expect(page.getByRole("button", { name: "Run stale cells" })).toBeVisible();
  await page.locator(".jp-CodeCell .cm-content").first().fill("6 * 7");
  await page.keyboard.press("Shift+Enter");
  await expect(page.locator(".jp-OutputArea-output").first()).toHaveText("42");
});

test("the REPL app, which has no notebooks, starts with no complaint", async ({ page, site }) => {
  const complaints = [];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  await page.goto(`${site}repl/index.html?kernel=tsnb&code=6*7`);
  await expect(page.locator(".jp-OutputArea-executeResult")).toContainText("42");
  expect(complaints.filter((text) => /tsnb|shared module/i.test(text))).toEqual([]);
});

test("Plotly is fetched for the first chart, and draws what a notebook has saved", async ({ page, site }) => {
  const fetched = [];
  page
    .context()
    .on("request", (request) => /plotly\.js|jupyterlab-plotly/.test(request.url()) && fetched.push(request));
  const notebook = await LabNotebook.inSite(page, site);
  await expect(await notebook.run("6 * 7")).toContainText("42");
  expect(fetched).toEqual([]);

  const figure = { data: [{ y: [1, 3, 2], type: "bar" }], layout: { title: { text: "Saved" } } };
  const data = { "application/vnd.plotly.v1+json": figure, "text/plain": "a chart" };
  const outputs = [{ output_type: "display_data", data, metadata: {} }];
  const cells = [{ cell_type: "code", source: "", outputs, execution_count: 1, metadata: {} }];
  const metadata = { kernelspec: { name: "tsnb", display_name: "TypeScript (tsnb)" } };
  const saved = JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 });
  await saveFiles(page, "charts", { "saved.ipynb": saved, "alone.plotly": JSON.stringify(figure) });
  const open = (path) =>
    page.evaluate(async (path) => void (await jupyterapp.commands.execute("docmanager:open", { path })), path);
  await open("charts/saved.ipynb");
  await expect(page.locator(".jp-Notebook:visible .bars .point")).toHaveCount(3);
  await expect(page.locator(".jp-Notebook:visible .modebar-btn").first()).toBeAttached();
  const types = () => Object.keys(jupyterapp.shell.currentWidget.model.toJSON().cells[0].outputs[0].data);
  await expect.poll(() => page.evaluate(types)).toContain("image/png");

  await open("charts/alone.plotly");
  await expect(page.locator(".jp-MimeDocument .bars .point")).toHaveCount(3);
});
