import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { readLink, writeLink } from "../../src/hosts/lite/notebook-link.ts";
import { fragmentOf, notebookOf } from "../support/documents.ts";

const LAB = "https://example.com/site/lab/index.html";
const write = (...cells) => writeLink(LAB, { path: "a/b.ipynb", notebook: JSON.parse(notebookOf(...cells)) });
const cellsIn = async ({ link }) => (await readLink(new URL(link).hash)).notebook.cells;
const printed = (text) => ({
  source: "1",
  execution_count: 1,
  outputs: [{ output_type: "stream", name: "stdout", text }],
});

test("a link of format 1 opens", async () => {
  const fragment = readFileSync(join(import.meta.dirname, "../fixtures/link-1.txt"), "utf8").trim();
  expect(await readLink(fragment)).toMatchObject({
    path: "examples/Zürich.ipynb",
    notebook: {
      cells: [{ cell_type: "markdown", source: "# Grüezi 👋" }, printed("1\n")],
      metadata: { tsnb: { packages: { ms: { version: "2.1.3" } } } },
    },
  });
});

test("outputs go along while there is room, and a notebook that is too large is told so", async () => {
  const noise = randomBytes(40_000).toString("hex");
  const [small, large] = [await write(printed("é\n")), await write(printed(noise))];
  expect([small.lacksOutputs, await cellsIn(small)]).toMatchObject([false, [printed("é\n")]]);
  expect([large.lacksOutputs, await cellsIn(large)]).toMatchObject([
    true,
    [{ source: "1", execution_count: null, outputs: [] }],
  ]);
  await expect(write(noise)).rejects.toThrow(/too large for a link.*characters, and the most is 32,000/);
  await expect(write("a".repeat(3e6))).rejects.toThrow(/too large for a link.*bytes/);
});

test("a link brings no trust, no hidden code, no widget and no other kind of file", async () => {
  const data = { "text/plain": "a", "application/vnd.jupyter.widget-view+json": {} };
  const metadata = { trusted: true, jupyter: { source_hidden: true }, tags: ["parameters"] };
  const notebook = {
    cells: [{ cell_type: "code", source: ["a\n", "b"], metadata, outputs: [{ output_type: "display_data", data }] }],
    metadata: { widgets: {} },
  };
  const read = await readLink(fragmentOf({ path: "../a:b/tsconfig.json", notebook }));
  expect([read.path, read.notebook.metadata]).toEqual(["ab/tsconfig.json.ipynb", {}]);
  const [cell] = read.notebook.cells;
  expect([cell.source, cell.metadata, cell.outputs[0].data]).toEqual([
    "a\nb",
    { tags: ["parameters"] },
    { "text/plain": "a" },
  ]);
  expect((await readLink(fragmentOf({ notebook }))).path).toBe("Shared.ipynb");
});

test("a link that cannot be read says why", async () => {
  const { hash } = new URL((await write("1 + 1")).link);
  const wrong = [null, { notebook: { cells: 1 } }, { notebook: { cells: [{ cell_type: "code" }] } }].map(fragmentOf);
  for (const fragment of [hash.slice(0, -4), hash.slice(0, 40), "#notebook=", "#notebook=1.%%", ...wrong]) {
    await expect(readLink(fragment), fragment).rejects.toThrow("damaged");
  }
  await expect(readLink(hash.replace("=1.", "=2."))).rejects.toThrow("newer tsnb");
  await expect(readLink(fragmentOf("a".repeat(3e6)))).rejects.toThrow("too large");
});
