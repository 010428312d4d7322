import { readFileSync } from "node:fs";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { test } from "../support/embed.ts";
import { ROOT } from "../support/environment.ts";
import { column, exploreTable, exploreTree, NESTED, ROWS } from "../support/views.ts";

const cell = (code) => `<tsnb-cell>${code.replaceAll("<", "&lt;")}</tsnb-cell>`;
const run = (one) => one.getByRole("button", { name: "Run", exact: true }).click();

test("tables and trees load on first use, and work by keyboard, in both themes and on a phone", async ({
  page,
  open,
}) => {
  const parts = [];
  page.context().on("request", (request) => parts.push(...(/draw-view|table-explorer/.exec(request.url()) ?? [])));
  const codes = [
    "({ small: true })",
    `${ROWS}; table(rows)`,
    `${NESTED}; shop`,
    "const picked = table(rows, { select: true }); picked.on((now) => console.log('now', now.length)); picked",
    "picked.value = [rows[4]]",
    "table([Array.from({ length: 90 }, (_, n) => 'c' + n)])",
  ];
  const cells = await open(codes.map(cell).join(""));
  const [plain, rows, tree, picker, , wide] = codes.map((_, index) => cells.nth(index).locator(".outputs"));
  await run(cells.first());
  await expect(plain).toHaveText("{ small: true }");
  expect(parts).toEqual([]);
  await run(cells.nth(3));
  await exploreTable(page, rows);
  await exploreTree(page, tree);
  expect(parts).toEqual(["draw-view", "table-explorer"]);

  const tick = (row) => picker.getByRole("checkbox", { name: `Select row ${row}`, exact: true });
  await tick(1).click();
  await tick(3).click({ modifiers: ["Shift"] });
  await expect(picker).toContainText("now 3");
  await picker.getByRole("checkbox", { name: "Select all rows" }).click();
  await expect(picker).toContainText("5,000 selected");
  await run(cells.nth(5));
  await expect(picker).toContainText(", 1 selected");
  await expect(tick(4)).toBeChecked();
  await wide.getByRole("button", { name: "Last page of columns" }).click();
  await expect(column(wide, 1)).toHaveText("c80");

  await rows.getByRole("searchbox").fill("");
  await expect(column(rows, 1)).toHaveCount(20);
  await page.setViewportSize({ width: 360, height: 740 });
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const scan = new AxeBuilder({ page }).include({ fromShadowDom: ["tsnb-cell", ".tsnb-view"] });
    expect((await scan.analyze()).violations).toEqual([]);
  }
  expect(await rows.evaluate((area) => [area.scrollWidth <= area.clientWidth, area.scrollHeight <= 600])).toEqual([
    true,
    true,
  ]);
});

test("saved tables and trees of format 1 open whole, and a damaged one shows its text", async ({ open }) => {
  const saved = readFileSync(join(ROOT, "test/fixtures/views-1.json"), "utf8");
  const cells = await open(cell(`for (const bundle of ${saved}) display(mime(bundle))`));
  await run(cells.first());
  const [table, tree, damaged] = [0, 1, 2].map((index) => cells.locator(".tsnb-view").nth(index));
  await expect(table).toContainText("Only the first 3 rows were saved");
  await expect(table.locator("tbody tr")).toHaveText(["0<b>Oslo</b>0.3333", "bLyon…null"]);
  await expect(table.getByRole("checkbox", { name: "Select row 0" })).toBeChecked();
  await table.getByRole("button", { name: "Next page" }).click();
  await expect(table.locator("tbody tr")).toHaveText(["2RomeNaN"]);
  for (const name of [/^a:/, /^b:/]) await tree.getByRole("treeitem", { name }).click();
  await expect(tree).toContainText("This part was not saved");
  await expect(damaged).toHaveText("damaged by hand");
});
