import { expect } from "@playwright/test";

const SETTING = "tsnb-editor:plugin";

export const staleIn = (page) => page.locator(".jp-Cell.tsnb-stale");
export const staleButton = (page) => page.getByRole("button", { name: "Run stale cells" });
export const command = (page, id) => page.evaluate((id) => jupyterapp.commands.execute(id).then(() => {}), id);

/** Has "Run stale cells after each run" on for a while. */
export async function whileFollowing(page, action) {
  const set = (value) =>
    page.evaluate(
      ([id, value]) =>
        jupyterapp.pluginRegistry._plugins
          .get("@jupyterlab/apputils-extension:settings")
          .service.set(id, "runStaleAfterEachRun", value),
      [SETTING, value],
    );
  await set(true);
  await action().finally(() => set(false));
}

/** Stale marks in the Lab interface, on either kernel. */
export function declareStaleTests(test) {
  test("stale cells are marked with their cause, and run by the button, the command or the setting", async ({
    notebook,
    page,
  }) => {
    await notebook.setCells("const width = 2", "const area = width * width", "area * 10", "'apart'");
    for (const index of [0, 1, 2, 3]) await notebook.runInPlace(index);
    const stale = staleIn(page);
    const changeWidth = async (width) => {
      await notebook.editorOf(0).fill(`const width = ${width}`);
      await notebook.runInPlace(0);
    };
    const result = notebook.cells.nth(2).locator(".jp-OutputArea-output");

    await changeWidth(3);
    await expect(stale.locator(".cm-content")).toHaveText(["const area = width * width", "area * 10"]);
    await expect(stale.last()).toHaveAttribute("title", "Stale: width was declared again, and area depends on it");
    await expect(stale.last().getByRole("note")).toHaveText("stale");
    await expect(result).toHaveText("40");
    await expect(staleButton(page)).toHaveAccessibleName("Run stale cells (2)");
    await staleButton(page).click();
    await expect(result).toHaveText(["90"]);
    await expect(stale).toHaveCount(0);
    await expect(notebook.cells.last().locator(".jp-InputPrompt")).toHaveText("[4]:");

    await changeWidth(4);
    await page.getByRole("menuitem", { name: "Run", exact: true }).click();
    await page.getByRole("menuitem", { name: "Run stale cells" }).click();
    await expect(result).toHaveText(["160"]);

    await whileFollowing(page, () => changeWidth(5).then(() => expect(result).toHaveText(["250"])));
    await expect(stale).toHaveCount(0);
  });

  test("while its cells run, the button counts them, and leaves alone a cell that is typed in", async ({
    notebook,
    page,
  }) => {
    await notebook.setCells("let n = 1", "if (n > 1) await input('Go on?')", "n = 10", "'apart'");
    await command(page, "notebook:run-all-cells");
    await notebook.editorOf(0).fill("let n = 2");
    await expect(staleButton(page)).toHaveAccessibleName("Run stale cells (3)");
    await staleButton(page).click();
    await expect(staleButton(page)).toHaveAccessibleName("Run stale cells (2)");

    await notebook.editorOf(3).fill("'half typed");
    await expect(staleButton(page)).toHaveAccessibleName("Run stale cells (3)");
    await page.locator(".jp-Stdin-input").press("Enter");
    await expect(staleButton(page)).toHaveAccessibleName("Run stale cells (1)");
    await notebook.runInPlace(2);
    await expect(notebook.cells.locator(".jp-InputPrompt")).toHaveText(["[5]:", "[6]:", "[8]:", "[4]:"]);
  });

  test("a press during an automatic run has its turn after that run", async ({ notebook, page }) => {
    await notebook.setCells("let n = 1", "if (n > 1) await input('Go on?')", "'old'");
    await command(page, "notebook:run-all-cells");
    await notebook.editorOf(2).fill("'new'");
    await whileFollowing(page, async () => {
      await notebook.editorOf(0).fill("let n = 2");
      await notebook.runInPlace(0);
      await expect(page.locator(".jp-Stdin-input")).toBeVisible();
      await staleButton(page).click();
      await page.locator(".jp-Stdin-input").press("Enter");
      await expect(notebook.cells.last().locator(".jp-OutputArea-output")).toHaveText(["'new'"]);
    });
    await expect(notebook.cells.locator(".jp-InputPrompt")).toHaveText(["[4]:", "[5]:", "[6]:"]);
  });

  test("a stop that comes between two stale cells ends their run", async ({ notebook, page }) => {
    await notebook.setCells("const n = 1", "const m = n", "m");
    await command(page, "notebook:run-all-cells");
    await notebook.editorOf(0).fill("const n = 2");
    await page.evaluate(async () => {
      const { commands, shell } = jupyterapp;
      let [plans, stopping] = [0, undefined];
      shell.currentWidget.sessionContext.session.kernel.anyMessage.connect((_, { msg }) => {
        if (msg.content.question?.isRunning && ++plans === 2) stopping = commands.execute("notebook:interrupt-kernel");
      });
      await commands.execute("tsnb:run-stale");
      await stopping;
    });
    await expect(notebook.cells.locator(".jp-InputPrompt")).toHaveText(["[4]:", "[2]:", "[3]:"]);
    await expect(staleButton(page)).toHaveAccessibleName("Run stale cells (2)");
    await staleButton(page).click();
    await expect(notebook.cells.last().locator(".jp-OutputArea-output")).toHaveText(["2"]);
  });

  test("a restart between two stale cells ends their run, and the rest stay marked", async ({ notebook, page }) => {
    await notebook.setCells("const n = 1", "const m = n", "m");
    await command(page, "notebook:run-all-cells");
    await notebook.editorOf(0).fill("const n = 2");
    await expect(staleIn(page)).toHaveCount(3);
    await page.evaluate(async () => {
      const { commands, shell } = jupyterapp;
      const { sessionContext } = shell.currentWidget;
      let [plans, restarting] = [0, undefined];
      sessionContext.session.kernel.anyMessage.connect((_, { msg }) => {
        if (!msg.content.question?.isRunning || ++plans !== 2) return;
        // Once JupyterLab has registered the request that it is sending.
        restarting = Promise.resolve().then(() => sessionContext.restartKernel());
      });
      await commands.execute("tsnb:run-stale");
      await restarting;
    });
    await expect(page.getByText("TypeScript (tsnb) | Idle")).toBeVisible();
    await expect(notebook.cells.locator(".jp-InputPrompt")).toHaveText(["[4]:", "[2]:", "[3]:"]);
    await expect(staleIn(page).getByRole("note")).toHaveText(["needed", "stale", "stale"]);
    await expect(staleIn(page).last()).toHaveAttribute("title", "Stale: it was stale before the kernel restarted");
    await staleButton(page).click();
    await expect(notebook.cells.last().locator(".jp-OutputArea-output")).toHaveText(["2"]);
    await expect(staleIn(page)).toHaveCount(0);
  });

  test("after a restart, a cell offers to run just the cells that it needs", async ({ notebook, page }) => {
    await notebook.setCells("const rows = [1]", "'apart'", "rows.push(2)", "rows.join()");
    await command(page, "notebook:run-all-cells");
    await page.evaluate(() => jupyterapp.shell.currentWidget.sessionContext.restartKernel());
    await expect(page.getByText("TypeScript (tsnb) | Idle")).toBeVisible();
    await notebook.runInPlace(3);
    await expect(notebook.cells.last()).toContainText("'rows' is declared in a cell above, which has not run");
    await page.getByRole("button", { name: "Run the 2 cells that this one needs" }).click();
    await expect(notebook.cells.last().locator(".jp-OutputArea-output")).toHaveText(["'1,2'"]);
    await expect(notebook.cells.locator(".jp-InputPrompt")).toHaveText(["[2]:", "[2]:", "[3]:", "[4]:"]);
    await expect(staleIn(page)).toHaveCount(0);
  });
}
