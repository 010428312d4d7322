import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { exec, succeed, writeFiles } from "../support/environment.ts";
import { test } from "../support/jupyter.ts";

function notebookOf(...sources) {
  const cells = sources.map((source, index) => ({
    cell_type: "code",
    id: `c${index}`,
    metadata: {},
    execution_count: null,
    outputs: [],
    source,
  }));
  const kernelspec = { name: "tsnb", display_name: "tsnb", language: "typescript" };
  return JSON.stringify({ cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 });
}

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
