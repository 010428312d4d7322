import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { cell, output, press, test } from "../support/embed.ts";
import { ROOT } from "../support/environment.ts";

test("little loads until a cell is near, and the compiler only on first use", async ({ page, open }) => {
  const loaded = [];
  await page.clock.install();
  page
    .context()
    .on(
      "request",
      (request) => request.url().includes("/tsnb/") && loaded.push(request.url().replace(/.*\/tsnb\//, "")),
    );
  const cells = await open(`<div style="height:3000px"></div>${cell("6 * 7")}`);
  await page.waitForLoadState("networkidle");
  expect(
    loaded.reduce((sum, name) => sum + gzipSync(readFileSync(join(ROOT, "dist/web", name))).length, 0),
  ).toBeLessThan(15_000);

  await cells.scrollIntoViewIfNeeded();
  await expect(cells.getByRole("textbox")).toHaveText("6 * 7");
  // Whatever the editor has put off happens now, and what that asks for is asked for before this.
  await page.clock.runFor(10_000);
  await page.evaluate(() => fetch("last").then(() => {}));
  expect(loaded).not.toContain("kernel.js");
  await press(cells, "Run");
  await expect(output(cells)).toHaveText("42");
  expect(loaded).not.toContain("esbuild.wasm");
});

test("a cell is done only once its result is drawn, and the next does not wait for that", async ({ page, open }) => {
  const asked = new Promise((resolve) => page.route("**/draw-bundle-*.js", resolve));
  const cells = await open(cell("6 * 7") + cell("console.log('next')"));
  await press(cells.last(), "Run");
  await expect(output(cells.last())).toHaveText("next");
  await expect(cells.getByRole("status")).toHaveText(["Drawing…", "Done"]);
  await (await asked).continue();
  await expect(cells.getByRole("status")).toHaveText(["Done", "Done"]);
  expect(await output(cells.first()).textContent()).toBe("42");
});

test("sessions, earlier cells and attributes", async ({ open }) => {
  const cells = await open(
    [
      cell("let runs = 0", "hidden"),
      cell("\n    const base = ++runs\n      * 10\n  ", "readonly"),
      cell("base + runs"),
      cell("typeof globalThis.setTimeout", 'session="other" autorun'),
      cell("base", 'session="other"'),
      cell("'never'", 'session="other"'),
    ].join(""),
  );
  await expect(output(cells.nth(3))).toHaveText("'function'");
  await expect(cells.first()).toBeHidden();
  await expect(cells.nth(1).getByRole("textbox")).toHaveAttribute("aria-readonly", "true");
  for (let turn = 0; turn < 2; turn++) await press(cells.nth(2), "Run");
  await expect(output(cells.nth(2))).toHaveText("11");

  await press(cells.nth(5), "Run");
  await expect(output(cells.nth(4))).toContainText("TS2304");
  await expect(cells.nth(5).getByRole("status")).toHaveText("Not run: an earlier cell failed");
});

test("blocks are upgraded as other generators write them, and as they are added", async ({ page, open }) => {
  const skipped = '<pre class="tsnb-skip"><code class="language-ts">0</code></pre>';
  const cells = await open(
    `<div class="language-ts"><pre><code>const a = 1 // one<br>const b = 2</code></pre></div>${skipped}`,
    { attributes: "data-upgrade" },
  );
  await expect(cells).toHaveCount(1);
  await page.evaluate(() =>
    document.body.insertAdjacentHTML("beforeend", '<pre class="language-ts" autorun><code>a + b</code></pre>'),
  );
  await expect(output(cells.nth(1))).toHaveText("3");
});

test("run, input, stop and reset, by keyboard alone", async ({ page, open }) => {
  const cells = await open(cell("const word = await input('Word?'); console.log(word); for (;;);"));
  await expect(cells.getByRole("textbox")).toBeVisible();
  await page.keyboard.press("Tab");
  await page.keyboard.type("/**/");
  await page.keyboard.press("Shift+Enter");
  await expect(cells.getByLabel("Word?")).toBeFocused();
  await page.keyboard.type("pear\n");
  await expect(cells.locator(".stdout")).toHaveText("pear");
  for (const key of ["Shift+Tab", "Shift+Tab", "Enter"]) await page.keyboard.press(key);
  await expect(cells.getByRole("status")).toHaveText("Stopped");
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  await expect(cells.getByRole("textbox")).toHaveText(/^const word/);
  await expect(output(cells)).toBeHidden();
});

test("every kind of output, under the documented policy", async ({ page, open, script }) => {
  const [, documented] = /Content-Security-Policy: ([^`]+)/.exec(readFileSync(join(ROOT, "docs/embedding.md"), "utf8"));
  const policy = `default-src 'none'; ${documented.replaceAll("https://cdn.example", new URL(script).origin).replaceAll("\n", " ")}`;
  // The clip comes first, since `play` gives up on a page that is busy drawing charts for five seconds.
  const code = `await play(audio(new Float32Array(999), { keep: false }))
    const n = slider({ label: "n" }), go = button("Go"), step = 21
    await interact([n], (n) => html\`<i>is \${n}</i>\`)
    display(go); go.on("click", () => console.log("clicked"))
    for (const value of [md("**bold**"), latex("$x^2$"), json({ a: 1 }), table([{ k: "v" }]), svg("<svg width='9' height='9'/>"),
      new ImageData(7, 7), download("a.txt", "a"), plotly({ data: [{ y: [1, 2], type: "bar" }] }),
      vegaLite({ mark: "point", data: { values: [{ n: 1 }] } })]) display(value)
    await (await fetch("data.txt")).text()`;
  const inPage =
    "%wasm\nconst b = root.appendChild(document.createElement('button')); b.append('Page'); b.onclick = () => b.append(String(step))";
  const head = `<meta http-equiv="Content-Security-Policy" content="${policy}">`;
  const violations = [];
  page.on("console", (message) => message.text().includes("Content Security") && violations.push(message.text()));
  const cells = await open(cell(code) + cell(inPage), { head, files: { "/docs/data.txt": "beside the page" } });
  await press(cells.last(), "Run");
  await press(cells.last(), "Page");
  await expect(output(cells.last())).toHaveText(/^Page21/);

  const shown = output(cells.first());
  await shown.getByRole("slider").fill("7");
  await press(shown, "Go");
  for (const text of ["is 7", "clicked", "beside the page", '"a": 1']) await expect(shown).toContainText(text);
  for (const selector of ["strong", "math", "td", "a[download][href]", "audio", ".bars", "svg.marks"]) {
    await expect(shown.locator(selector).first()).toBeAttached();
  }
  expect(await shown.locator("img").evaluateAll((all) => all.map((image) => image.naturalWidth))).toEqual([9, 7]);
  await expect(shown.locator(".stderr")).toHaveCount(0);
  expect(violations).toEqual([]);
});

for (const [policy, need] of [
  ["worker-src 'none'", "worker-src blob:"],
  ["script-src * blob:", "script-src 'unsafe-eval'"],
  ["connect-src 'self'", "connect-src blob:; connect-src http://localhost"],
]) {
  test(`a policy of ${policy} is named as the cause`, async ({ open }) => {
    const cells = await open(cell("1", "autorun"), {
      head: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    });
    await expect(output(cells)).toContainText(`Content-Security-Policy blocks tsnb. It must allow: ${need}`);
  });
}

test("HTML is sanitised unless the author opts out", async ({ page, open }) => {
  const attack = (name) => `display(javascript("ran.push('${name} js')"))
    html("<img src=x: onerror=\\"ran.push('${name} img')\\"><script>ran.push('${name} script')</script><style>button{display:none}</style>shown")`;
  await page.addInitScript(() => (window.ran = []));
  const cells = await open(cell(attack("safe"), "autorun") + cell(attack("unsafe"), "autorun unsafe-html"));
  await expect
    .poll(() => page.evaluate(() => globalThis.ran.sort()))
    .toEqual(["unsafe img", "unsafe js", "unsafe script"]);
  await expect(output(cells.first())).toContainText("shown");
  await expect(cells.first().getByRole("button", { name: "Run" })).toBeVisible();
});

test("styles stay apart, at phone width and in dark mode", async ({ page, open }) => {
  await page.setViewportSize({ width: 340, height: 600 });
  const hostile = "<style>* { letter-spacing: 9px !important; color: lime } button { display: none }</style>";
  const cells = await open(
    `<div style="display:flex"><main style="flex:1">${cell(`'${"long ".repeat(60)}'`, "autorun")}</main></div><p class="frame red">text</p>`,
    { head: hostile },
  );
  await expect(output(cells)).toContainText("long long");
  await expect(cells.getByRole("button", { name: "Run" })).toHaveCSS("letter-spacing", "normal");
  await expect(page.locator("p")).toHaveCSS("color", "rgb(0, 255, 0)");
  expect(await page.evaluate(() => [document.documentElement.scrollWidth, document.styleSheets.length])).toEqual([
    340, 1,
  ]);

  const paper = cells.getByRole("group");
  await expect(paper).toHaveCSS("background-color", "rgb(255, 255, 255)");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(paper).toHaveCSS("background-color", "rgb(15, 20, 25)");
  await page.evaluate(() => (document.body.style.background = "ivory"));
  await expect(paper).toHaveCSS("background-color", "rgb(255, 255, 255)");
});

test("the code reads as code until the editor has loaded", async ({ page, open }) => {
  const asked = new Promise((resolve) => page.route("**/cell-view-*.js", resolve));
  const cells = await open(cell("1 < 2"));
  const held = await asked;
  await expect(page.locator("pre")).toBeVisible();
  await held.continue();
  await expect(cells.getByRole("textbox")).toHaveText("1 < 2");
  await expect(page.locator("pre")).toBeHidden();
});

test("a cell that a single-page site brings back runs in a new kernel, after the earlier ones", async ({
  open,
  page,
}) => {
  const cells = await open(`<main>${cell("let visits = 0")}${cell("++visits")}</main>`);
  for (let visit = 0; visit < 3; visit++) {
    await press(cells.last(), "Run");
    await expect(cells.last().getByRole("status")).toHaveText("Done");
    await expect(output(cells.last())).toHaveText("1");
    const main = await page.evaluateHandle(() => document.body.removeChild(document.querySelector("main")));
    await main.evaluate((main) => document.body.append(main));
    await expect(cells.last().getByRole("status")).toHaveText("Not run since the reset");
  }
});

test("a data file beside the page is imported with its types", async ({ open }) => {
  const code = 'import rows from "./a b.csv"; rows.map(({ kg }) => ({ grams: kg * 1000 }))';
  const cells = await open(cell(code) + cell("rows[0].gk"), { files: { "/docs/a%20b.csv": "kg\n1.5\n" } });
  await press(cells.last(), "Run");
  await expect(cells.first().getByRole("cell", { name: "1500" })).toBeVisible();
  await expect(cells.last().getByRole("log")).toContainText("TS2339");
});

test("a carriage return writes over its line", async ({ open }) => {
  const cells = await open(String.raw`<tsnb-cell>console.log("first\r\n10% done\r100%")</tsnb-cell>`);
  await cells.getByRole("button", { name: "Run", exact: true }).click();
  await expect(cells.getByRole("log")).toHaveText("first\n100%done");
});
