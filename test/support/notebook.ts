import { expect } from "@playwright/test";
import { openLab } from "./lite.ts";

function closeNotebooks(page) {
  return page.evaluate(async () => {
    for (const widget of [...jupyterapp.shell.widgets("main")]) if (widget.context) widget.dispose();
    await jupyterapp.serviceManager.sessions.shutdownAll();
  });
}

/** A new notebook in the Lab interface, used as a person would. */
export class LabNotebook {
  static async inSite(page, site) {
    await openLab(page, site);
    return LabNotebook.create(page);
  }

  static async runAll(page, path) {
    await page.evaluate(async (path) => {
      const { sessionContext } = await jupyterapp.commands.execute("docmanager:open", { path });
      await sessionContext.ready;
    }, path);
    await expect(page.getByText("TypeScript (tsnb) | Idle")).toBeVisible();
    await page.getByRole("menuitem", { name: "Run", exact: true }).click();
    await page.getByRole("menuitem", { name: "Run All Cells", exact: true }).click();
    const cells = () =>
      page.evaluate(() => jupyterapp.shell.currentWidget.model.toJSON().cells.filter((cell) => cell.outputs));
    await expect
      .poll(
        async () =>
          (await cells()).every((cell) => cell.execution_count) || JSON.stringify(await cells()).includes('"ename"'),
        { timeout: 90_000 },
      )
      .toBe(true);
    return cells().finally(() => closeNotebooks(page));
  }

  static async create(page) {
    await page.locator(".jp-LauncherCard[data-category=Notebook]:visible", { hasText: "TypeScript (tsnb)" }).click();
    await expect(page.getByText("TypeScript (tsnb) | Idle")).toBeVisible();
    return Object.assign(new LabNotebook(), { page, cells: page.locator(".jp-Notebook .jp-CodeCell") });
  }

  /** A fixture's body, for tests that share a page: starting Lab takes longer than most of them. */
  static async lend(page, use) {
    await page.evaluate(() => void jupyterapp.commands.execute("launcher:create"));
    await use(await LabNotebook.create(page));
    await closeNotebooks(page);
  }

  get editor() {
    return this.cells.last().locator(".cm-content").first();
  }

  /** Fills the notebook with cells that have not run. */
  async setCells(...sources) {
    await this.page.evaluate((sources) => {
      const { sharedModel } = jupyterapp.shell.currentWidget.model;
      sharedModel.insertCells(
        0,
        sources.map((source) => ({ cell_type: "code", source, metadata: { trusted: true } })),
      );
      sharedModel.deleteCell(sources.length);
    }, sources);
    await expect(this.cells).toHaveCount(sources.length);
  }

  editorOf(index) {
    return this.cells.nth(index).locator(".cm-content").first();
  }

  /** Types key by key at the end of a cell. */
  async append(index, keys) {
    await this.editorOf(index).click();
    await this.page.keyboard.press("Control+End");
    await this.page.keyboard.type(keys);
  }

  /** Runs a cell where it is, and waits for its end. */
  async runInPlace(index) {
    const prompt = this.cells.nth(index).locator(".jp-InputPrompt");
    const before = await prompt.textContent();
    await this.editorOf(index).click();
    await this.page.keyboard.press("Control+Enter");
    await expect
      .poll(async () => /\d/.test(await prompt.textContent()) && (await prompt.textContent()) !== before)
      .toBe(true);
  }

  /** Gives the debugger's panel. */
  async turnOnDebugger() {
    await this.page.getByRole("button", { name: "Enable Debugger" }).click();
    await expect(this.page.getByRole("button", { name: "Disable Debugger" })).toBeVisible();
    return this.page.getByRole("region", { name: "Debugger section" });
  }

  async toggleBreakpoint(index, line) {
    const cell = this.cells.nth(index);
    const gutter = await cell.locator(".cm-gutter.cm-breakpoint-gutter").boundingBox();
    const row = await cell
      .locator(".cm-line")
      .nth(line - 1)
      .boundingBox();
    await this.page.mouse.click(gutter.x + gutter.width / 2, row.y + row.height / 2);
  }

  async type(code) {
    await this.editor.click();
    await this.editor.fill(code);
  }

  /** Runs code in the last cell, and gives that cell's output area without waiting. */
  async start(code) {
    const index = (await this.cells.count()) - 1;
    await this.type(code);
    await this.page.keyboard.press("Shift+Enter");
    await expect(this.cells).toHaveCount(index + 2);
    return this.cells.nth(index).locator(".jp-Cell-outputArea");
  }

  async run(code) {
    const output = await this.start(code);
    await expect(this.cells.nth(-2).locator(".jp-InputPrompt")).toHaveText(/\[\d+\]/);
    return output;
  }
}
