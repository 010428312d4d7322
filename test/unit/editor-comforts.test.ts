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

test("charts are completed from their libraries' types", async ({ kernel }) => {
  for (const [typed, ...expected] of [
    ["vegaLite({ mark: 'bar', enc‸ })", "encoding"],
    ["vegaLite({ mark: 'b‸' })", "bar", "boxplot"],
    ["vegaLite({ mark: { type: 'li‸' } })", "line"],
    ["vegaLite({ layer: [{ encoding: { x: { field: 'a', 'aggr‸': 'sum' } } }] })", "aggregate"],
    [
      "vegaLite({ mark: 'bar', encoding: { x: { type: '‸' } } })",
      "geojson",
      "nominal",
      "ordinal",
      "quantitative",
      "temporal",
    ],
    ["plotly({ data: [],\n ‸ })", "config", "frames", "layout"],
    ["plotly({ data: [{ type: 'pie', hol‸ }] })", "hole"],
    ["plotly({ data: [{ type: 'bar', hol‸ }] })"],
    ["plotly({ data: [], layout: { yaxis2: { overl‸ } } })", "overlaying"],
    ["const widest = 1; vegaLite({ width: wides‸ })", "widest"],
    ["const vegaLite = (spec: { ends: 1 }) => spec; vegaLite({ en‸ })", "ends"],
  ]) {
    expect(
      (await ask(kernel, "complete", [typed])).matches.map(({ text }) => text),
      typed,
    ).toEqual(expected);
  }
  const described = await ask(kernel, "hover", ["vegaLite({ mark: 'bar', wid‸th: 1 })"]);
  expect(described).toEqual({
    signature: 'width: "container" | number | object',
    documentation: expect.stringContaining("width of"),
  });
});

test("a chart that does not fit is warned of, and one that may fit is not", async ({ kernel }) => {
  const above = "const rows = [{ a: 'x', n: 1, on: new Date(), maybe: [1].at(0) }], mark = 'bar' as string";
  const schema = (name) => `$schema: 'https://vega.github.io/schema/${name}.json'`;
  for (const [typed, ...expected] of [
    ["vegaLite({ mark: 'barr', encoding: { x: { feild: 'a', type: 3 } } })", "'barr'", "feild", "3"],
    ["vegaLite({ data: { values: rows } })", "{"],
    [`vegaLite({ ${schema("vega-lite/v5")}, layer: [{ mark: true }], constructor: 1 })`, "true", "constructor"],
    [
      "plotly({ data: [{ type: 'barr' }, { type: 'pie', hole: 'big' }], layout: { xaxs: {} } })",
      "'barr'",
      "'big'",
      "xaxs",
    ],
    ["const spec = { mark: 'bar', encoding: { x: { feild: 'a' } } }; vegaLite(spec)", "spec"],
    ["const spec = { mark: 'bar', encoding: { x: { field: 'a', type: 'nominal' } }, mine: 1 }; vegaLite(spec)"],
    [
      "const base = { mark }; vegaLite({ ...base, title: 2020, data: { values: rows }, encoding: { color: { legend: null } } })",
    ],
    ["vegaLite({ mark, encoding: { x: { field: 'a', sort: ['x'], scale: { domain: [0, new Date()] } } } })"],
    [`vegaLite({ ${schema("vega-lite/v99")}, mark: 'hologram' }); vegaLite({ ${schema("vega/v5")}, marks: [] })`],
    [`const spec = { ${schema("vega/v5")}, marks: [] }; vegaLite(spec)`],
    ["vegaLite({ mark: 'hologram' } as object); vegaLite(JSON.parse('{}'))"],
    [
      "plotly({ data: [{ x: rows.map((row) => row.maybe), y: new Float64Array(1), text: [1], mode: 'lines+markers' }] })",
    ],
    ["plotly({ data: rows.map(({ a, n, on }) => ({ type: 'bar', name: n, x: [on], y: new Set([a]), yaxis: 'y2' })) })"],
  ]) {
    expect(await underlined(kernel, [above, typed]), typed).toEqual(expected.map((text) => `warning ${text}`));
  }
  const outcome = await kernel.run("plotly({ data: [{ type: 'barr' }] }); 'drawn'");
  expect(outcome.stream("stderr")).toMatch(/warning.* does not fit Plotly .*data\.type takes .*Did you mean "bar"\?/);
  expect(outcome.result).toContain("drawn");
});
