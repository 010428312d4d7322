// `tsnb run` and `tsnb check`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { notebookOf, pageOf } from "../support/documents.ts";
import { CLI, exec, IS_WINDOWS, ROOT, succeed, writeFiles } from "../support/environment.ts";
import { test as base } from "../support/jupyter.ts";
import { checkOutputs, NOTEBOOKS } from "../support/tutorials.ts";

const test = base.extend({
  tsnb: ({ folder }, use) => use((...args) => exec(process.execPath, [CLI, ...args], { cwd: folder })),
  read: ({ folder }, use) => use((name) => readFileSync(join(folder, name), "utf8")),
});

const VALIDATE = "import json, nbformat, sys; nbformat.validate(json.load(open(sys.argv[1])))";
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test("a page runs by the embed's rules, and stops at its first error", async ({ folder, tsnb, read }) => {
  const page = pageOf(
    "// tsnb: hidden\nfunction half(n: number) {\n  if (n % 2) throw new Error('odd')\n  return n / 2\n}",
    "//tsnb:%env WORD=set\nconsole.log(process.env.WORD); half(8)",
    "// tsnb: skip\nnonsense here",
    "// tsnb: session=other\nconst half = 'own'; half",
    "// tsnb: expect-error\nhalf('8')",
    "\nhalf(3)",
    "console.log('never')",
  );
  writeFiles(folder, { "guide.md": page });
  const { code, stdout, stderr } = await tsnb("run", "guide.md", "--output", "out/guide.ipynb");
  expect([code, stdout]).toEqual([1, "set\n4\n'own'\n"]);
  expect(stderr).toMatch(/Error: odd\n +at half \(guide\.md:4:20\)[^]*at guide\.md:31:1\n/);
  await succeed("python", ["-c", VALIDATE, join(folder, "out/guide.ipynb")]);
  const kinds = JSON.parse(read("out/guide.ipynb")).cells.map(({ outputs }) =>
    outputs.map((each) => each.output_type).join(),
  );
  expect(kinds).toEqual(["", "stream,execute_result", "", "execute_result", "error", "error", ""]);
  expect([read("guide.md"), readdirSync(join(folder, "out"))]).toEqual([page, ["guide.ipynb"]]);
});

test("a notebook keeps its cells and metadata, and gets this run's outputs alone", async ({ folder, tsnb, read }) => {
  const old = [{ output_type: "stream", name: "stdout", text: "old" }];
  const notebook = notebookOf(
    { cell_type: "markdown", source: ["# Title\n", "text"] },
    "const job = display('waiting'); display(slider())",
    { source: "throw 1", metadata: { tags: ["raises-exception"] } },
    "job.update('finished')",
    "\nconst n: string = 1",
    { source: "2", outputs: old, execution_count: 9 },
  );
  writeFiles(folder, { "a.ipynb": utf16(notebook) });
  const { code, stderr } = await tsnb("run", "a.ipynb", "--output", "a.ipynb");
  expect(code).toBe(1);
  expect(stderr).toContain("a.ipynb:cell 5:2:7 - error TS2322");
  await succeed("python", ["-c", VALIDATE, join(folder, "a.ipynb")]);
  const { cells, metadata } = JSON.parse(read("a.ipynb"));
  expect(cells[0]).toEqual(JSON.parse(notebook).cells[0]);
  expect(cells.map((cell) => cell.execution_count)).toEqual([undefined, 1, 2, 3, 4, null]);
  expect(cells[1].outputs[0].data["text/plain"]).toBe("'finished'");
  expect([cells[5].outputs, cells[5].id, metadata.kernelspec.name]).toEqual([[], "c5", "tsnb"]);
});

test("--set gives data of the variable's own type", async ({ folder, tsnb }) => {
  const declared = `const size = 3, label = "a", zip = "0", day = new Date(), sizes = [1], big = 1n, isOn = false
    let mode: "fast" | "slow" = "fast"
    const [first] = sizes`;
  const shown = "console.log(JSON.stringify([size === 7, label, zip, day, sizes, String(big + 1n), isOn, mode]))";
  writeFiles(folder, { "a.md": pageOf(declared, shown) });
  const label = '`${process.exit()}"\n%rm size';
  const given = [
    "size=7",
    `label=${label}`,
    "zip=12",
    "day=2020-01-02",
    "sizes=[4,5]",
    "big=9007199254740993",
    "isOn=true",
    "mode=slow",
  ];
  const { stdout } = await tsnb("run", "a.md", ...given.flatMap((each) => ["--set", each]));
  expect(JSON.parse(stdout)).toEqual([
    true,
    label,
    "12",
    "2020-01-02T00:00:00.000Z",
    [4, 5],
    "9007199254740994",
    true,
    "slow",
  ]);
  for (const [setting, cause] of [
    ["size=1+1", "does not fit the type of 'size', which is number"],
    ["mode=medium", `which is "fast" | "slow"`],
    ["sise=1", "--set sise: no cell declares"],
    ["first=1", "part of a pattern"],
    ["size", "needs name=value"],
  ]) {
    expect(await tsnb("run", "a.md", "--set", setting)).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(cause),
    });
  }
});

