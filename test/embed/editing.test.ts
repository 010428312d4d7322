import { expect } from "@playwright/test";
import { cell, output, press, test } from "../support/embed.ts";
import { loadEdits } from "../support/front-end.ts";

test("the editor completes, explains and underlines, knowing cells that have not run", async ({ page, open }) => {
  const cells = await open(cell("/** A pet. */\nconst cat = { legs: 4 }") + cell("cat"));
  const [box, editor] = [cells.last(), cells.last().getByRole("textbox")];
  await editor.click();
  await page.keyboard.type(".le");
  await expect(box.getByRole("option")).toHaveText("legs: number");
  await page.keyboard.press("Tab");
  await expect(editor).toHaveText("cat.legs");
  await editor.fill("cat.legs.nope + path.sep");
  await expect(box.locator(".cm-lintRange-error")).toHaveText(["nope"]);
  await editor.hover({ position: { x: 22, y: 20 } });
  await expect(box.locator(".tsnb-help")).toContainText("A pet.");
  await expect(output(cells.first())).toBeHidden();
});

test("Tab accepts a list that has only just opened, and one that the last key has outdated", async ({ page, open }) => {
  const cells = await open(cell("const cat = { lives: 9, legs: 4 }") + cell("cat"));
  const editor = cells.last().getByRole("textbox");
  await editor.click();
  await editor.evaluate((content) => {
    const observer = new MutationObserver(() => {
      if (!content.getRootNode().querySelector("[role=option]")) return;
      observer.disconnect();
      content.dispatchEvent(new KeyboardEvent("keydown", { key: "Tab", bubbles: true, cancelable: true }));
    });
    observer.observe(content.getRootNode(), { childList: true, subtree: true });
  });
  await page.keyboard.type(".");
  await expect(editor).toHaveText("cat.legs");

  await page.keyboard.type(" + cat.l");
  await expect(cells.last().getByRole("option")).toHaveCount(2);
  await page.keyboard.type("i");
  await page.keyboard.press("Tab");
  await expect(editor).toHaveText("cat.legs + cat.lives");
  await expect(editor).toBeFocused();
});

test("an edit marks other cells, calls get their signature, and stale cells can be run", async ({ page, open }) => {
  const cells = await open(
    cell("const size = { n: 2 }\nfunction area(w: number, h: number) { return w * h }") + cell("area(size.n, 3)"),
  );
  const [first, second] = [cells.first(), cells.last()];
  await press(second, "Run");
  await expect(output(second)).toHaveText("6");
  await first.getByRole("textbox").fill("const size = { m: 2 }\nfunction area(w: number, h: number) { return w * h }");
  await expect(second.locator(".cm-lintRange-error")).toHaveText("n");

  await second.getByRole("textbox").fill("");
  await page.keyboard.type("area(size.m, ");
  await expect(second.locator(".tsnb-call mark")).toHaveText("h: number");
  await page.keyboard.type("5");
  for (const key of ["Escape", "Home", "F12"]) await page.keyboard.press(key);
  await expect(first.getByRole("textbox")).toBeFocused();

  await page.keyboard.press("Shift+Enter");
  await expect(second).toHaveClass("tsnb-stale");
  await expect(second.getByRole("status")).toHaveText("Stale: its code has changed since it ran");
  await press(second, "Run stale cells (1)");
  await expect(output(second)).toHaveText("10");
  await expect(second).not.toHaveClass("tsnb-stale");
});

for (const { name, before, edits } of loadEdits()) {
  test(`the button gives what a fresh run does: ${name}`, async ({ open }) => {
    const all = await open(before.map((code) => cell(code) + cell(code, "session=fresh")).join(""));
    const [cells, fresh] = [0, 1].map((offset) => before.map((_, index) => all.nth(2 * index + offset)));
    const run = async (box) => {
      await press(box, "Run");
      await expect(box.getByRole("status")).toHaveText(/^(Done|Stale)/);
      // The code that draws a result may still be loading.
      await expect(box.locator("[role=log] > div:empty")).toHaveCount(0);
    };
    const outputsOf = (boxes) => Promise.all(boxes.map((box) => box.locator("[role=log]").textContent()));
    const fill = async (box, text) => {
      await box.scrollIntoViewIfNeeded();
      await box.getByRole("textbox").fill(text);
    };
    const runStale = async () => {
      await all
        .getByRole("button", { name: /^Run stale cells \(\d\)/ })
        .first()
        .click();
      for (const box of cells) await expect(box.getByRole("status")).toHaveText("Done");
    };
    await cells.at(-1).scrollIntoViewIfNeeded();
    await run(cells.at(-1));
    const original = await outputsOf(cells);
    for (const { position, after } of edits) {
      // Each name is declared anew, so running them all in order is as good as a restart.
      for (const [index, box] of fresh.entries()) await fill(box, after[index]).then(() => run(box));
      const expected = await outputsOf(fresh);
      for (const [text, isRun, outputs] of [
        [after[position], false, expected],
        [before[position], false, original],
        [after[position], true, expected],
        [before[position], true, original],
      ]) {
        await fill(cells[position], text);
        if (isRun) await run(cells[position]);
        await runStale();
        await expect.poll(() => outputsOf(cells)).toEqual(outputs);
      }
    }
  });
}

test("with data-run-stale, results follow an edit", async ({ open }) => {
  const cells = await open(cell("const n = 2") + cell("n * 3"), { attributes: "data-run-stale" });
  await press(cells.last(), "Run");
  await expect(output(cells.last())).toHaveText("6");
  await cells.first().getByRole("textbox").fill("const n = 5");
  await press(cells.first(), "Run");
  await expect(output(cells.last())).toHaveText("15");
});
