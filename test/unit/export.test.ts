import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "@playwright/test";
import { build, transform } from "esbuild";
import { readSample } from "../support/cases.ts";
import { ROOT, succeed } from "../support/environment.ts";
import { test } from "../support/in-process.ts";

const NOTEBOOKS = {
  "redeclarations of every kind": [
    "interface Row { a: number }\nconst old: Row = { a: 1 }, { rate } = { rate: 2 }\nconsole.log({ rate }, [1].map((n) => n * rate))",
    "interface Row { b: string }\nconst rate = 'five'\nenum E { A }",
    "class Box { static one = new Box(); row: Row = { b: rate } }\nenum E { B = 3 }",
    "class Box { size = old.a }\nconsole.log(new Box().size, rate.length, E.B)",
  ],
  "earlier code that sees later declarations": [
    "function base() { return 1 }\nlet count = 0\nconst twice = () => base() * 2 + count++",
    "console.log(twice())",
    "console.log(twice())\nfunction base() { return 21 }",
    "let count = 100, next = count + 1",
    "count++; console.log(twice(), count, next)",
  ],
  "a cell run again with other types": [
    "const unit = 2; function size(n: number) { return n * unit }\nconsole.log(size(2))",
    "const unit = 'cm'; function size(n: number) { return n + unit }\nconsole.log(size(2))",
  ],
  "types and values of one name, unchanged classes and last results": [
    "const Unit = { of: (n: number) => ({ n }) }",
    "type Unit = ReturnType<typeof Unit.of>",
    "export const Unit = { of: (n: number) => ({ n: n + 1 }) }",
    "class Box { #n = 1; same(other: Box) { return other.#n } }\nthrow 1",
    "class Box { #n = 1; same(other: Box) { return other.#n } }\nconst box = new Box()",
    "const unit: Unit = Unit.of(1)\nclass Box { #n = 1; same(other: Box) { return other.#n } }\nnew Box().same(box), unit",
    "%%\nconst local = _.n; Promise.resolve([local])",
    "console.log(_, { _ })",
  ],
  "imports after effects, as values, types and live bindings": [
    "console.log('first'); Promise.resolve().then(() => console.log('due')); 0",
    "import { Box, count, bump } from './loud'\nimport * as loud from './loud'\nconst box: Box = new Box(), same: loud.Box = box",
    "bump(); console.log(count, { count }, same)",
    "class Box { static own = this.name }\nconst named: (n: number) => number = (n) => n\nconsole.log(Box.own, named, box)",
    "const Box = 1, named = 2\nfunction encode() { return btoa('a') }",
    "const btoa = 1\nconsole.log(encode())",
    "%%\nvar named = 'local'",
    "console.log(named)",
  ],
  "resources that end with their cells": [
    "const open = (name: string) => ({ name, [Symbol.dispose]() { console.log('closed', name) } })",
    "using a = open('a'), b = open('b')\nawait using c = { async [Symbol.asyncDispose]() { console.log(await 'closed c') } }\nconst read = () => a.name",
    "console.log(a.name, b.name)\nusing b2 = open('b2') // the last line",
    "using a = open('again')\nconsole.log(read())",
    "%%\nusing local = open('local')",
    "console.log('end')",
  ],
  "commands, imports and results": [
    "import { km } from './units'\nimport { join } from 'node:path'\n%env WHO me",
    "import { km } from './units'\nfunction add(a, b) { return a + b }\ntry { JSON.parse('{') } catch (e) { console.log(e.name) }",
    "throw new Error('left out')",
    "%% x 'y z'\nconst km = 1\nconsole.log(km, args, process.env.WHO)",
    "[km].forEach((n) => console.log(add(n, 1), join('a', path.basename('b/c'))))",
    "new Promise<void>((done) => setTimeout(() => done(console.log('late')), 20))",
    "{ a: 1 }",
    "export default 1\nfunction tick() { console.log('tick') }\n%init tick",
    "export default 2\n%exec tick",
  ],
};

