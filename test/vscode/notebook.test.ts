import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { notebookOf } from "../support/documents.ts";
import { succeed, WORK } from "../support/environment.ts";
import { RECORDED_NOTEBOOK, recordOf, THIS_YEAR } from "../support/packages.ts";
import { descendantsOf, isAlive } from "../support/processes.ts";
import { startMockRegistry } from "../support/registry.ts";
import { test } from "./code-server.ts";

const KERNEL = "TypeScript (tsnb)";

/** The processes under the server whose command line has this in it. */
function processesOf({ pid }, text) {
  const commandOf = (each) => (existsSync(`/proc/${each}`) ? readFileSync(`/proc/${each}/cmdline`, "utf8") : "");
  return descendantsOf(pid).filter((each) => commandOf(each).includes(text));
}

async function pickKernel(code) {
  const picker = code.notebook.locator(".kernel-label");
  await picker.click();
  await code.choose(KERNEL);
  await expect(picker).toHaveText(KERNEL);
}

test("a notebook is checked, run, stopped, edited and saved", async ({ open, page }) => {
  const cells = [
    "%env MODE fast\nconst width = 2;",
    "const area = width * 3;\nconsole.log(`area ${area}`);",
    'const size = slider({ min: 1, max: 9, value: 2, label: "Size" });\nawait interact({ size }, ({ size }) => "*".repeat(size));',
    "`twice ${size.value * 2}`",
    'console.log("spinning");\nwhile (true) {}',
    "area.toUpperCase()",
  ];
  const files = { "a.ipynb": notebookOf(...cells), "plain.ts": 'export const n: number = "one";' };
  const code = await open(files);
  await pickKernel(code);

  await test.step("one true error, and none that is false", async () => {
    // The built-in help has plainly started once it has found this one.
    await code.openFile("plain.ts");
    await page.keyboard.press("Control+Shift+M");
    await expect(code.problems.filter({ hasText: "Type 'string' is not assignable" })).toHaveCount(1, {
      timeout: 90_000,
    });
    await code.openFile("a.ipynb");
    await expect(code.problems).toHaveText([/'toUpperCase' does not exist on type 'number'.*tsnb/, /not assignable/]);
    await expect(page.locator(".tab.dirty")).toHaveCount(0);
    expect(code.read("a.ipynb")).toBe(files["a.ipynb"]);
    await code.shoot("problems");
    await page.keyboard.press("Control+J");
  });

  await test.step("Run All, and Stop in a loop", async () => {
    await code.toolbar("Run All").click();
    await expect(code.outputs.getByText("area 6")).toBeVisible();
    await expect(code.outputs.getByText("spinning")).toBeVisible();
    await code.toolbar("Interrupt").click();
    await expect(code.outputs.getByText("The cell was stopped")).toBeVisible();
    await code.replace(4, "area + 100");
    await code.run(4);
    await expect(code.outputs.getByText("106")).toBeVisible();
    await expect(code.marks).toHaveCount(0);
  });

  await test.step("an edit marks what rests on it, and the button runs that", async () => {
    await code.replace(0, "%env MODE fast\nconst width = 5;");
    await expect(code.marks).toHaveCount(3);
    await code.shoot("stale");
    await code.toolbar("Run Stale Cells").click();
    await expect(code.outputs.getByText("area 15")).toBeVisible();
    await expect(code.outputs.getByText("115")).toBeVisible();
    await expect(code.marks).toHaveCount(0);
  });

  await test.step("a slider redraws, and makes its reader stale", async () => {
    await code.outputs.getByRole("slider", { name: "Size" }).press("ArrowRight");
    await expect(code.outputs.getByText("***")).toBeVisible();
    await expect(code.marks).toHaveCount(1);
    await code.toolbar("Run Stale Cells").click();
    await expect(code.outputs.getByText("twice 6")).toBeVisible();
  });

  await test.step("the variables open", async () => {
    await page.getByRole("button", { name: "Notebook Variables Section" }).click();
    await expect(page.getByRole("treeitem", { name: "area: 15" })).toBeVisible();
    await code.shoot("run");
  });

  await test.step("the file is what Jupyter expects", async () => {
    const saved = await code.save("a.ipynb");
    expect(saved.cells.map((cell) => cell.execution_count)).toEqual([7, 8, 3, 10, 9, null]);
    expect(saved.cells[1].outputs).toEqual([{ output_type: "stream", name: "stdout", text: ["area 15\n"] }]);
    expect(saved.cells[4].outputs).toEqual([
      { output_type: "execute_result", execution_count: 9, data: { "text/plain": ["115"] }, metadata: {} },
    ]);
    expect(saved.cells[2].outputs.at(-1).data["text/plain"].join("")).toContain("***");
    const validate = "import nbformat, sys; nbformat.validate(nbformat.read(sys.argv[1], 4))";
    await succeed("python", ["-c", validate, join(code.folder, "a.ipynb")]);
  });

  await test.step("the kernel ends with its notebook", async () => {
    const [kernel] = processesOf(code, "vscode-kernel.js");
    const family = [kernel, ...descendantsOf(kernel)];
    expect(family.length).toBeGreaterThan(1);
    await code.command("View: Close All Editors");
    await expect.poll(() => family.filter(isAlive)).toEqual([]);
  });
});

