import { expect } from "@playwright/test";
import { test } from "../support/embed.ts";
import { pressAll } from "../support/refactoring.ts";

test("fixes, rename, references and formatting work across a page's cells", async ({ page, open }) => {
  const cells = await open(`<tsnb-cell>const rate = async () => 1</tsnb-cell>
    <tsnb-cell>rate().toFixed()</tsnb-cell>
    <tsnb-cell readonly>const kept=rate</tsnb-cell>
    <tsnb-cell>if(1){\ngzipSync("")\n}</tsnb-cell>`);
  const editors = cells.locator(".cm-content");
  // Highlighting comes with the help.
  await cells.last().locator(".cm-line span").first().waitFor();
  await editors.nth(1).click();
  await page.keyboard.press("Control+.");
  await expect(page.getByRole("menuitem", { name: "Add 'await'" })).toBeFocused();
  await page.keyboard.press("Enter");
  await expect(editors.nth(1)).toHaveText("(await rate()).toFixed()");

  await pressAll(page, "Home", ...Array(8).fill("ArrowRight"), "Shift+F12");
  await expect(page.locator(".tsnb-popup")).toContainText("rate: 3 references in 3 cells");
  await pressAll(page, "ArrowUp", "Enter", "F2");
  await page.keyboard.type("speed\n");
  await expect(page.locator(".tsnb-popup")).toContainText("cell 3, which is read-only");
  await cells.nth(2).evaluate((cell) => cell.removeAttribute("readonly"));
  await page.keyboard.press("Enter");
  await expect(editors).toHaveText([/^const speed =/, /await speed/, "const kept=speed", /./]);

  // What is typed in another cell meanwhile outlasts the undo.
  await editors.nth(2).click();
  await page.keyboard.press("Home");
  await page.keyboard.type("1; ");
  await editors.first().press("Control+z");
  await expect(editors).toHaveText([/^const rate =/, /await rate/, "1; const kept=rate", /./]);

  await editors.last().press("Shift+Alt+F");
  await expect.poll(() => editors.last().innerText()).toBe('if (1) {\n  gzipSync("")\n}');
  await cells.last().locator(".cm-lintRange-error").hover();
  await page.getByRole("button", { name: 'Import { gzipSync } from "node:zlib"' }).click();
  await expect(editors.last()).toContainText('import { gzipSync } from "node:zlib";');
  await page.keyboard.press("Control+Shift+Alt+F");
  await expect(editors.nth(2)).toHaveText("1; const kept = rate");
});