for (const [name, cells] of Object.entries(NOTEBOOKS)) {
  test(`an export of ${name} passes tsc and prints what the notebook did`, async ({ start, folder }) => {
    const kernel = await start({
      "units.ts": "export const km = 1000",
      "loud.ts": "console.log('loaded')\nexport class Box {}\nexport let count = 0\nexport const bump = () => count++",
    });
    let printed = "";
    for (const cell of cells) printed += (await kernel.run(cell)).stream("stdout");
    const exported = await kernel.run("%export out/main.ts\n%export --bundle main.mjs");
    expect([exported.error, exported.stream("stderr")]).toEqual(["", ""]);

    const flags = [
      "--strict",
      "--noEmit",
      "--skipLibCheck",
      "--types",
      "node",
      "--typeRoots",
      join(ROOT, "node_modules/@types"),
    ];
    await succeed("node", [join(ROOT, "node_modules/typescript/bin/tsc"), ...flags, "out/main.ts"], { cwd: folder });
    expect(await succeed("node", ["main.mjs"], { cwd: folder })).toBe(printed);
  });
}

test("an export reads its data files, and a bundle holds them", async ({ start, folder }) => {
  const kernel = await start({ "a b.csv": "day;kg\n03/04/2026;1,5\n", "note.md": "héllo" });
  const ran = await kernel.run(`import rows from "./a b.csv" with { "column:day": "dmy" }
    import * as note from "./note.md" with { type: "text" }
    const csv = (await import("./note.md", { with: { type: "bytes" } })).default
    console.log(rows[0].day.getUTCMonth(), rows[0].kg, note.default, csv.length)`);
  expect(ran.stream("stdout")).toBe("3 1.5 héllo 6\n");
  const exported = await kernel.run("%export out/main.ts\n%export --bundle main.mjs");
  expect([exported.error, exported.stream("stderr")]).toEqual(["", ""]);
  const alias = { tsnb: join(ROOT, "dist/node/index.js") };
  const options = { bundle: true, format: "esm", platform: "node", alias, external: [alias.tsnb] } as const;
  await build({ ...options, entryPoints: [join(folder, "out/main.ts")], outfile: join(folder, "out/main.mjs") });
  expect(await succeed("node", ["out/main.mjs"], { cwd: folder })).toBe(ran.stream("stdout"));
  rmSync(join(folder, "a b.csv"));
  expect(await succeed("node", ["main.mjs"], { cwd: folder })).toBe(ran.stream("stdout"));
});

test("an export reads each format, also where a local module imports it", async ({ start, folder }) => {
  const samples = ["staff.xlsx", "zstd.parquet", "joined.jsonl.gz"];
  const source =
    'import rows from "../zstd.parquet"\nexport { default as hits } from "../joined.jsonl.gz"\nexport const big = rows[0].big';
  const kernel = await start({
    ...Object.fromEntries(samples.map(readSample)),
    "map.geojson": '{ "features": [{ "id": 7 }] }',
    "lib/data.ts": source,
    "lib/index.ts": 'export * from "./data"',
  });
  const ran = await kernel.run(`import staff from "./staff.xlsx" with { sheet: "Staff", header: "3" }
    import map from "./map.geojson" with { type: "json" }
    import { big, hits } from "./lib"
    console.log(staff[0].code, staff[0].since.getUTCFullYear(), map.features[0].id, big, hits[1].n)`);
  expect(ran.stream("stdout")).toBe("0042 1999 7 9223372036854775807n 2\n");
  const exported = await kernel.run("%export out/main.ts\n%export --bundle main.mjs");
  expect([exported.error, exported.stream("stderr")]).toEqual(["", ""]);
  expect(exported.stream("stdout")).toContain("lib/data.exported.ts");
  expect(readFileSync(join(folder, "lib/data.ts"), "utf8")).toBe(source);

  // Each file stays where it is, since its paths to data start from there.
  const tsnb = pathToFileURL(join(ROOT, "dist/node/index.js")).href;
  for (const name of ["out/main", "lib/index.exported", "lib/data.exported"]) {
    const { code } = await transform(readFileSync(join(folder, `${name}.ts`), "utf8"), { loader: "ts" });
    const linked = code.replace('from "tsnb"', `from "${tsnb}"`).replaceAll('.exported"', '.exported.mjs"');
    writeFileSync(join(folder, `${name}.mjs`), linked);
  }
  expect(await succeed("node", ["out/main.mjs"], { cwd: folder })).toBe(ran.stream("stdout"));
  for (const name of samples) rmSync(join(folder, name));
  expect(await succeed("node", ["main.mjs"], { cwd: folder })).toBe(ran.stream("stdout"));
});

