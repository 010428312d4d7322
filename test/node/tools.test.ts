import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { expect } from "@playwright/test";
import { notebookOf } from "../support/documents.ts";
import { CLI, exec, succeed, writeFiles } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";

test("jupyter_kernel_test passes, skipping only the pager", async ({ folder }) => {
  const { stderr } = await exec("python", [join(import.meta.dirname, "kernel_test.py"), "-v"], { cwd: folder });
  expect(stderr).toMatch(/test_pager.*skipped[^]*\nOK \(skipped=1\)/);
});

test("papermill runs a notebook of every output, and nbformat accepts it", async ({ folder }) => {
  const cells = [
    "for (const value of [html('a'), md('b'), latex('c'), svg('<svg/>'), json([1]), javascript('1'), table([1]), audio([0]), slider()]) display(value)",
    "display(plotly({ data: [] })); display(vegaLite({})); display(download('a', 'b')); image(new Uint8Array([255, 216, 255]), { width: 1 })",
    "const job = display('waiting'); console.log('\\ud800')",
    "job.update('finished')",
    "%wasm\nroot.append('page')",
  ];
  writeFiles(folder, {
    "in.ipynb": notebookOf(...cells),
    "failing.ipynb": notebookOf("%test\ntest('t', () => assert(false))"),
  });
  await succeed("papermill", ["in.ipynb", "out.ipynb"], { cwd: folder });
  await succeed("python", ["-c", "import json, nbformat; nbformat.validate(json.load(open('out.ipynb')))"], {
    cwd: folder,
  });
  expect(JSON.parse(readFileSync(join(folder, "out.ipynb"), "utf8")).cells[2].outputs[0].data["text/plain"]).toEqual([
    "'finished'",
  ]);
  expect((await exec("papermill", ["failing.ipynb", "out.ipynb"], { cwd: folder })).code).toBe(1);
});

test("with the wheel installed, papermill -p gives a notebook its parameters", async ({ folder }) => {
  const wheel = (await succeed("node", [CLI, "wheel", folder])).replace("Wrote ", "").trim();
  await succeed("pip", ["install", "--quiet", "--no-deps", "--no-index", "--target", "lib", wheel], { cwd: folder });
  const source = `type Format = "short" | "long"
    const size = 1, town = 'Oslo', extra = {}
    const format: Format = "short" // How much to say
    let isOn = true, zip = "0", id = 1n, day = new Date(0)
    const limit: number | null = null;
    const towns = ["Oslo"], weights = new Map<string, number>()`;
  const uses = `const typed: [Format, boolean, string, bigint, Date, string[]] = [format, isOn, zip, id, day, towns]
    console.log(limit === null, ...typed)`;
  writeFiles(folder, {
    "in.ipynb": notebookOf(
      { source, metadata: { tags: ["parameters"] } },
      uses,
      "JSON.stringify([size + 1, town, size === 2, extra])",
    ),
  });
  const town = '"; throw 1 //\n';
  const parameters = ["-p", "size", "4", "-p", "town", town, "-y", "extra: { __proto__: [true, null] }"];
  const given = {
    format: "long",
    isOn: "false",
    zip: "01234",
    id: "9007199254740993",
    day: "2020-01-02",
    limit: "3",
    towns: "[]",
  };
  const papermill = (...args) =>
    exec("papermill", args, { cwd: folder, env: { ...process.env, PYTHONPATH: join(folder, "lib") } });
  const flags = Object.entries(given).flatMap((pair) => ["-p", ...pair]);
  const { code, stderr } = await papermill("in.ipynb", "out.ipynb", ...parameters, ...flags, "-p", "other", "1");
  expect([code, stderr.match(/unknown parameter.*/g)], stderr).toEqual([0, ["unknown parameter: other"]]);
  const [[printed], [result]] = JSON.parse(readFileSync(join(folder, "out.ipynb"), "utf8"))
    .cells.slice(-2)
    .map(({ outputs }) => outputs);
  expect(printed.text.join("")).toBe("false long false 01234 9007199254740993n 2020-01-02T00:00:00.000Z []\n");
  expect(result.data["text/plain"].join("")).toBe(
    inspect(`[5,${JSON.stringify(town)},false,{"__proto__":[true,null]}]`),
  );

  expect((await papermill("--help-notebook", "in.ipynb")).stdout).toMatch(
    /format: Format \(default "short"\)\s+How much to say/,
  );
  expect((await papermill("in.ipynb", "out.ipynb", "-p", "format", "medium")).stderr).toContain("TS2322");
  expect((await papermill("in.ipynb", "out.ipynb", "-p", "size", given.id)).stderr).toContain("cannot hold");
});
