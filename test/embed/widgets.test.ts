import { expect } from "@playwright/test";
import { test } from "../support/embed.ts";
import { COUNTER, SLOW_READER, watchForGaps } from "../support/live-widgets.ts";

const cell = (code) => `<tsnb-cell><pre>${code.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre></tsnb-cell>`;

test("cells follow a slider and a widget of one's own, with no gap", async ({ open, page }) => {
  await page.setViewportSize({ width: 900, height: 1800 });
  const texts = [
    "const people = slider({ value: 2 }); people",
    SLOW_READER,
    COUNTER,
    "'clicks: ' + counter.value.count",
    "anywidget({ esm: 'export default { render() { throw new Error(`<b>`) } }' })",
  ];
  const cells = await open(texts.map(cell).join(""), { attributes: "data-run-stale" });
  const outputOf = (index) => cells.nth(index).getByRole("log");
  await cells.last().getByRole("button", { name: "Run", exact: true }).click();
  await expect(outputOf(4)).toHaveText("The widget's module failed: Error: <b>");

  const findGaps = await watchForGaps(cells.nth(1), "'for\\d");
  for (let time = 0; time < 5; time++) await outputOf(0).getByRole("slider").press("ArrowRight");
  await expect(outputOf(1)).toHaveText("'for7'");
  expect(await findGaps()).toEqual([]);

  await outputOf(2).getByRole("button", { name: "Count 0 of 9" }).click();
  await expect(outputOf(3)).toHaveText("'clicks: 1'");
  await expect(outputOf(2).getByRole("button", { name: "Count 1 of 9" })).toHaveAttribute("title", "clicked back");
  await expect(page.locator(".tsnb-stale")).toHaveCount(0);
});

test("a cell's own widgets stay in view while it runs again", async ({ open }) => {
  const texts = [
    "const people = slider({ value: 2 }); people",
    `if (people.value > 2) await new Promise(() => {})
await interact({ size: slider({ label: "Size" }) }, () => "drawn")`,
  ];
  const cells = await open(texts.map(cell).join(""), { attributes: "data-run-stale" });
  await cells.last().getByRole("button", { name: "Run", exact: true }).click();
  await expect(cells.last().getByRole("log")).toContainText("drawn");
  const findGaps = await watchForGaps(cells.last(), "Size\\s+\\d+\\s+'?drawn");
  await cells.first().getByRole("slider").press("ArrowRight");
  const kept = cells.last().locator(".tsnb-kept-outputs");
  await expect(kept.getByText("Size")).toBeVisible();
  // Long enough for the kernel to have closed the old widgets.
  await cells.page().waitForTimeout(500);
  expect(await findGaps()).toEqual([]);
  await cells.last().getByRole("button", { name: "Stop" }).click();
  await expect(kept).toHaveCount(0);
});