test("a bundle has the readers of data only if it calls readRows", async ({ start, folder }) => {
  const kernel = await start(Object.fromEntries(["staff.xlsx", "zstd.parquet"].map(readSample)));
  await kernel.run('console.log(csv("n\\n1")[0].n)');
  await kernel.run("%export --bundle small.mjs");
  await kernel.run(`for (const name of ["staff.xlsx", "zstd.parquet"]) {
    console.log((await readRows(await fs.promises.readFile(name))).length)
  }`);
  await kernel.run("%export --bundle large.mjs");
  const hasReaders = (name) => readFileSync(join(folder, name), "utf8").includes("cannot be read as Parquet");
  expect(["small.mjs", "large.mjs"].map(hasReaders)).toEqual([false, true]);
  expect(await succeed("node", ["large.mjs"], { cwd: folder })).toBe("1\n1\n3\n");
});

test("an export does not overwrite a file that has the name of its copy", async ({ start, folder }) => {
  const kernel = await start({
    "a.csv": "n\n1",
    "a.ts": 'export { default } from "./a.csv"',
    "a.exported.ts": "// Mine",
  });
  await kernel.run('import rows from "./a"; console.log(rows)');
  expect((await kernel.run("%export main.ts")).error).toContain("a.exported.ts is another file");
  expect(readFileSync(join(folder, "a.exported.ts"), "utf8")).toBe("// Mine");
});

test("a redeclaration that no module can express is named", async ({ kernel }) => {
  await kernel.run("const unit = 2; const show = () => String(unit)");
  await kernel.run("const unit = 'cm'");
  expect((await kernel.run("%export main.ts")).error).toContain("Cannot export 'unit': In[2] declares it again");
});

test("imports from one module are one statement", async ({ start, folder }) => {
  const kernel = await start({ "a.ts": "export const x = 1, y = 2; export type T = 1", "b.d.ts": "export type U = 1" });
  await kernel.run("import { x, T } from './a'\nimport type { U } from './b'");
  await kernel.run("import { y as z } from './a'");
  await kernel.run("%export main.ts");
  expect(readFileSync(join(folder, "main.ts"), "utf8")).toBe(
    'import { x, type T, y as z } from "./a";\nimport type { U } from "./b";\n',
  );
  expect((await kernel.run("%export --bundle main.cjs")).error).toContain("is an ES module");
});

test("a declaration from a cell that failed is named", async ({ kernel }) => {
  await kernel.run("const half = 1; throw 1");
  await kernel.run("half");
  expect((await kernel.run("%export main.ts")).error).toContain("In[2] uses 'half', from a cell that failed");
});

test("a bundle carries the API and packages", async ({ kernel, folder }) => {
  await kernel.run("import ms from 'ms'\n%test\ntest('parses', () => assert.equal(ms('1s'), 1000))");
  expect((await kernel.run("%export --bundle main.mjs")).error).toBe("");
  expect(await succeed("node", ["main.mjs"], { cwd: folder })).toContain("parses");
});

test("a value from set() is exported as it was given, or named as too large", async ({ kernel, folder }) => {
  await kernel.session.engine.set("rows", [{ when: new Date(5) }], "{ when: Date }[]");
  await kernel.run("rows.push({ when: new Date(6) }); console.log(rows.map(({ when }) => +when).join())");
  expect((await kernel.run("%export given.ts\n%export --bundle given.mjs")).stream("stderr")).toBe("");
  expect(await succeed("node", ["given.mjs"], { cwd: folder })).toBe("5,6\n");

  await kernel.session.engine.set("samples", new Float64Array(1e6), "Float64Array");
  await kernel.run("samples.length");
  expect((await kernel.run("%export given.ts")).error).toContain("'samples', whose value came from set()");
});
