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

test("a call's tooltip is only drawn again when it has something else to say", async ({ page, open }) => {
  const box = (await open(cell(DOCUMENTED) + cell(""))).last();
  await box.getByRole("textbox").click();
  await page.keyboard.type("dots(");
  const tooltip = box.locator(".tsnb-call");
  await expect(tooltip.locator("mark")).toHaveText("part0: number");
  const drawn = await tooltip.evaluateHandle((first) => {
    const all = new Set([first]);
    const root = first.getRootNode();
    const note = () => root.querySelectorAll(".tsnb-call").forEach((each) => all.add(each));
    new MutationObserver(note).observe(root, { childList: true, subtree: true });
    return all;
  });
  // Slowly, so that each key has its own answer.
  await page.keyboard.type("123,", { delay: 300 });
  await expect(tooltip.locator("mark")).toHaveText("part1: number");
  expect(await drawn.evaluate(({ size }) => size)).toBe(2);
});

test("a chart's types load on first use", async ({ page, open }) => {
  const fetched = [];
  page.context().on("request", (request) => fetched.push(...(/chart-.*/.exec(request.url()) ?? [])));
  const box = await open(cell("Math.nope"));
  await box.getByRole("textbox").press("End");
  await page.keyboard.type("; ");
  await expect(box.locator(".cm-lintRange-error")).toHaveText("nope");
  expect(fetched).toEqual([]);
  await page.keyboard.type("vegaLite({ mark: 'barr', enc");
  await expect(box.getByRole("option")).toContainText("encoding");
  await expect(box.locator(".cm-lintRange-warning").first()).toHaveText("'barr'");
  expect(fetched).toContain("chart-vegaLite.json");
  expect(fetched.join()).not.toContain("plotly");
});
