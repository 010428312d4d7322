// What the kernel tells an editor of odd members, charts, consoles and files. test/browser/comforts.test.ts has the keys.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "../support/in-process.ts";

/** Asks about the cursor, `‸`, in the last of some cells. */
async function ask(kernel, topic, texts, origin) {
  const cells = texts.map((text, index) => ({ id: String(index), text: text.replace("‸", "") }));
  const question = { cells, cell: cells.at(-1).id, offset: texts.at(-1).indexOf("‸"), origin };
  const reply = await kernel.askEditor(topic, question);
  expect(reply.status, reply.evalue).toBe("ok");
  return reply.answer;
}

/** The last cell as each match would leave it. */
async function completed(kernel, texts, origin) {
  const { matches, start, end } = await ask(kernel, "complete", texts, origin);
  const typed = texts.at(-1).replace("‸", "");
  return matches.map(({ text, edit = { text, start } }) => typed.slice(0, edit.start) + edit.text + typed.slice(end));
}

async function underlined(kernel, texts, origin) {
  return (await ask(kernel, "underlines", texts, origin)).flatMap(([id, found]) =>
    found.map(({ severity, start, end }) => `${severity} ${texts[id].slice(start, end)}`),
  );
}

test("a member that is no identifier is written in brackets", async ({ kernel }) => {
  const above = `const row = { "Cost Total": 1, city: "", "007": 7, 'a"$&': 0 }, rows = [row]`;
  for (const [typed, expected] of [
    ["row.‸", ['row["007"]', 'row["a\\"$&"]', "row.city", 'row["Cost Total"]']],
    ["%env A 1\nrow.tot‸ + 1", ['%env A 1\nrow["Cost Total"] + 1']],
    ["rows.at(0)?.Co‸", ['rows.at(0)?.["Cost Total"]']],
    ["rows.at(0).Co‸", ['rows.at(0)?.["Cost Total"]']],
    ["rows.at(0).ci‸", ["rows.at(0)?.city"]],
    ['row["Co‸"]', ['row["Cost Total"]']],
    ["rows.Sym‸", []],
    ["([1] as const).‸", expect.not.arrayContaining(['([1] as const)["0"]'])],
    ["Promise.resolve(row).Co‸", []],
  ]) {
    expect(await completed(kernel, [above, typed]), typed).toEqual(expected);
  }
});

test("links in documentation become Markdown", async ({ kernel }) => {
  const above =
    "/** See {@link Map}, {@link Set a set} and {@link https://example.org/a the manual}. */\nconst one = 1";
  expect((await ask(kernel, "hover", [above, "one‸"])).documentation).toBe(
    "See `Map`, a set and [the manual](https://example.org/a).",
  );
});

test("a file is checked as a module, and a definition names a local file", async ({ kernel, folder }) => {
  mkdirSync(join(folder, "lib"));
  writeFileSync(join(folder, "lib/shapes.ts"), "// Shapes\nexport const unit = { side: 1 };\n");
  await kernel.run("const ran = 1");
  const file = { kind: "file", path: "lib/area.ts" };
  const head = 'import { unit } from "./shapes.ts";\n';
  const body =
    'export default function () {}\nexport * from "./shapes.ts";\nexport const a = [unit.no, ran, html, path, csv]';
  expect(await underlined(kernel, [head + body], file)).toEqual(
    ["no", "ran", "html", "path", "csv"].map((name) => `error ${name}`),
  );
  expect(await completed(kernel, [`${head}unit.‸`], file)).toEqual([`${head}unit.side`]);
  expect(await completed(kernel, ["vegaL‸"], file)).toEqual([]);

  const place = (line, column) => ({ path: "lib/shapes.ts", line, column });
  expect((await ask(kernel, "definition", [`${head}unit.si‸de`], file)).file).toEqual(place(2, 23));
  const imported = 'import { unit } from "./lib/shapes.ts"';
  expect(await ask(kernel, "definition", [imported, "un‸it"])).toEqual({ cell: "0", offset: 9, file: place(2, 14) });
  expect((await ask(kernel, "definition", [imported, "({ un‸it })"])).file).toEqual(place(2, 14));
  expect((await ask(kernel, "definition", [imported.replace("lib", "l‸ib")])).file).toEqual(place(1, 1));
});

test("a console knows its earlier inputs and all that the kernel has", async ({ kernel }) => {
  await kernel.run("const fromNotebook = { n: 1 }");
  const origin = { kind: "console" };
  expect(await underlined(kernel, ["const typed = 1", "typed + fromNotebook.n + fromNotebook.m"], origin)).toEqual([
    "error m",
  ]);
  expect(await completed(kernel, ["fromN‸"], origin)).toEqual(["fromNotebook"]);
});