test("the editor's help comes from the kernel, before one is picked", async ({ open, page }) => {
  const first =
    '/** Where we go. */\nconst trip = { town: "Oslo", "Cost Total": 3 };\nconst book = (nights: number, town: string) => nights;';
  const deno = JSON.parse(notebookOf("const broken = ;"));
  deno.metadata.kernelspec.name = "deno";
  const code = await open({
    "a.ipynb": notebookOf(first, "trip", "trip.towns", 'import { six } from "./lib.ts";\nsix'),
    "other.ipynb": JSON.stringify(deno),
    "lib.ts": "\nexport const six = 6;",
  });
  const suggestions = page.locator(".suggest-widget.visible .monaco-list-row");

  await test.step("another kernel's notebook keeps the built-in help", async () => {
    await code.openFile("other.ipynb");
    await page.keyboard.press("Control+Shift+M");
    await expect(code.problems).toHaveText([/'towns'/, /Expression expected.*ts/], { timeout: 90_000 });
    await code.openFile("a.ipynb");
  });

  await code.edit(1);
  await page.keyboard.press("Control+K");
  await page.keyboard.press("Control+I");
  await expect(page.locator(".monaco-hover:visible .hover-row")).toHaveText([/const trip.*Where we go/s]);
  await page.keyboard.type(".");
  await expect(suggestions).toHaveText([/Cost Total/, /town/]);
  await code.shoot("completion");
  await page.keyboard.press("Enter");
  await expect(code.cell(1)).toContainText('trip["Cost Total"]');

  await page.keyboard.type("; book(1, ");
  await expect(page.locator(".parameter-hints-widget.visible .parameter.active")).toHaveText("town: string");
  await code.replace(1, "trip");

  await expect(code.problems).toHaveCount(2);
  await code.edit(2);
  await expect(code.cell(2).locator("[class*=codicon-gutter-lightbulb]")).toBeVisible();
  await page.keyboard.press("Control+.");
  await expect(page.locator(".action-widget .monaco-list-row.action")).toContainText([/'town'/]);
  await page.keyboard.press("Enter");
  await expect(code.cell(2).locator(".view-line")).toHaveText("trip.town");

  await code.edit(1);
  await page.keyboard.press("F2");
  await page.locator(".rename-input:visible").fill("journey");
  await page.keyboard.press("Enter");
  await expect(code.cell(0)).toContainText("const journey");
  await expect(code.cell(2)).toContainText("journey.town");

  await code.edit(1);
  await page.keyboard.press("F12");
  await expect(code.cell(0)).toHaveClass(/focused/);
  await code.edit(3);
  await page.keyboard.press("F12");
  await expect(page.locator(".tab.active")).toContainText("lib.ts");
});

