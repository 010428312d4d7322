import { expect } from "@playwright/test";
import { DOCUMENTED, expectBoundedMarkdown } from "../support/comforts.ts";
import { test } from "../support/embed.ts";

const cell = (code) => `<tsnb-cell>${code.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</tsnb-cell>`;

test("an embedded cell closes brackets, completes odd columns, and bounds its popups", async ({ page, open }) => {
  const cells = await open(cell(`${DOCUMENTED}\nconst row = { 'Cost Total': 1 }`) + cell(""));
  const [box, editor] = [cells.last(), cells.last().getByRole("textbox")];
  await box.scrollIntoViewIfNeeded();
  await editor.click();
  await page.keyboard.type("if (1) {\n[");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("dots(row.");
  await expect(box.getByRole("option")).toHaveText("Cost Total: number");
  await page.keyboard.press("Tab");
  await expect(editor.locator(".cm-line")).toHaveText([/^if \(1\) \{$/, /^ {2}dots\(row\["Cost Total"\]\)$/, /^\}$/]);
  await expectBoundedMarkdown(box.locator(".tsnb-call"));
  await page.keyboard.press("Tab");
  await expect(editor).not.toBeFocused();
});
