import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";

export const ROWS = `const rows = Array.from({ length: 5000 }, (_, n) => ({
  n, town: ["Oslo", "Århus", "lyon"][n % 3] + " " + n, share: n / 3, day: new Date(n * 864e5),
  note: n === 1 ? "=1+1" : "<b>word</b> ".repeat(n === 0 ? 99 : n % 4) + "end" }))`;

export const NESTED = `let reads = 0
const shop: any = { get risky() { return ++reads }, stock: new Map([["tea", { left: 3 }]]),
  shelves: Object.fromEntries(Array.from({ length: 90 }, (_, n) => ["shelf" + n, { depth: { deepest: "jar " + n }, list: [n, n, n], label: "a long label ".repeat(9) }])) }
shop.self = shop`;

export const column = (output, index) => output.locator(`tbody td:nth-of-type(${index})`);

const heightOf = async (output) => (await output.locator(".tsnb-view").boundingBox()).height;

/** What a person does with a table of `ROWS`, in any host. */
export async function exploreTable(page, output) {
  const button = (name) => output.getByRole("button", { name });
  await expect(output).toContainText("1–20 of 5,000 rows");
  expect(await heightOf(output)).toBeLessThanOrEqual(600);
  await expect(output.getByRole("columnheader", { name: "day Date" })).toBeVisible();
  await expect(column(output, 3).nth(1)).toHaveText("0.3333");
  await expect(column(output, 3).nth(1)).toHaveAttribute("title", String(1 / 3));

  // A notebook has uses of its own for these keys.
  await column(output, 1).first().click();
  for (const key of ["d", "d", "ArrowDown", "End", "ArrowUp", "Enter"]) await page.keyboard.press(key);
  await expect(output.locator("pre")).toHaveText(`${"<b>word</b> ".repeat(99)}end`);
  expect(await heightOf(output)).toBeLessThanOrEqual(600);
  await page.keyboard.press("PageDown");
  await expect(column(output, 1).first()).toHaveText("20");
  await expect(column(output, 5).first()).toBeFocused();
  await button("Last page").click();
  await expect(column(output, 1).last()).toHaveText("4999");

  await button("town string").press("Enter");
  await expect(column(output, 2).first()).toHaveText("Århus 1");
  await output.getByRole("columnheader", { name: "town" }).click();
  await expect(column(output, 2).first()).toHaveText("Oslo 4998");
  await expect(output.getByRole("columnheader", { name: "town" })).toHaveAttribute("aria-sort", "descending");
  await output.getByRole("searchbox").pressSequentially("århus 499");
  await expect(column(output, 1)).toHaveText(["4999", "4996", "4993", "4990", "499"]);
  await button("Summary").click();
  await expect(output).toContainText("499 to 4999, median 4993");

  await output.getByRole("searchbox").fill("=1+");
  await expect(column(output, 1)).toHaveText(["1"]);
  const csv = `n,town,share,day,note\r\n1,Århus 1,${1 / 3},1970-01-02,'=1+1\r\n`;
  const [download] = await Promise.all([page.waitForEvent("download"), button("Save CSV").click()]);
  expect(readFileSync(await download.path(), "utf8")).toBe(`\ufeff${csv}`);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await button("Copy").click();
  await expect(output).toContainText("Copied 1 row.");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(csv);
}

/** The same with the tree of `NESTED`. */
export async function exploreTree(page, output) {
  const item = (name) => output.getByRole("treeitem", { name });
  await expect(item(/^risky: \(getter\)/)).toBeVisible();
  await item(/^stock/).click();
  for (const key of ["ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  await expect(item(/^left: 3/)).toBeVisible();
  await page.keyboard.press("ArrowDown");
  await expect(item(/^left: 3/)).toBeFocused();
  await item(/^shelves/).click();
  await item(/^shelf89/).click();
  await item(/^depth/).click();
  await expect(item(/^deepest: "jar 89"/)).toBeVisible();
  expect(await heightOf(output)).toBeLessThanOrEqual(600);
  await item(/^self/).click();
  await expect(item(/^self/)).toHaveCount(2);
}

/** In the Lab interface, on either kernel. */
export function declareViewTests(test) {
  test("a Vega-Lite chart can fill its cell, and one with no size does not freeze the page", async ({ notebook }) => {
    const wide = await notebook.run(`vegaLite({ mark: "bar", width: "container", data: { values: [{ n: 1 }] },
      encoding: { x: { field: "n", type: "quantitative" } } })`);
    const room = await wide.locator(".jp-OutputArea-output").evaluate((node) => node.clientWidth);
    const widthOf = (output) => output.locator("canvas").evaluate((canvas) => canvas.clientWidth);
    await expect.poll(() => widthOf(wide)).toBeGreaterThan(room * 0.9);
    expect(await widthOf(wide)).toBeLessThanOrEqual(room);

    const flat = await notebook.run(
      `vegaLite({ $schema: "https://vega.github.io/schema/vega/v5.json", width: 0, padding: 0 })`,
    );
    await expect(flat.locator("canvas")).toHaveAttribute("width", "0");
    await expect(await notebook.run("6 * 7")).toContainText("42");
  });

  test("a table and a tree are explored, and show what was saved once the kernel is gone", async ({
    notebook,
    page,
  }) => {
    const rows = await notebook.run(`${ROWS}; rows`);
    await exploreTable(page, rows);
    const tree = await notebook.run(`${NESTED}; shop`);
    await exploreTree(page, tree);

    const picker = await notebook.run("const picked = table(rows.slice(0, 3), { select: true }); picked");
    await picker.getByRole("checkbox", { name: "Select row 2" }).check();
    await expect(picker).toContainText("1 selected");
    const read = await notebook.run("picked.value.map((row) => row.town).join() + reads");
    await expect(read).toContainText("lyon 20");
    const drawn = await notebook.run("await interact([slider({ value: 7 })], (from) => rows.slice(from))");
    await drawn.getByRole("button", { name: "Next page" }).click();
    await expect(column(drawn, 1).first()).toHaveText("27");

    const reopen = (isKernelKept) =>
      page.evaluate(async (isKernelKept) => {
        const { context } = jupyterapp.shell.currentWidget;
        await context.save();
        if (!isKernelKept) await context.sessionContext.shutdown();
        jupyterapp.shell.currentWidget.dispose();
        await jupyterapp.commands.execute("docmanager:open", { path: context.path });
      }, isKernelKept);
    await reopen(true);
    await rows.getByRole("button", { name: "Next page" }).click();
    await expect(column(rows, 1).first()).toHaveText("20");
    await reopen(false);
    await expect(rows).toContainText("Only the first 20 rows were saved");
    await expect(column(rows, 2).nth(19)).toHaveText("Århus 19");
    await expect(rows.getByRole("searchbox")).toBeDisabled();
    await tree.getByRole("treeitem", { name: /^shelves/ }).click();
    await expect(tree).toContainText("This part was not saved");
  });
}
