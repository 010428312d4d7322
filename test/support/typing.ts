import { expect } from "@playwright/test";
import { staleIn } from "./staleness.ts";

const errorsIn = (cell) => cell.locator(".cm-lintRange-error");

/** The middle of the first place where a cell has this text. */
function pointAt(editor, text) {
  return editor.evaluate((content, text) => {
    const walker = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
    while (!walker.nextNode().data.includes(text));
    const range = new Range();
    range.setStart(walker.currentNode, walker.currentNode.data.indexOf(text));
    range.setEnd(walker.currentNode, range.startOffset + text.length);
    const { x, y, width, height } = range.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  }, text);
}

/** The help that comes while typing, in the Lab interface, on either kernel. */
export function declareTypingTests(test) {
  test("errors are underlined as they are typed, across cells that have never run", async ({ notebook, page }) => {
    await notebook.setCells(
      "interface Pet { legs: number }",
      "const cat: Pet = { legs: 4 }",
      "%env A 1\nimport pad from 'left-pad'\npad(cat.legs)",
      "%%bash\necho (",
      "%wasm\n!document.hidden && root.append(String(cat.legs))",
      "",
    );
    await page.evaluate(() => {
      window.causes = [];
      jupyterapp.shell.currentWidget.sessionContext.iopubMessage.connect((_, { parent_header }) =>
        window.causes.push(parent_header.msg_type),
      );
    });
    await notebook.append(5, "cat.wings ");
    await expect(errorsIn(page)).toHaveText(["wings"]);
    await expect(page.locator(".cm-lintRange-hint")).toHaveText("'left-pad'");
    await errorsIn(page).hover();
    await expect(page.locator(".cm-tooltip-lint")).toContainText("Property 'wings' does not exist on type 'Pet'");

    await notebook.append(0, "");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.type("; wings: 2 ");
    await expect(errorsIn(notebook.cells.nth(1))).toHaveText("cat");
    await expect(errorsIn(notebook.cells.nth(5))).toHaveCount(0);
    await notebook.append(0, "\n%typecheck warn");
    await expect(page.locator(".cm-lintRange-warning")).toHaveText("cat");
    await expect(errorsIn(page)).toHaveCount(0);
    // Typing leaves the busy light alone. JupyterLab may still be asking its own first questions.
    const causes = await page.evaluate(() => window.causes);
    expect(causes.filter((type) => /editor|complete|inspect|execute/.test(type))).toEqual([]);
  });

  test("hover, signature help and go to definition", async ({ notebook, page }) => {
    await notebook.setCells(
      "/**\n * Scales a <b>length</b>.\n * @param by how many times\n */\nfunction scale(metres: number, by: number) { return metres * by }",
      "scale(1, 2) + Math.nope",
      "",
    );
    // The mark shows that the help has reached the editors.
    await expect(errorsIn(page)).toHaveText("nope");
    await page.mouse.move(...(await pointAt(notebook.editorOf(1), "scale")), { steps: 3 });
    await expect(page.locator(".cm-tooltip-hover")).toContainText("function scale(metres: number, by: number): number");
    await expect(page.locator(".cm-tooltip-hover")).toContainText("Scales a <b>length</b>.");

    await notebook.append(2, "scale(");
    await expect(page.locator(".tsnb-call mark")).toHaveText("metres: number");
    await page.keyboard.type("3, ");
    await expect(page.locator(".tsnb-call mark")).toHaveText("by: number");
    await expect(page.locator(".tsnb-call")).toContainText("how many times");
    await page.keyboard.type("4)");
    await expect(page.locator(".tsnb-call")).toHaveCount(0);

    for (const key of ["Home", "F12"]) await page.keyboard.press(key);
    await expect(notebook.editorOf(0)).toBeFocused();
    await page.keyboard.type("re");
    await expect(notebook.editorOf(0)).toContainText("function rescale(");
    await page.keyboard.press("Control+z");
    await expect(notebook.editorOf(0)).toContainText("function scale(");
    await page.keyboard.press("Escape");

    await notebook.editorOf(2).click();
    await page.keyboard.down("Control");
    await page.mouse.click(...(await pointAt(notebook.editorOf(1), "scale")));
    await page.keyboard.up("Control");
    await expect(notebook.editorOf(0)).toBeFocused();
  });

  test("completion comes by itself, with signatures, documentation, and deprecated members last", async ({
    notebook,
    page,
  }) => {
    await notebook.setCells("const word = 'abc'", "", "");
    const options = page.locator(".cm-tooltip-autocomplete li");
    await notebook.append(1, "word.");
    await expect(options.first()).toHaveText("at(index: number): string | undefined");
    await page.keyboard.type("su");
    await expect(options.locator(".cm-completionLabel")).toHaveText(["substring", "sub", "substr", "sup"]);
    await expect(page.locator(".tsnb-deprecated .cm-completionLabel")).toHaveText(["sub", "substr", "sup"]);
    await expect(page.locator(".tsnb-deprecated .cm-completionLabel").first()).toHaveCSS(
      "text-decoration-line",
      "line-through",
    );
    await expect(page.locator(".cm-completionInfo")).toContainText("Returns the substring");

    await notebook.editorOf(1).press("ArrowDown");
    await expect(page.locator(".cm-tooltip-autocomplete [aria-selected]")).toHaveText(/^sub\(/);
    await page.keyboard.press("Enter");
    await expect(notebook.editorOf(1)).toHaveText("word.sub");

    await page.keyboard.type("; wo");
    await expect(options.first()).toContainText("word");
    await page.keyboard.press("Escape");
    await expect(options).toHaveCount(0);
    await expect(notebook.editorOf(1)).toBeFocused();
  });

  test("a deleted cell's name is warned of, and the help outlasts a busy cell and a restart", async ({
    notebook,
    page,
  }) => {
    await notebook.setCells("const gone = 1", "gone + 1", "console.log('busy'); for (;;);", "");
    for (const index of [0, 1]) await notebook.runInPlace(index);
    await notebook.editorOf(0).click();
    await page.evaluate(() => jupyterapp.commands.execute("notebook:delete-cell"));
    await expect(page.locator(".cm-lintRange-warning")).toHaveText("gone");
    await expect(notebook.cells.first()).toHaveAttribute("title", "Stale: gone comes from a cell that was deleted");
    await page.locator(".cm-lintRange-warning").hover();
    await expect(page.locator(".cm-tooltip-lint")).toContainText("lives only in the kernel");

    await notebook.editorOf(1).click();
    await page.keyboard.press("Control+Enter");
    await expect(notebook.cells.nth(1).locator(".jp-OutputArea")).toContainText("busy");
    await notebook.append(2, "Math.nope ");
    await expect(errorsIn(page)).toHaveText("nope");
    await page.getByRole("button", { name: "Interrupt the kernel" }).click();
    await expect(notebook.cells.nth(1)).toContainText("Interrupted");
    const stale = staleIn(page);
    await expect(stale).toHaveCount(2);

    await page.evaluate(() => jupyterapp.shell.currentWidget.sessionContext.restartKernel());
    await expect(errorsIn(page)).toHaveText(["gone", "nope"]);
    await expect(stale.last()).toHaveAttribute("title", "Stale: it was stale before the kernel restarted");
    await expect(stale).toHaveCount(2);
    await notebook.append(2, "+ Math.flo");
    await expect(page.locator(".cm-tooltip-autocomplete li").first()).toContainText("floor");
  });
}
