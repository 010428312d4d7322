import { expect } from "@playwright/test";

export async function pressAll(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Quick fixes, rename, references and formatting in the Lab interface, on either kernel. */
export function declareRefactoringTests(test) {
  const expectCells = (page, texts) =>
    expect
      .poll(() => page.evaluate(() => jupyterapp.shell.currentWidget.model.toJSON().cells.map(({ source }) => source)))
      .toEqual(texts);
  /** An underline shows that the help has reached an editor. */
  const errorIn = (notebook, index) => notebook.cells.nth(index).locator(".cm-lintRange-error");

  test("quick fixes, by the mouse and by keys", async ({ notebook, page }) => {
    const pet = "interface Pet {\n  legs: number\n}\nconst total = 1";
    await notebook.setCells(pet, "totl", "(cat: Pet) => cat.wings = 2");
    await errorIn(notebook, 1).hover();
    await page.getByRole("button", { name: "Change spelling to 'total'" }).click();
    await expectCells(page, [pet, "total", "(cat: Pet) => cat.wings = 2"]);

    await errorIn(notebook, 2).click();
    await page.keyboard.press("Control+.");
    await expect(page.getByRole("menuitem", { name: "Declare property 'wings' in cell 1" })).toBeFocused();
    await page.keyboard.press("Enter");
    await expect(notebook.editorOf(0)).toContainText("wings: number");
    await page.keyboard.press("Control+z");
    await expectCells(page, [pet, "total", "(cat: Pet) => cat.wings = 2"]);
  });

  test("a rename reaches cells with no editor, and one undo takes it back", async ({ notebook, page }) => {
    const cells = (name) => [`const ${name} = 1`, `oops + ${name}`, ...Array(80).fill("0\n1\n2"), `${name} * 2`];
    await page.evaluate((sources) => {
      const { sharedModel } = jupyterapp.shell.currentWidget.model;
      sharedModel.insertCells(
        0,
        sources.map((source) => ({ cell_type: "code", source })),
      );
      sharedModel.deleteCell(sources.length);
      jupyterapp.shell.currentWidget.content.activeCellIndex = 0;
    }, cells("rate"));
    await errorIn(notebook, 1).click();
    await pressAll(page, "End", "F2");
    await page.keyboard.type("class\n");
    await expect(page.locator(".tsnb-popup")).toContainText("'class' is a reserved word");
    await page.keyboard.press("Control+a");
    await page.keyboard.type("speed\n");
    await expectCells(page, cells("speed"));
    await page.keyboard.press("Control+z");
    await expectCells(page, cells("rate"));
    await page.keyboard.press("Control+Shift+z");
    await expectCells(page, cells("speed"));

    await pressAll(page, "End", "Shift+F12");
    await expect(page.locator(".tsnb-choice")).toHaveText([/^Cell 1, line 1 const speed/, /^Cell 2/, /^Cell 83/]);
    await pressAll(page, "ArrowDown", "Enter");
    await expect(page.locator(".cm-content:focus")).toHaveText("speed * 2");
    await page.keyboard.press("Control+z");
    await expectCells(page, cells("rate"));
  });

  test("a cell is formatted by keys, and the notebook from the menu", async ({ notebook, page }) => {
    await notebook.setCells("%env  A  1\nlet a=oops", "if(a){\na++\n}", "let c=3", "let d=(");
    await page.evaluate(() => jupyterapp.shell.currentWidget.model.cells.get(2).setMetadata("editable", false));
    await errorIn(notebook, 0).click();
    await page.keyboard.press("Shift+Alt+F");
    await expectCells(page, ["%env  A  1\nlet a = oops", "if(a){\na++\n}", "let c=3", "let d=("]);
    await page.getByRole("menuitem", { name: "Edit", exact: true }).click();
    await page.getByRole("menuitem", { name: "Format Notebook" }).click();
    await expectCells(page, ["%env  A  1\nlet a = oops", "if (a) {\n  a++\n}", "let c=3", "let d=("]);
    await expect(page.getByText("because of a syntax error: cell 4")).toBeVisible();
    await notebook.editorOf(2).getByText("c", { exact: true }).click({ button: "right" });
    await page.getByRole("menuitem", { name: "Rename Symbol" }).click();
    await expect(page.getByRole("textbox", { name: "New name" })).toHaveValue("c");
    await page.keyboard.type("e\n");
    await expect(page.locator(".tsnb-popup")).toContainText("cell 3, which is read-only");
  });
}
