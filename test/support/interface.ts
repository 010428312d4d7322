import { expect } from "@playwright/test";
import { LabNotebook } from "./notebook.ts";

/** Gives each test a new notebook in the one page of the `lab` fixture. */
export function inSharedLab(test) {
  return test.extend({
    page: ({ lab }, use) => use(lab),
    notebook: ({ page }, use) => LabNotebook.lend(page, use),
  });
}

/** What a person does in the Lab interface, on either kernel. */
export function declareInterfaceTests(test) {
  test("a slider redraws a plot, and widgets reach a running cell", async ({ notebook, page }) => {
    const plot = await notebook.run(`import * as Plot from "@observablehq/plot"
      await interact({ n: slider({ min: 2, max: 10 }) }, ({ n }) => Plot.dotY(Array.from({ length: n }, (_, i) => i * i)).plot({ height: 120 }))`);
    await expect(plot.locator("circle")).toHaveCount(2);
    await plot.locator(".noUi-handle").hover();
    await page.mouse.down();
    await page.mouse.move(1200, 0, { steps: 5 });
    await page.mouse.up();
    await expect(plot.locator("circle")).toHaveCount(10);

    await page.evaluate(async () => {
      const { context } = jupyterapp.shell.currentWidget;
      await context.save();
      await jupyterapp.commands.execute("application:close");
      await jupyterapp.commands.execute("docmanager:open", { path: context.path });
    });
    await expect(plot.locator("circle")).toHaveCount(10);
    await plot.locator(".noUi-handle").press("ArrowLeft");
    await expect(plot.locator("circle")).toHaveCount(9);

    const form =
      await notebook.start(`const [name, pick, sure, go] = [text(), select(["a", "b"]), checkbox(), button("Go")]
      for (const widget of [name, pick, sure, go]) display(widget)
      for await (const _ of go) break
      console.log("chose", name.value, pick.value, sure.value)`);
    await form.locator("input[type=text]").fill("Ada");
    await form.locator("select").selectOption("b");
    await form.locator("input[type=checkbox]").check();
    await form.getByRole("button", { name: "Go" }).click();
    await expect(form).toContainText("chose Ada b true");
  });

  test("a breakpoint is set with the mouse, and stepped from", async ({ notebook, page }) => {
    await notebook.setCells(
      "function area(side: number) {\n  const squared = side * side;\n  return squared;\n}\nconst next = ((n) => () => {\n  return n++;\n})(0);",
      "const sides = [3, 4];\narea(sides[0])",
    );
    await notebook.runInPlace(0);
    const panel = await notebook.turnOnDebugger();
    await expect(panel.getByRole("treeitem", { name: /area/ })).toContainText("function area");
    await notebook.toggleBreakpoint(0, 6);
    await expect(panel.getByRole("status")).toContainText(
      "Unverified: In[1], line 6. This function was made before the debugger was turned on. Run In[1] again.",
    );
    await notebook.toggleBreakpoint(0, 2);
    await expect(panel.locator(".jp-DebuggerBreakpoint")).toHaveCount(2);

    await notebook.editorOf(1).click();
    await page.keyboard.press("Control+Enter");
    await expect(panel.locator(".jp-DebuggerCallstackFrame")).toHaveText([/^areaCell \[1\]:2/, /^In\[2\]/]);
    await expect(page.locator(".jp-DebuggerEditor-highlight")).toContainText("const squared");
    await page.keyboard.press("F10");
    await expect(panel.getByRole("treeitem", { name: /squared/ })).toContainText("9");
    await page.evaluate(() => jupyterapp.commands.execute("debugger:evaluate"));
    const debugConsole = page.locator(".jp-DebugConsole");
    await debugConsole.locator(".jp-CodeConsole-promptCell .cm-content").fill("nope");
    await page.keyboard.press("Shift+Enter");
    await expect(debugConsole).toContainText("Uncaught ReferenceError: nope is not defined");
    await page.evaluate(() =>
      [...jupyterapp.shell.widgets("main")].find((each) => each.hasClass("jp-DebugConsole")).close(),
    );
    await panel.getByRole("button", { name: /^Continue/ }).click();
    await expect(notebook.cells.nth(1).locator(".jp-OutputArea-output")).toHaveText("9");
    await expect(panel.getByRole("treeitem", { name: /sides/ })).toContainText("[3, 4]");
    await page.getByRole("button", { name: "Disable Debugger" }).click();
    await page.evaluate(() => jupyterapp.shell.collapseRight());
  });

  test("input boxes are answered, and the stop button keeps the state", async ({ notebook, page }) => {
    const asked = await notebook.start("let spins = 0; console.log((await input('First?')) + prompt('Second?'))");
    for (const [question, answer] of [
      ["First?", "to"],
      ["Second?", "day"],
    ]) {
      await expect(asked).toContainText(question);
      await asked.locator(".jp-Stdin-input").last().fill(answer);
      await page.keyboard.press("Enter");
    }
    await expect(asked).toContainText("today");

    const busy = await notebook.start("console.log('busy'); spins++; while (true) {}");
    await expect(busy).toContainText("busy");
    await page.getByRole("button", { name: "Interrupt the kernel" }).click();
    await expect(busy).toContainText("Interrupted");
    await expect(await notebook.run("spins")).toContainText(/1$/);
  });

  test("clips play in turn, and a saved notebook is silent", async ({ notebook, page }) => {
    await page.evaluate(() => {
      window.heard = [];
      for (const name of ["play", "ended"]) {
        addEventListener(
          name,
          ({ target }) => globalThis.heard.push(`${name} ${target.currentSrc.length > 9000}`),
          true,
        );
      }
    });
    const output =
      await notebook.run(`const tone = (n: number) => Float32Array.from({ length: n }, (_, i) => Math.sin(i / 4) / 9)
      display(audio(tone(4000), { sampleRate: 8000, autoplay: true }))
      await play(audio(tone(2000), { sampleRate: 8000, keep: false }))
      console.log("over")`);
    expect(await page.evaluate(() => globalThis.heard.map((entry) => entry.split(" ")[0]))).toEqual([
      "play",
      "ended",
      "play",
      "ended",
    ]);
    await expect(output).toHaveText(/over\s*$/);
    await expect(output).not.toContainText("Not ");

    const saved = await page.evaluate(async () => {
      const { context } = jupyterapp.shell.currentWidget;
      await context.save();
      const text = context.model.toString();
      globalThis.heard.length = 0;
      await jupyterapp.commands.execute("application:close");
      await jupyterapp.commands.execute("docmanager:open", { path: context.path });
      return text;
    });
    expect(saved.match(/data:audio\/wav/g)).toHaveLength(1);
    await expect(page.getByText("This sound is not kept in the notebook").first()).toBeVisible();
    // JupyterLab draws the cells of a reopened notebook one after another.
    await expect(notebook.cells).toHaveCount(2);
    // Clips take turns, so any of the saved ones that played would come before this one.
    await notebook.run("await play(audio(tone(500), { sampleRate: 8000 }))");
    expect(await page.evaluate(() => globalThis.heard)).toEqual(["play false", "ended false"]);
  });

  test("a %wasm cell makes a button, shows its errors and cleans up", async ({ notebook, page }) => {
    await notebook.run(
      "const step = 21; function twice(n: number) { return n * 2 }\nconst fail = () => {\nthrow new Error('<b>oops</b>') }",
    );
    const output = await notebook.run(`%wasm
      const b = Object.assign(document.createElement("button"), { textContent: "Press" })
      b.onclick = () => { b.textContent = String(twice(step)); fail() }
      signal.onabort = () => { document.body.dataset.cleaned = "yes" }
      root.append(b)`);
    await output.getByRole("button", { name: "Press" }).click();
    await expect(output.getByRole("button", { name: "42" })).toBeVisible();
    await expect(output.getByRole("alert")).toHaveText("Error: <b>oops</b> at In[1]:3 at In[2]:3");

    await notebook.cells.nth(1).locator(".cm-content").click();
    await page.keyboard.press("Shift+Enter");
    await expect(output.getByRole("button", { name: "Press" })).toBeVisible();
    await expect(page.locator("body")).toHaveAttribute("data-cleaned", "yes");
  });

  test("100,000 lines arrive whole and in order", async ({ notebook, page }) => {
    await notebook.run("for (let i = 0; i < 1e5; i++) console.log('line', i, '.'.repeat(20))");
    const outputs = await page.evaluate(() => jupyterapp.shell.currentWidget.model.cells.get(0).outputs.toJSON());
    const lines = outputs
      .flatMap(({ text }) => text)
      .join("")
      .trimEnd()
      .split("\n");
    expect([lines.length, lines.every((line, index) => line.startsWith(`line ${index} `))]).toEqual([1e5, true]);
  });
}