test("outputs stream, update and are drawn, in both themes", async ({ open, page }) => {
  const spec = { mark: "bar", data: { values: [{ a: 1 }] }, encoding: { x: { field: "a", type: "quantitative" } } };
  const code = await open(
    {
      "a.ipynb": notebookOf(
        'const note = display("early");\nconst name = await input("Your name?");\nconsole.log(`Hello, ${name}`);',
        'note.update("updated");\nvoid setTimeout(() => console.log("late"), 500);',
        "Array.from({ length: 500 }, (_, n) => ({ n, square: n * n }))",
        `vegaLite(${JSON.stringify(spec)})`,
      ),
      "b.ipynb": notebookOf(
        "({ deep: { list: Array.from({ length: 300 }, (_, n) => ({ n })) } })",
        "plotly({ data: [{ y: [1, 3, 2] }], layout: { height: 250 } })",
        `anywidget({ state: { n: 1 }, esm: \`export default { render({ model, el }) {
          el.textContent = "custom " + model.get("n") } }\` })`,
        '%wasm\nroot.textContent = ["in", "the", "page"].join(" ");',
      ),
    },
    { settings: { "window.autoDetectColorScheme": true } },
  );
  await pickKernel(code);
  await code.toolbar("Run All").click();
  await expect(page.locator(".quick-input-title")).toHaveText("Your name?");
  await expect(code.outputs.getByText("early")).toBeVisible();
  await page.locator(".quick-input-box input").fill("Ada");
  await page.keyboard.press("Enter");
  for (const text of ["Hello, Ada", "updated", "late"]) await expect(code.outputs.getByText(text)).toBeVisible();
  await expect(code.outputs.locator("svg.marks")).toBeAttached();
  // Only the kernel has this row.
  await code.outputs.getByRole("searchbox").fill("249001");
  await expect(code.outputs.getByText("499").first()).toBeVisible();
  await code.shoot("outputs-light");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(code.outputs.locator(".frame").first()).toHaveCSS("color-scheme", "dark");
  await code.shoot("outputs-dark");

  const { cells } = await code.save("a.ipynb");
  expect(cells.map((cell) => cell.execution_count)).toEqual([1, 2, 3, 4]);
  expect(cells[0].outputs.map(({ data, text }) => (text ?? data["text/plain"]).join(""))).toEqual([
    "'updated'",
    "Your name? Ada\nHello, Ada\n",
  ]);
  expect(cells[1].outputs[0].text).toEqual(["late\n"]);

  await code.openFile("b.ipynb");
  await pickKernel(code);
  await code.toolbar("Run All").click();
  await expect(code.outputs.getByRole("tree")).toBeVisible();
  await expect(code.outputs.locator(".js-plotly-plot")).toBeVisible();
  for (const text of ["custom 1", "in the page"]) await expect(code.outputs.getByText(text)).toBeAttached();
  await code.shoot("more-outputs");
});

test("a new notebook runs on VS Code's own Node, and outlives a restart and a crash", async ({ open, page }) => {
  // With the second, VS Code does not ask a login shell for its PATH.
  const code = await open({ "data.json": "{}" }, { environment: { PATH: "/nowhere", VSCODE_CLI: "1" } });
  await code.command("tsnb: New TypeScript Notebook");
  await expect(code.notebook.locator(".kernel-label")).toHaveText(KERNEL);
  await code.replace(0, "const kept = 1; process.execPath");
  await code.run(0);
  await expect(code.outputs.getByText("code-server/node_modules/node-linux")).toBeVisible();

  await code.toolbar("Restart").click();
  await code.replace(0, "kept");
  await code.run(0);
  await expect(code.outputs.getByText("Cannot find name 'kept'")).toBeVisible();

  await code.replace(0, 'console.log("waiting"); await new Promise(() => {})');
  await code.run(0);
  await expect(code.outputs.getByText("waiting")).toBeVisible();
  const kernels = processesOf(code, "vscode-kernel.js");
  expect(kernels).toHaveLength(1);
  process.kill(kernels[0], "SIGKILL");
  await expect(page.locator(".notification-toast")).toContainText("The kernel has crashed: it was killed by SIGKILL");
  await expect(code.outputs.getByText("The kernel has crashed")).toBeVisible();
  await expect(code.cell(0)).toContainText("new Promise");
  await code.shoot("crash");
  await code.replace(0, "6 * 7");
  await code.run(0);
  await expect(code.outputs.getByText("42")).toBeVisible();
});

test("an empty file becomes a notebook of tsnb's once that is picked", async ({ open }) => {
  const code = await open({ "a.ipynb": "" });
  await pickKernel(code);
  await code.toolbar("Add Code Cell").click();
  await code.replace(0, "const n: number = 6; n * 7");
  await code.run(0);
  await expect(code.outputs.getByText("42")).toBeVisible();
  const { metadata, cells } = await code.save("a.ipynb");
  expect([metadata.kernelspec.name, metadata.language_info.name, cells[0].metadata]).toEqual([
    "tsnb",
    "typescript",
    {},
  ]);
});

