// `tsnb publish`, and its pages in a browser.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { serve } from "../../scripts/serve.js";
import { notebookOf, pageOf } from "../support/documents.ts";
import { CLI, exec, writeFiles } from "../support/environment.ts";
import { test as base } from "../support/jupyter.ts";
import { COUNTER, watchForGaps } from "../support/live-widgets.ts";

const test = base.extend({
  tsnb: ({ folder }, use) => use((...args) => exec(process.execPath, [CLI, ...args], { cwd: folder })),
  /** Publishes a file with no registry, and serves the folder under a sub-path. */
  async publish({ folder, tsnb, context }, use) {
    const server = await serve(join(folder, "out"), { path: "/some/report/" });
    const requests = [];
    context.on("request", (request) => /^(?:data|blob):/.test(request.url()) || requests.push(request.url()));
    await use(async (...args) => {
      const { code, stdout, stderr } = await tsnb("publish", ...args, "out", "--registry", "none");
      expect(code, stderr).toBe(0);
      return { url: server.url, listing: stdout.slice(stdout.indexOf("Wrote the page")), requests };
    });
    server.close();
    expect(requests.filter((url) => !url.startsWith(server.url))).toEqual([]);
  },
});

const markdown = (source, more) => ({ cell_type: "markdown", source, ...more });
const tagged = (source, ...tags) => ({ source, metadata: { tags } });
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.includes("."))
    .sort();
const SALES = `town,sold\n${Array.from({ length: 60 }, (_, index) => `Town ${index + 1},${index + 1}\n`).join("")}`;

