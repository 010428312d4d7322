import { expect } from "@playwright/test";
import { command, staleIn, whileFollowing } from "./staleness.ts";

const COUNTER_MODULE = `export default { render({ model, el }) {
  const button = el.appendChild(document.createElement("button"));
  el.insertAdjacentHTML("beforeend", "<select><option>tea<option>milk</select><textarea></textarea>");
  const show = () => (button.textContent = "Count " + model.get("count") + " of " + model.get("bytes").getUint8(0));
  button.onclick = () => { model.set("count", model.get("count") + 1); model.save_changes(); model.send("clicked") };
  model.on("change:count", show);
  model.on("msg:custom", (text) => (button.title = text));
  show();
} }`;

export const COUNTER = `const counter = anywidget({ esm: \`${COUNTER_MODULE}\`, state: { count: 0, bytes: new Uint8Array([9]) } })
counter.onMessage((text) => counter.send(text + " back"))
counter`;

/** Notes each frame in which a cell shows nothing that matches or has another height, until its result is called. */
export async function watchForGaps(cell, pattern, { mayResize = false } = {}) {
  const watch = await cell.evaluateHandle(
    (node, [pattern, mayResize]) => {
      const state = { gaps: [], isOver: false };
      const { requestAnimationFrame } = window;
      const height = node.offsetHeight;
      const look = () => {
        if (!new RegExp(pattern).test((node.shadowRoot?.firstElementChild ?? node).innerText)) state.gaps.push("blank");
        if (!mayResize && node.offsetHeight !== height) state.gaps.push(`${node.offsetHeight}px, not ${height}px`);
        if (!state.isOver) requestAnimationFrame(look);
      };
      look();
      return state;
    },
    [pattern, mayResize],
  );
  return () => watch.evaluate((state) => ((state.isOver = true), state.gaps));
}

/** JupyterLab 4.7 draws one text in each frame, so on a busy page an output stays blank for some frames. */
function drawLate() {
  const { requestAnimationFrame } = window;
  window.requestAnimationFrame = (draw) => requestAnimationFrame(() => requestAnimationFrame(draw));
  return () => void (window.requestAnimationFrame = requestAnimationFrame);
}

export const SLOW_READER = "const n = people.value; await new Promise((done) => setTimeout(done, 150)); 'for' + n";

/** Widgets as inputs, of one's own, and saved, in the Lab interface on either kernel. */
export function declareWidgetTests(test) {
  test("cells follow widgets with no gap, and a saved notebook shows the last drawings", async ({ notebook, page }) => {
    await notebook.setCells(
      "const people = slider({ value: 2, label: 'People' }); people",
      SLOW_READER,
      "await interact([people], (n) => html`<i>twice is ${n * 2}</i>`)",
      COUNTER,
      "'clicks: ' + counter.value.count",
    );
    await command(page, "notebook:run-all-cells");
    const outputOf = (index) => notebook.cells.nth(index).locator(".jp-Cell-outputWrapper");
    const handle = outputOf(0).getByRole("slider");
    await handle.press("ArrowRight");
    await expect(staleIn(page)).toHaveAttribute("title", "Stale: people.value has changed");

    await whileFollowing(page, async () => {
      const findGaps = await watchForGaps(notebook.cells.nth(1), "'for\\d");
      const drawOnTime = await page.evaluateHandle(drawLate);
      for (let time = 0; time < 4; time++) await handle.press("ArrowRight", { delay: 50 });
      await expect(outputOf(1)).toHaveText(/^\[\d+\]:'for7'$/);
      expect(await findGaps()).toEqual([]);
      await drawOnTime.evaluate((undo) => undo());
      await expect(handle).toBeFocused();

      await outputOf(3).getByRole("button", { name: "Count 0 of 9" }).click();
      await expect(outputOf(4)).toContainText("clicks: 1");
      await expect(outputOf(3).getByRole("button", { name: "Count 1 of 9" })).toHaveAttribute("title", "clicked back");
    });
    await expect(staleIn(page)).toHaveCount(0);
    await notebook.editorOf(4).fill("counter.set({ count: 5 })");
    await notebook.runInPlace(4);
    await expect(outputOf(3)).toContainText("Count 5 of 9");

    await outputOf(3).locator("select").selectOption("milk");
    await outputOf(3).locator("textarea").fill("a <note>");

    await page.evaluate(async () => {
      const { context, sessionContext } = jupyterapp.shell.currentWidget;
      await context.save();
      await sessionContext.shutdown();
      await jupyterapp.commands.execute("application:close");
      await jupyterapp.commands.execute("docmanager:open", { path: context.path });
    });
    await expect(outputOf(0).getByRole("slider")).toHaveValue("7");
    await expect(outputOf(2)).toContainText("twice is 14");
    await expect(outputOf(3)).toContainText("Count 5 of 9");
    await expect(outputOf(3).locator("select")).toHaveValue("milk");
    await expect(outputOf(3).locator("textarea")).toHaveValue("a <note>");
    await expect(page.getByText("TypeScript (tsnb) | Idle")).toBeVisible();
    await expect(page.getByText(/model not found|Loading widget/)).toHaveCount(0);
  });
}
