import { expect } from "@playwright/test";
import { declareInterfaceTests, inSharedLab } from "../support/interface.ts";
import { test as base } from "../support/lite.ts";
import { LabNotebook } from "../support/notebook.ts";
import { declareTypingTests } from "../support/typing.ts";
import { declareViewTests } from "../support/views.ts";

const test = inSharedLab(base);
const alone = base.extend({ notebook: async ({ page, site }, use) => use(await LabNotebook.inSite(page, site)) });

declareInterfaceTests(test);
declareTypingTests(test);
declareViewTests(test);

test("Plotly and Vega-Lite charts draw", async ({ notebook }) => {
  await expect(
    (await notebook.run("plotly({ data: [{ y: [1, 3], type: 'bar' }] })")).locator(".bars .point"),
  ).toHaveCount(2);
  const spec = "{ mark: 'bar', data: { values: [{ n: 1 }] }, encoding: { x: { field: 'n' } } }";
  await expect(
    (await notebook.run(`vegaLite(${spec})`)).locator(".vega-embed canvas, .vega-embed svg.marks"),
  ).toBeVisible();
});

alone.describe("with no service worker", () => {
  alone.use({ serviceWorkers: "block" });

  alone("variables show, and the panel says why breakpoints do not work", async ({ notebook }) => {
    await notebook.run("const answer = 42");
    const panel = await notebook.turnOnDebugger();
    await expect(panel.getByRole("treeitem", { name: /answer/ })).toContainText("42");
    await expect(panel.getByRole("status")).toContainText("service worker is not running");
    await expect(await notebook.run("debugger; answer + 1")).toContainText("43");
  });

  alone("stop and prompt() still work, and so does input after another kernel's", async ({ notebook, page }) => {
    const asked = await notebook.start("prompt('Hello?').toUpperCase()");
    await asked.locator(".jp-Stdin-input").fill("größe 🙂 ".repeat(4));
    await page.keyboard.press("Enter");
    await expect(asked).toContainText("GRÖSSE 🙂 ".repeat(4));
    const busy = await notebook.start("console.log('busy'); while (true) {}");
    await expect(busy).toContainText("busy");
    await page.getByRole("button", { name: "Interrupt the kernel" }).click();
    await expect(busy).toContainText("Interrupted");

    // As when another kernel has asked for input, after which JupyterLite sends all answers that way.
    await page.evaluate(
      () => void jupyterapp.serviceManager.kernels._kernelAPIClient.handleStdin({ parent_header: {} }),
    );
    const output = await notebook.start("(await input('Word?')).length");
    await output.locator(".jp-Stdin-input").fill("four");
    await page.keyboard.press("Enter");
    await expect(output).toContainText(/4$/);
  });
});

test("Plot's tips work in the way that its note says", async ({ notebook }) => {
  const output = await notebook.run(`%page
    import * as Plot from "@observablehq/plot"
    const chart = Plot.dot([{ x: 1, name: "Pear" }], { x: "x", channels: { name: "name" }, tip: true }).plot()
    root.append(chart)`);
  await output.locator("circle").hover({ force: true });
  await expect(output.locator("[aria-label=tip]")).toContainText("Pear");
});
