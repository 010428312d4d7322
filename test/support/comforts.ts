import { expect } from "@playwright/test";
import { saveFiles } from "./lite.ts";

const WIDE = `{ ${Array.from({ length: 80 }, (_, index) => `option${index}: string`).join(", ")} }`;

/** A function with a long signature, and documentation that would like to be HTML. */
export const DOCUMENTED = `/**
 * Draws *dots*: <img src=x onerror=alert(1)> ![a picture](https://example.org/a.png) [run](javascript:alert(1))
 *
 * - one \`code\`
 * - [two](https://example.org/)
 *
 * \`\`\`js
 * const size = 1
 * \`\`\`
 */
declare function dots(${Array.from({ length: 30 }, (_, index) => `part${index}: number`).join(", ")}, options?: ${WIDE}): void`;

export async function expectBoundedMarkdown(popup) {
  await expect(popup.locator("em")).toHaveText("dots");
  await expect(popup.locator("li")).toHaveText(["one code", "two"]);
  await expect(popup.locator("pre").last().locator("span").first()).toHaveText("const");
  await expect(popup).toContainText("<img src=x onerror=alert(1)> a picture run");
  await expect(popup.locator("img")).toHaveCount(0);
  await expect(popup.locator("a")).toHaveText(["a picture", "two"]);
  expect((await popup.boundingBox()).height).toBeLessThanOrEqual(260);
  const signature = popup.locator(".tsnb-signature");
  await signature.hover();
  await popup.page().mouse.wheel(0, 40);
  await expect.poll(() => signature.evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(0);
}

/** What a TypeScript programmer expects of an editor, in the Lab interface, on either kernel. */
export function declareComfortTests(test) {
  const textOf = (editor) => editor.locator(".cm-line").allTextContents();

  test("there is one list and one tooltip, which is bounded and draws Markdown", async ({ notebook, page }) => {
    await notebook.setCells("const row = { 'Cost Total': 1, city: '' }; row.nope", "", DOCUMENTED);
    await expect(page.locator(".cm-lintRange-error")).toHaveText("nope");
    const options = page.locator(".cm-tooltip-autocomplete .cm-completionLabel");
    await notebook.append(1, "'🙂' + row.");
    await expect(options).toHaveText(["city", "Cost Total"]);
    for (const key of ["Escape", "Tab"]) await page.keyboard.press(key);
    await expect(options).toHaveText(["city", "Cost Total"]);
    await expect(page.locator(".jp-Completer:visible")).toHaveCount(0);
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
    await expect(notebook.editorOf(1)).toHaveText(`'🙂' + row["Cost Total"]`);
    // With no wait for the list.
    await page.keyboard.type(" + Math.flo");
    await page.keyboard.press("Tab");
    await expect(notebook.editorOf(1)).toContainText("Math.floor");

    await notebook.append(2, "\ndots(");
    await expect(page.locator(".tsnb-call mark")).toHaveText("part0: number");
    await page.keyboard.press("Shift+Tab");
    await expectBoundedMarkdown(page.locator(".tsnb-call"));
    for (const key of ["ArrowLeft", "Shift+Tab"]) await page.keyboard.press(key);
    await expect(page.locator(".tsnb-help, .jp-Tooltip")).toHaveText([/^function dots/]);
  });

  test("a chart is completed and warned of", async ({ notebook, page }) => {
    await notebook.setCells("plotly({ data: [{ type: 'barr' }] })", "");
    await expect(page.locator(".cm-lintRange-warning")).toHaveText("'barr'");
    await notebook.append(1, "vegaLite({ mar");
    await expect(page.locator(".cm-completionInfo")).toContainText("A string describing the mark type");
    await page.keyboard.press("Tab");
    await page.keyboard.type(': "');
    await expect(page.locator(".cm-tooltip-autocomplete li").first()).toHaveText("arc");
    await page.keyboard.press("Tab");
    await expect(notebook.editorOf(1)).toHaveText('vegaLite({ mark: "arc"})');
  });

  test("brackets close and the indent is 2, until the user says otherwise", async ({ notebook, page }) => {
    await notebook.setCells("Math.nope", "", "");
    await expect(page.locator(".cm-lintRange-error")).toHaveText("nope");
    await notebook.append(1, "if (1) {\n['a");
    expect(await textOf(notebook.editorOf(1))).toEqual(["if (1) {", "  ['a']", "}"]);

    const choose = (defaultConfig) =>
      page.evaluate(async (defaultConfig) => {
        const plugins = jupyterapp.pluginRegistry._plugins;
        const { service } = [...plugins.values()].find(({ provides }) => provides?.name.endsWith(":ISettingRegistry"));
        await service.set("@jupyterlab/codemirror-extension:plugin", "defaultConfig", defaultConfig);
      }, defaultConfig);
    await choose({ autoClosingBrackets: false, indentUnit: "4" });
    await notebook.append(2, "if (1) {\n['a");
    expect(await textOf(notebook.editorOf(2))).toEqual(["if (1) {", "    ['a"]);
    await choose({});
  });

  test("F12 opens a module at its line, and the file has help, with or without a notebook", async ({
    notebook,
    page,
  }) => {
    await saveFiles(page, "geometry", {
      "unit.ts": "export const unit = { side: 1 };\n",
      "area.ts": 'import { unit } from "./unit.ts";\n\nexport const area = unit.nope;\n',
    });
    await notebook.setCells('import { area } from "./geometry/area.ts"\nMath.nope + area');
    await expect(page.locator(".cm-lintRange-error")).toHaveText("nope");
    await notebook.append(0, "");
    await page.keyboard.press("F12");
    const file = page.locator(".jp-FileEditor:visible .cm-content");
    await expect(file).toBeFocused();
    await expect(page.getByText("Ln 3, Col 14")).toBeVisible();
    await expect(file.locator(".cm-lintRange-error")).toHaveText("nope");

    const sessions = () =>
      page.evaluate(() => [...jupyterapp.serviceManager.sessions.running()].map(({ type }) => type));
    expect(await sessions()).toEqual(["notebook"]);
    await page.evaluate(() => [...jupyterapp.shell.widgets("main")].find((widget) => widget.model?.cells).dispose());
    await file.press("Control+End");
    await page.keyboard.type("String(unit.");
    await expect(page.locator(".cm-tooltip-autocomplete li")).toHaveText(["side: number"]);
    await page.keyboard.press("Tab");
    await expect(file).toContainText("String(unit.side)");
    await page.keyboard.press("F12");
    await expect(file).toHaveText("export const unit = { side: 1 };");
    await page.evaluate(() =>
      [...jupyterapp.shell.widgets("main")].forEach((widget) => widget.context && widget.dispose()),
    );
    await expect.poll(sessions).toEqual(["notebook"]);
  });
}
