import { expect } from "@playwright/test";
import { loadEdits } from "../support/front-end.ts";
import { inSharedLab } from "../support/interface.ts";
import { test as base } from "../support/lite.ts";
import { declareWidgetTests } from "../support/live-widgets.ts";
import { command, declareStaleTests, staleButton, staleIn } from "../support/staleness.ts";

const test = inSharedLab(base);

declareStaleTests(test);
declareWidgetTests(test);

function cellsOf(page) {
  return page.evaluate(() =>
    jupyterapp.shell.currentWidget.model.toJSON().cells.map(({ execution_count, outputs }) => ({
      count: execution_count,
      output: outputs.map(({ data, text, ename }) => data?.["text/plain"] ?? text ?? ename).join(),
    })),
  );
}

const outputsOf = async (page) => (await cellsOf(page)).map(({ output }) => output);
const marked = (page) => staleIn(page).locator(".cm-content");

async function press(page) {
  await expect(staleButton(page)).toHaveAccessibleName(/\(\d+\)/);
  await staleButton(page).click();
  await expect(staleButton(page)).toHaveAccessibleName("Run stale cells");
  await expect.poll(async () => (await cellsOf(page)).every(({ count }) => count)).toBe(true);
}

for (const { name, before, edits } of loadEdits()) {
  test(`the button gives what Run All does: ${name}`, async ({ notebook, page }) => {
    await notebook.setCells(...before);
    const runAllWith = async (position, text) => {
      await notebook.editorOf(position).fill(text);
      await command(page, "notebook:run-all-cells");
      await expect(staleIn(page)).toHaveCount(0);
      return cellsOf(page);
    };
    for (const { position, after } of edits) {
      const expected = (await runAllWith(position, after[position])).map(({ output }) => output);
      for (const isRun of [false, true]) {
        const old = await runAllWith(position, before[position]);
        await notebook.editorOf(position).fill(after[position]);
        if (isRun) await notebook.runInPlace(position);
        await press(page);
        await expect.poll(() => outputsOf(page)).toEqual(expected);
        const apart = before.indexOf("'apart'");
        expect((await cellsOf(page))[apart]).toEqual(old[apart]);
      }
      await notebook.editorOf(position).fill(before[position]);
    }
  });
}

test("cells that are split, merged, moved, pasted, deleted and brought back are marked", async ({ notebook, page }) => {
  await notebook.setCells("let n = 1", "n += 1", "console.log(n)\nn * 10");
  await command(page, "notebook:run-all-cells");
  const select = (index) => notebook.editorOf(index).click();

  await notebook.append(2, "");
  await page.keyboard.press("Home");
  await command(page, "notebook:split-cell-at-cursor");
  await expect(marked(page)).toHaveText(["console.log(n)", "n * 10"]);
  await notebook.editorOf(0).fill("let n = 2");
  await press(page);
  expect(await outputsOf(page)).toEqual(["", "3", "3\n", "30"]);

  await select(1);
  await command(page, "notebook:move-cell-down");
  await press(page);
  expect(await outputsOf(page)).toEqual(["", "2\n", "3", "30"]);

  await select(2);
  await command(page, "notebook:delete-cell");
  await expect(staleIn(page).last()).toHaveAttribute("title", "Stale: n was assigned by a cell that was deleted");
  await command(page, "notebook:undo-cell-action");
  await expect(notebook.cells).toHaveCount(4);
  await expect(staleIn(page)).toHaveCount(0);

  await select(2);
  await command(page, "notebook:duplicate-below");
  await press(page);
  expect(await outputsOf(page)).toEqual(["", "2\n", "3", "4", "40"]);

  await select(2);
  await command(page, "notebook:merge-cell-below");
  await press(page);
  expect(await outputsOf(page)).toEqual(["", "2\n", "4", "40"]);
});

test("a notebook that has just been opened has no marks until it is edited, or its data is", async ({
  notebook,
  page,
}) => {
  const save = (content) =>
    page.evaluate(
      (content) => jupyterapp.serviceManager.contents.save("stale.csv", { type: "file", format: "text", content }),
      content,
    );
  await save("n\n1\n");
  await notebook.setCells("import rows from './stale.csv'", "const k = 2", "rows[0].n * k", "'apart'");
  await command(page, "notebook:run-all-cells");
  await save("n\n5\n");
  await expect(staleIn(page).first()).toContainText("stale.csv has changed");
  await press(page);
  expect((await outputsOf(page))[2]).toBe("10");

  await page.evaluate(async () => {
    const { context, sessionContext } = jupyterapp.shell.currentWidget;
    await context.save();
    await sessionContext.shutdown();
    jupyterapp.shell.currentWidget.dispose();
    await jupyterapp.commands.execute("docmanager:open", { path: context.path });
  });
  await expect(staleButton(page)).toHaveAccessibleName("Run stale cells");
  await notebook.editorOf(1).fill("const k = 3");
  await expect(marked(page)).toHaveText([/^import/, "const k = 3", "rows[0].n * k"]);
  await notebook.editorOf(1).fill("const k = 2");
  await expect(staleIn(page)).toHaveCount(0);
  await notebook.editorOf(1).fill("const k = 3");
  await press(page);
  expect((await outputsOf(page))[2]).toBe("15");
});

test("charts, tables and widgets stay in view while their cell runs again", async ({ notebook, page }) => {
  await notebook.setCells(
    "const people = slider({ value: 2 }); people",
    `if (people.value > 2) await new Promise(() => {})
display(table([{ town: "Oslo" }]))
display(slider({ label: "Inner" }))
display(vegaLite({ mark: "bar", data: { values: [{ n: 1 }] }, encoding: { x: { field: "n" } } }))
plotly({ data: [{ y: [1, 3], type: "bar" }] })`,
  );
  await command(page, "notebook:run-all-cells");
  const expectAllIn = async (outputs) => {
    await expect(outputs.getByText("Oslo")).toBeVisible();
    await expect(outputs.getByText("Inner")).toBeVisible();
    await expect(outputs.locator(".vega-embed canvas")).toBeVisible();
    await expect(outputs.locator(".bars .point").last()).toBeVisible();
  };
  await expectAllIn(notebook.cells.nth(1).locator(".jp-Cell-outputArea"));
  await notebook.cells.first().getByRole("slider").press("ArrowRight");
  await expect(staleIn(page)).toHaveCount(1);
  await staleButton(page).click();
  const kept = page.locator(".tsnb-kept-outputs");
  await expectAllIn(kept);
  await command(page, "notebook:interrupt-kernel");
  await expect(kept).toHaveCount(0);
});
