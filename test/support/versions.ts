import { expect } from "@playwright/test";
import { RECORDED_NOTEBOOK, recordOf } from "./packages.ts";

/** In a Lab whose kernels have the registry of `THIS_YEAR`. */
export async function checkRecordInLab(page) {
  const notebook = page.locator(".jp-Notebook:visible");
  const stored = (path) =>
    page.evaluate(async (path) => {
      await jupyterapp.shell.currentWidget.context.save();
      return (await jupyterapp.serviceManager.contents.get(path, { content: true })).content.metadata.tsnb;
    }, path);
  // With no wait for the kernel, so that the first request must bring the record.
  const openAndRun = (path, content) =>
    page.evaluate(
      async ([path, content]) => {
        await jupyterapp.serviceManager.contents.save(path, { type: "notebook", format: "json", content });
        const panel = await jupyterapp.commands.execute("docmanager:open", { path });
        await panel.context.ready;
        await panel.sessionContext.ready;
        await jupyterapp.commands.execute("notebook:run-all-cells");
      },
      [path, content],
    );

  const old = JSON.parse(RECORDED_NOTEBOOK);
  await openAndRun("new.ipynb", { ...old, metadata: { kernelspec: old.metadata.kernelspec } });
  await expect(notebook).toContainText("outer 1.1.0, inner 1.1.0");
  expect(await stored("new.ipynb")).toEqual(recordOf("1.1.0"));

  await openAndRun("old.ipynb", old);
  await expect(notebook).toContainText("outer 1.0.0, inner 1.0.0");
  expect(await stored("old.ipynb")).toEqual(recordOf("1.0.0"));

  await page.evaluate(() =>
    jupyterapp.shell.currentWidget.model.sharedModel.insertCell(1, { cell_type: "code", source: "%update" }),
  );
  await page.evaluate(() => jupyterapp.commands.execute("notebook:run-all-cells"));
  await expect(notebook).toContainText("outer 1.0.0 → 1.1.0");
  // The file still has the old record.
  await page.evaluate(async () => {
    await jupyterapp.shell.currentWidget.sessionContext.restartKernel();
    await jupyterapp.commands.execute("notebook:run-all-cells");
  });
  await expect(notebook).toContainText("outer 1.1.0, inner 1.1.0");
  expect(await stored("old.ipynb")).toEqual(recordOf("1.1.0"));
}