test("a notebook with a package, a CSV file and a slider is read with no scripts, and is live with them", async ({
  folder,
  publish,
  page,
  browser,
}) => {
  writeFiles(folder, {
    "sales.csv": SALES,
    "unused.csv": "a\n1\n",
    "report.ipynb": notebookOf(
      markdown("# Sales"),
      'import { sum } from "d3-array"\nimport sales from "./sales.csv"\nsales',
      "const least = slider({ value: 58, min: 1, max: 60, label: 'Least' }); least",
      "const chosen = sales.filter(({ sold }) => sold >= least.value)\nawait new Promise((done) => setTimeout(done, 100));\n`total ${sum(chosen, ({ sold }) => sold)}`",
      "vegaLite({ data: { values: chosen }, mark: 'bar', encoding: { x: { field: 'sold', type: 'quantitative' }, y: { field: 'town' } } })",
      "`drawn ${Math.random()}`",
    ),
  });
  const { url, listing, requests } = await publish("report.ipynb");
  expect(listing).toMatch(
    /Packages:\n(?: {2}.*\n)* {2}d3-array@\d.*\n(?: {2}.*\n)*Files:\n {2}sales\.csv \(\d+ B\)\n$/,
  );
  expect(filesIn(join(folder, "out/files"))).toEqual(["sales.csv"]);

  const reader = await browser.newPage({ javaScriptEnabled: false });
  await reader.goto(url);
  await expect(reader).toHaveTitle("Sales");
  await expect(reader.getByRole("cell", { name: "Town 1", exact: true })).toBeVisible();
  await expect(reader.getByText("'total 177'")).toBeVisible();
  await expect(reader.locator("svg .mark-rect path")).toHaveCount(3);
  await expect(reader.locator("main")).not.toContainText("Installed");
  const drawn = await reader.getByText(/^'drawn /).textContent();
  await reader.close();

  await page.goto(url);
  const handle = page.getByRole("slider", { name: "Least" });
  await expect(handle).toBeEnabled();
  await expect(page.getByRole("searchbox")).toBeVisible();
  expect(requests.join()).not.toContain("kernel.js");
  const findGaps = await watchForGaps(page.locator("main"), "'total \\d", { mayResize: true });
  await handle.press("ArrowLeft");
  await handle.press("ArrowLeft");
  await expect(page.getByText("'total 290'")).toBeVisible();
  await expect(page.locator("svg .mark-rect path")).toHaveCount(5);
  await page.keyboard.press("ArrowRight");
  await expect(page.getByText("'total 234'")).toBeVisible();
  expect(await findGaps()).toEqual([]);
  await expect(page.getByText(/^'drawn /)).toHaveText(drawn);
  expect(requests.join()).not.toMatch(/esbuild\.wasm|\.npm/);

  await page.getByRole("searchbox").fill("Town 59");
  await expect(page.getByRole("cell", { name: "Town 59" })).toBeVisible();
  await expect(page.getByRole("cell", { name: "Town 1", exact: true })).toBeHidden();

  await page.getByRole("button", { name: "Edit" }).first().click();
  await expect(page.getByRole("textbox").first()).toBeFocused();
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText(".length = 59");
  await expect(page.locator(".tsnb-stale")).toHaveCount(3);
  await page.keyboard.press("Shift+Enter");
  await expect(page.getByText("'total 174'")).toBeVisible();
  await expect(page.locator(".tsnb-stale")).toHaveCount(0);
  await expect(page.getByText(/^'drawn /)).toHaveText(drawn);

  await page.setViewportSize({ width: 360, height: 700 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  }
});

test("interact, a selection, a listener and a widget of one's own wake, with local modules and no code in view", async ({
  folder,
  publish,
  page,
}) => {
  writeFiles(folder, {
    "package.json": "{}",
    "lib/types.ts": "export type Count = number",
    "lib/twice.ts":
      'import type { Count } from "./types.ts"\nimport { sum } from "d3-array"\nexport const twice = (n: Count) => sum([n, n])',
    "pages/a #1.txt": "from a file",
    "pages/a.md": pageOf(
      '// tsnb: hidden\nimport { twice } from "../lib/twice.ts"\nimport { readFile } from "node:fs/promises"\nconst note = await readFile("a #1.txt", "utf8")',
      "await interact({ n: slider({ value: 2 }) }, ({ n }) => `${note}: ${twice(n)}`)",
      "const picked = table([{ fruit: 'fig' }, { fruit: 'pear' }], { select: true }); picked",
      "`picked: ${picked.value.map(({ fruit }) => fruit)}`",
      COUNTER,
      "const line = display('no clicks'); counter.on(({ count }) => line.update(`${count} clicks`));",
      "// tsnb: session=other\nconst word = text({ value: 'a', label: 'Word' }); display(word); word.on((now) => console.log('heard', now));",
    ),
  });
  const { url } = await publish("pages/a.md", "--hide-code");
  expect(filesIn(join(folder, "out/files"))).toEqual(["lib/twice.ts", "lib/types.ts", "pages/a~20~~23~1.txt"]);
  expect(readFileSync(join(folder, "out/index.html"), "utf8")).not.toContain("twice");

  await page.goto(url);
  await page.getByRole("button", { name: "Count 0 of 9" }).click();
  await expect(page.getByText("'1 clicks'")).toBeVisible();
  await page.getByRole("row", { name: "pear" }).getByRole("checkbox").click();
  await expect(page.getByText("'picked: pear'")).toBeVisible();
  await page.getByRole("slider").press("ArrowRight");
  await expect(page.getByText("from a file: 6")).toBeVisible();
  await page.getByRole("textbox", { name: "Word" }).fill("b");
  await expect(page.getByText("heard b")).toBeVisible();
  await expect(page.getByRole("button", { name: /^(?:Edit|Run)$/ })).toHaveCount(0);
});

test("cells that a browser cannot run are named and keep their outputs, and a failure leaves the folder whole", async ({
  folder,
  tsnb,
  publish,
  page,
}) => {
  writeFiles(folder, {
    ".env": "KEY=1",
    "private.txt": "private",
    "log.txt": "a",
    "a.ipynb": notebookOf(
      "const list = [1]; const size = slider({ value: 1 }); size",
      'import { readFileSync } from "node:fs"\nlist.push(readFileSync("private.txt").length); "read"',
      "`list: ${list}`",
      "!echo from a shell",
      'import { readFile } from "node:fs/promises"\n(await readFile(".env")).length',
      "`size ${size.value}`",
      "if (!(globalThis as any).process.pid) throw new Error('no pid'); `late ${size.value}`",
      'import { appendFile, stat } from "node:fs/promises"\nawait stat("private.txt"); await appendFile("log.txt", "b")',
    ),
    "bad.ipynb": notebookOf("throw new Error('no')"),
    "other/mine.txt": "mine",
  });
  const { url, listing } = await publish("a.ipynb");
  expect(listing.split("\n").slice(1, -1)).toEqual([
    "These cells cannot run in a browser, and keep their saved outputs:",
    expect.stringMatching(/^ {2}a\.ipynb:cell 2:1: node:fs is not available in a browser/),
    "  a.ipynb:cell 3:1: it rests on a.ipynb:cell 2:1",
    "  a.ipynb:cell 4:1: it runs a shell command",
    "  a.ipynb:cell 5:1: it reads .env, which is hidden and is not published",
  ]);
  expect(filesIn(join(folder, "out/files"))).toEqual([]);

  const before = readFileSync(join(folder, "out/index.html"), "utf8");
  for (const [args, message] of [
    [["bad.ipynb", "out"], "bad.ipynb:cell 1:1: the cell that starts here failed"],
    [["bad.ipynb", "new"], "failed"],
    [["a.ipynb", "other"], "other exists and is not a folder that tsnb publish wrote"],
    [["a.ipynb"], "OUT is missing"],
    [["other", "out"], "other is a folder"],
  ]) {
    expect(await tsnb("publish", ...args)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  }
  expect(readFileSync(join(folder, "out/index.html"), "utf8")).toBe(before);
  expect(existsSync(join(folder, "new"))).toBe(false);

  await page.goto(url);
  await page.getByRole("slider").press("ArrowRight");
  await expect(page.getByText("'size 2'")).toBeVisible();
  await expect(page.getByText("'list: 1,7'")).toBeVisible();
  await expect(page.getByText("This cell cannot run in a browser")).toHaveCount(4);
  await expect(page.getByText("'late 1'")).toBeVisible();
  await expect(
    page.getByText("did not run in your browser, so its output is the saved one. Error: no pid"),
  ).toBeVisible();
});

test("a saved page honours tags, and has its title, attachments, raw cells and progress lines", async ({
  folder,
  tsnb,
  page,
}) => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="9">\n<text>"é"</text></svg>';
  writeFiles(folder, {
    "a.ipynb": notebookOf(
      markdown("```sh\n# install it\n```"),
      markdown("Fish & *chips*\n===\n![one](attachment:a%20b.svg) ![two](attachment:c.svg)", {
        attachments: {
          "a b.svg": { "image/svg+xml": svg.split(/(?<=\n)/) },
          "c.svg": { "image/svg+xml": Buffer.from(svg).toString("base64") },
        },
      }),
      { cell_type: "raw", source: "<b>raw text</b>" },
      { cell_type: "raw", source: "<b>raw markup</b>", metadata: { format: "text/html" } },
      markdown("gone prose", { metadata: { tags: ["remove-cell"] } }),
      tagged("const word = 'gone cell'; word", "remove-cell"),
      tagged("word.length /* gone input */", "remove-input"),
      tagged("'gone' + ' output'", "remove_output"),
      String.raw`for (const part of ["10% done\r", "100%\r\n", "a\rb"]) process.stdout.write(part)`,
    ),
  });
  const args = ["run", "a.ipynb", "--output"];
  expect((await tsnb(...args, "a.html")).code).toBe(0);
  await page.setContent(readFileSync(join(folder, "a.html"), "utf8"));
  await expect(page).toHaveTitle("Fish & chips");
  for (const name of ["one", "two"]) await expect(page.getByAltText(name)).toHaveJSProperty("naturalWidth", 30);
  await expect(page.locator("main")).toContainText("<b>raw text</b>");
  await expect(page.locator("b")).toHaveText(["raw markup"]);
  await expect(page.locator(".outputs > *")).toHaveText(["9", "100%done\nb"]);
  await expect(page.locator("main")).not.toContainText(/gone (?:prose|cell|input|output)/);
  await expect(page.locator(".code")).toHaveCount(2);

  expect((await tsnb(...args, "b.html", "--hide-code")).code).toBe(0);
  await page.setContent(readFileSync(join(folder, "b.html"), "utf8"));
  await expect(page.locator(".code")).toHaveCount(0);
  await expect(page.locator(".outputs > *")).toHaveCount(2);
  expect((await tsnb(...args, "b.ipynb", "--hide-code")).stderr).toContain("needs an --output that ends in .html");
});