test("a notebook gets the versions that it records, and records those that it uses", async ({ open }) => {
  const registry = await startMockRegistry(THIS_YEAR);
  const environment = { npm_config_registry: registry.url, npm_config_cache: join(WORK, "npm-mock") };
  const code = await open({ "a.ipynb": RECORDED_NOTEBOOK }, { environment });
  await pickKernel(code);
  await code.replace(0, 'import text from "outer"; text');
  await code.run(0);
  await expect(code.outputs.getByText("outer 1.0.0, inner 1.0.0")).toBeVisible({ timeout: 90_000 });
  await code.replace(0, "%update");
  await code.run(0);
  await expect(code.outputs.getByText("1.0.0 → 1.1.0")).toBeVisible({ timeout: 90_000 });
  await expect.poll(async () => (await code.save("a.ipynb")).metadata.tsnb).toEqual(recordOf("1.1.0"));
  registry.close();
});

test("a stale mark outlasts a restart", async ({ open }) => {
  const code = await open({ "a.ipynb": notebookOf("const n = 2", "`twice ${n * 2}`") });
  await pickKernel(code);
  await code.toolbar("Run All").click();
  await expect(code.outputs.getByText("twice 4")).toBeVisible();
  await code.replace(0, "const n = 3");
  await code.run(0);
  await expect(code.marks).toHaveText([/n was declared again/]);
  await code.toolbar("Restart").click();
  await expect(code.marks.last()).toContainText("it was stale before the kernel restarted");
  await code.toolbar("Run Stale Cells").click();
  await expect(code.outputs.getByText("twice 6")).toBeVisible();
  await expect(code.marks).toHaveCount(0);
});

test("with the setting, results follow a slider, and after a restart its last drawing stays", async ({
  open,
  page,
}) => {
  const cells = ['const n = slider({ min: 1, max: 9, value: 2, label: "Many" }); n', "`twice ${n.value * 2}`"];
  const code = await open({ "a.ipynb": notebookOf(...cells) }, { settings: { "tsnb.runStaleCells": true } });
  // It is not picked, only offered, and the first run takes it.
  await expect(code.notebook.locator(".kernel-label")).toHaveText(KERNEL);
  await expect(code.cell(0)).toBeVisible();
  await code.toolbar("Run All").click();
  await expect(code.outputs.getByText("twice 4")).toBeVisible();
  const slider = code.outputs.getByRole("slider");
  await slider.focus();
  // The keys go on reaching it while its output and the next are brought up to date.
  for (const result of ["twice 6", "twice 8"]) {
    await page.keyboard.press("ArrowRight");
    await expect(code.outputs.getByText(result)).toBeVisible();
  }
  await expect.poll(async () => JSON.stringify((await code.save("a.ipynb")).cells[0].outputs)).toContain('value=\\"4');
  await code.toolbar("Restart").click();
  await expect(slider).toBeDisabled();

  await code.command("View: Close All Editors");
  await code.openFile("a.ipynb");
  await expect(slider).toHaveValue("4");
  await expect(page.locator(".tab.dirty")).toHaveCount(0);
  await code.replace(1, "`thrice ${n.value * 3}`");
  await code.marks.filter({ hasText: "Stale" }).click();
  await expect(code.outputs.getByText("thrice 6")).toBeVisible();
});

for (const [how, settings] of Object.entries({
  "by default": {},
  "when a setting lets the extension in": {
    "extensions.supportUntrustedWorkspaces": { "tsnb.tsnb": { supported: true } },
  },
})) {
  test(`nothing starts in a workspace that is not trusted, ${how}`, async ({ open, page }) => {
    const code = await open({ "a.ipynb": notebookOf("[1].nope") }, { asksTrust: true, settings });
    // By now VS Code has activated the extensions for notebooks.
    await expect(code.cell(0)).toContainText("nope", { timeout: 90_000 });
    await code.notebook.locator(".kernel-label").click();
    await expect(page.locator(".quick-input-list .monaco-list-row").first()).toBeVisible();
    await expect(page.locator(".quick-input-list")).not.toContainText(KERNEL);
    expect(processesOf(code, "vscode-kernel.js")).toEqual([]);
    await page.keyboard.press("Escape");

    await page.locator(".statusbar").getByText("Restricted Mode").click();
    await page
      .locator(".workspace-trust-editor")
      .getByRole("button", { name: /^Trust/ })
      .first()
      .click();
    await expect.poll(() => processesOf(code, "vscode-kernel.js")).toHaveLength(1);
  });
}