test("--timeout ends even a cell that a stop cannot reach", async ({ folder, tsnb }) => {
  writeFiles(folder, { "a.md": pageOf('/(a+)+$/.test("a".repeat(60) + "b")', "console.log('never')") });
  const { code, stdout, stderr } = await tsnb("run", "a.md", "--timeout", "2");
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("a.md:2: the cell that starts here ran past the timeout of 2 s");
});

test("Ctrl+C saves what has run", async ({ folder, read }) => {
  test.skip(IS_WINDOWS, "Windows cannot send that signal");
  writeFiles(folder, { "a.md": pageOf("console.log('begun'); for (;;);") });
  const child = spawn(process.execPath, [CLI, "run", "a.md", "--output", "a.ipynb"], { cwd: folder });
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([1, null]);
  expect(JSON.parse(read("a.ipynb")).cells[0].outputs).toMatchObject([{ text: "begun\n" }, { ename: "Interrupted" }]);
});

test("the saved page shows prose, code, tables and charts, and asks for no other file", async ({
  folder,
  tsnb,
  page,
}) => {
  const blocks = pageOf(
    "// tsnb: hidden\nconst secret = [{ town: '<b>Oslo</b>', n: 2 }, { town: 'Rome', n: 5 }]; const rows = secret",
    "console.log('</pre><h1>text'); rows",
    "vegaLite({ data: { values: rows }, mark: 'bar', encoding: { x: { field: 'n', type: 'quantitative' } } })",
    "plotly({ data: [{ y: [1, 3], type: 'bar' }], layout: { title: { text: '</script>' } } })",
    "Object.fromEntries(Array.from({ length: 900 }, (_, n) => ['key' + n, n]))",
  );
  const logo = readFileSync(join(ROOT, "dist/web/logo-32x32.png"));
  writeFiles(folder, { "a.md": `# Sales\n\n![logo](logo.png)\n\n${blocks}`, "logo.png": logo });
  expect((await tsnb("run", "a.md", "--output", "out/a.html")).code).toBe(0);
  const requests = [];
  page.on("request", (request) => /^(data|blob):/.test(request.url()) || requests.push(request.url()));
  const address = pathToFileURL(join(folder, "out/a.html")).href;
  await page.goto(address);
  await expect(page.getByRole("heading")).toHaveText(["Sales"]);
  await expect(page.getByRole("cell", { name: "<b>Oslo</b>" })).toBeVisible();
  await expect(page.locator(".bars .point")).toHaveCount(2);
  await expect(page.locator("main")).toContainText("console.log('</pre><h1>text'); rows");
  await expect(page.locator("main")).not.toContainText("secret");
  await expect(page.locator("svg.marks")).toBeVisible();
  expect((await page.locator(".outputs > *", { hasText: "key899" }).boundingBox()).height).toBeLessThanOrEqual(600);
  await expect(page.getByAltText("logo")).toHaveJSProperty("naturalWidth", 32);
  expect(requests).toEqual([address]);
});

test("check gives up on a block whose types take too long, and goes on", async ({ folder, tsnb }) => {
  const tree = "type Tree<D, P extends string> = D extends `x${infer R}` ? Tree<R, `${P}a`> | Tree<R, `${P}b`> : 0";
  const slow = [..."abcdefgh"].map((name) => `const ${name}: Tree<"${"x".repeat(40)}", "${name}"> = 0`).join("\n");
  writeFiles(folder, { "slow.md": pageOf(tree, slow, "a.anything", "Math.nope") });
  const { code, stdout } = await tsnb("check", "slow.md");
  expect(code).toBe(1);
  expect(stdout.match(/(?:warning|error).{1,31}/g).slice(0, 2)).toEqual([
    "warning: The types here take too long ",
    "error TS2339: Property 'nope' does n",
  ]);
});

