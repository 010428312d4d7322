import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";

/** For the first page of each site in test/generators, and for markup of the same shape. */
export async function checkUpgradedPage(page) {
  const cells = page.locator("tsnb-cell:visible");
  await expect(cells).toHaveCount(2);
  const [cell, automatic] = [cells.first(), cells.last()];
  await expect(cell.locator(".cm-line")).toHaveText([/^const prices = .*phone\.$/, "", /^prices\.map/]);
  await cell.getByRole("textbox").focus();
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await expect(cell.getByRole("cell", { name: "8", exact: true })).toBeVisible();
  await automatic.scrollIntoViewIfNeeded();
  await expect(automatic.getByRole("textbox")).toHaveText(/^"ran by " \+ "itself";?$/);
  await expect(automatic.getByRole("log")).toHaveText("'ran by itself'");

  // Nothing of the theme's is left around the cells, and other blocks are as they were.
  await expect(page.locator("pre:visible:not(tsnb-cell *)").filter({ hasText: /[a-z]/ })).toHaveText([
    /skipped/,
    /echo/,
  ]);
  const box = "[class*=language-], [class*=highlight], .expressive-code, .theme-code-block";
  expect(await cell.evaluate((node, box) => node.parentElement.closest(box), box)).toBeNull();
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
  const { violations } = await new AxeBuilder({ page }).include("tsnb-cell").analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}
