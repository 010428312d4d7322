import { join } from "node:path";
import { expect } from "@playwright/test";
import { declareComfortTests } from "../support/comforts.ts";
import { declareInterfaceTests, inSharedLab } from "../support/interface.ts";
import { declareWidgetTests } from "../support/live-widgets.ts";
import { declareRefactoringTests } from "../support/refactoring.ts";
import { temporaryFolder, WORK } from "../support/environment.ts";
import { appStarted } from "../support/lite.ts";
import { THIS_YEAR } from "../support/packages.ts";
import { startMockRegistry } from "../support/registry.ts";
import { startServer, test } from "../support/server.ts";
import { checkRecordInLab } from "../support/versions.ts";
import { declareStaleTests } from "../support/staleness.ts";
import { declareTypingTests } from "../support/typing.ts";
import { declareViewTests } from "../support/views.ts";

// In one worker, which then starts one server.
test.describe.configure({ mode: "default" });

declareInterfaceTests(inSharedLab(test));
declareTypingTests(inSharedLab(test));
declareComfortTests(inSharedLab(test));
declareRefactoringTests(inSharedLab(test));
declareStaleTests(inSharedLab(test));
declareWidgetTests(inSharedLab(test));
declareViewTests(inSharedLab(test));

inSharedLab(test)("the help leaves with the kernel, and another gets none", async ({ notebook, page }) => {
  await notebook.setCells("const n: string = 1");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("n");
  await page.evaluate(async () => {
    const kernel = await jupyterapp.shell.currentWidget.sessionContext.changeKernel({ name: "python3" });
    window.sent = [];
    kernel.anyMessage.connect((_, { msg }) => globalThis.sent.push(msg.header.msg_type));
  });
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);
  await expect(page.getByRole("button", { name: "Run stale cells" })).toHaveCount(0);
  await notebook.editorOf(0).fill("");
  await notebook.append(0, "'a'.upper()");
  await notebook.runInPlace(0);
  await expect(notebook.cells.first()).toContainText("'A'");
  expect(await page.evaluate(() => globalThis.sent.filter((type) => type.startsWith("tsnb")))).toEqual([]);
});

test("a notebook is held to its record of versions, and keeps it", ({ page }) =>
  temporaryFolder(async (folder) => {
    const registry = await startMockRegistry(THIS_YEAR);
    const server = await startServer(folder, {
      npm_config_registry: registry.url,
      npm_config_cache: join(WORK, "npm-mock"),
    });
    try {
      await page.goto(server.url);
      await appStarted(page);
      await checkRecordInLab(page);
    } finally {
      registry.close();
      await server.close();
    }
  }));