test("check finds errors against a library's own source, and runs nothing", async ({ folder, tsnb }) => {
  const guide = `# Guide

${pageOf('import { add } from "sums"\nfs.writeFileSync("ran", "")', "// tsnb: expect-error\nadd('1', 2)")}
- An item

  \`\`\`typescript title="a.ts"
  const word: string = add(1, 2)
  \`\`\`

<div class="tsnb-skip">

${pageOf("nonsense here")}
</div>

\`\`\`\`md
${pageOf("only shown")}\`\`\`\`

${pageOf("// tsnb: expect-error\nadd(1, 2)", "// tsnb: session=b\nadd")}`;
  writeFiles(folder, {
    "tsconfig.json": '{ "compilerOptions": { "paths": { "sums": ["./src/index.ts"] } } }',
    "src/index.ts": "export const add = (a: number, b: number) => a + b",
    "docs/a.md": guide,
    "docs/b.md": utf16(guide.replaceAll("\n", "\r\n")),
    "docs/deep/c.ipynb": `\ufeff${notebookOf("const n = 1", "\n  n.length")}`,
    "docs/python.ipynb": notebookOf("x = 1").replace("typescript", "python"),
    "docs/node_modules/d.md": pageOf("nonsense here"),
  });
  const { code, stdout, stderr } = await tsnb("check", "docs");
  const inPage = [
    "16:9 - error TS2322: Type 'number' is not assignable to type 'string'.",
    "35:1 - error: This block is marked expect-error, but has no error.",
    "40:1 - error TS2304: Cannot find name 'add'.",
  ];
  expect(stdout.replaceAll("\\", "/").trimEnd().split("\n")).toEqual([
    ...["a", "b"].flatMap((name) => inPage.map((line) => `docs/${name}.md:${line}`)),
    "docs/deep/c.ipynb:cell 2:2:5 - error TS2339: Property 'length' does not exist on type '1'.",
  ]);
  expect([code, existsSync(join(folder, "docs/ran"))]).toEqual([1, false]);
  expect(stderr).toContain("python.ipynb is a notebook for python");
});

test("files and options that cannot work are named, before anything runs", async ({ folder, tsnb }) => {
  writeFiles(folder, {
    "empty.ipynb": "",
    "torn.ipynb": '{"cells": [',
    "other.ipynb": "[]",
    "old.ipynb": '{"nbformat": 3, "worksheets": []}',
    "python.ipynb": notebookOf("x = 1").replace("typescript", "python"),
    "bare/a.txt": "",
    "typo.md": pageOf("// tsnb: hiden\n1"),
    "ok.md": pageOf("1"),
  });
  for (const [args, cause] of [
    [["run", "ok.md", "missing.md"], "missing.md does not exist"],
    [["run", "empty.ipynb"], "empty.ipynb is no notebook: it is empty"],
    [["check", "torn.ipynb"], "it is not JSON"],
    [["run", "other.ipynb"], "no list of cells"],
    [["run", "old.ipynb"], "notebook format 3"],
    [["check", "python.ipynb"], "for python, not TypeScript"],
    [["run", "bare/a.txt"], "no Markdown page"],
    [["check", "bare"], "bare has no notebook"],
    [["check", "typo.md"], 'typo.md:2: "hiden" is no option'],
    [["run", "ok.md", "--timeout", "soon"], "a number of seconds"],
    [["run", "ok.md", "--output", "a.pdf"], "must end in .ipynb or .html"],
    [["run", "ok.md", "--output", "ok.md/a.html"], "cannot write ok.md/a.html"],
    [["run", "ok.md", "ok.md", "--output", "a.html"], "needs one file"],
  ]) {
    expect(await tsnb(...args)).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining(cause) });
  }
});

for (const command of ["check", "run"]) {
  test(`the README and the manual pass tsnb ${command}`, async ({ folder, tsnb }) => {
    test.setTimeout(300_000);
    for (const name of ["README.md", "docs", "lite/files"]) {
      cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    }
    const { code, stdout, stderr } = await tsnb(command, "README.md", "docs", ...(command === "check" ? ["lite"] : []));
    expect(code, stdout + stderr).toBe(0);
    expect(stdout + stderr).toMatch(command === "check" ? /No errors in \d\d+ cells/ : /Oslo/);
  });
}

for (const [path, texts] of Object.entries(NOTEBOOKS)) {
  test(`tsnb run runs ${path}`, async ({ folder, tsnb, read }) => {
    cpSync(join(ROOT, "lite/files"), folder, { recursive: true });
    expect((await tsnb("run", path, "--output", "out.ipynb")).code).toBe(0);
    checkOutputs(JSON.parse(read("out.ipynb")).cells, texts);
  });
}

test("check and run give one verdict, and an error has its place", async ({ folder, tsnb }) => {
  const verdicts = {
    "class-again": undefined,
    "import-above-its-file": "2:17",
    "module-written-twice": undefined,
    "static-of-error": undefined,
    "stricter-below": undefined,
    "type-and-import-clash": "3:22",
  };
  for (const [name, place] of Object.entries(verdicts)) {
    const page = `${name}/page.md`;
    cpSync(join(ROOT, `test/fixtures/agree/${name}.md`), join(folder, page));
    for (const command of ["check", "run"]) {
      const { code, stdout, stderr } = await tsnb(command, page);
      expect(code, `${command} ${name}: ${stdout}${stderr}`).toBe(place ? 1 : 0);
      if (place) expect(stdout + stderr).toContain(`page.md:${place} - error`);
    }
  }
});
