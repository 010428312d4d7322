// What the kernel tells an editor of a notebook as it is typed. test/support/typing.ts has the same in a browser.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { deferred } from "../../src/common/deferred.ts";
import { createNodePlatform } from "../../src/hosts/node/node-platform.ts";
import { readSample } from "../support/cases.ts";
import { DIST } from "../support/environment.ts";
import ts from "typescript";
import { test } from "../support/in-process.ts";

const cellsOf = (texts) => texts.map((text, index) => ({ id: String(index), text: text.replace("‸", "") }));

/** Each mark as `cell severity marked-text`. */
async function marks(kernel, ...texts) {
  const reply = await kernel.askEditor("underlines", { cells: cellsOf(texts) });
  expect(reply.status, reply.evalue).toBe("ok");
  return reply.answer.flatMap(([id, found]) =>
    found.map(({ severity, start, end }) => `${id} ${severity} ${texts[id].slice(start, end)}`),
  );
}

async function ask(kernel, topic, ...texts) {
  const cell = texts.findIndex((text) => text.includes("‸"));
  const reply = await kernel.askEditor(topic, {
    cells: cellsOf(texts),
    cell: String(cell),
    offset: texts[cell].indexOf("‸"),
  });
  expect(reply.status, reply.evalue).toBe("ok");
  return reply.answer;
}

test("a cell whose types take too long gets a note, and is not tried again for a key elsewhere", async ({ kernel }) => {
  const tree =
    'type Tree<D, P extends string = ""> = D extends `x${infer R}` ? Tree<R, `${P}a`> | Tree<R, `${P}b`> : 0';
  // The compiler's own limit ends one such type after some seconds, but starts anew for the next.
  const each = (name) => `${name}: Tree<"${"x".repeat(40)}", "${name}"> = 0`;
  const slow = `const ${["slow", ..."abcdefgh"].map(each).join(", ")}, sum = n + 1`;
  const above = (key) => `${tree}\nconst n = 1\n// ${key}`;
  const below = ["slow.anything + sum", "n.nope"];
  await kernel.run("const kept = 7");
  // A question below it comes to the slow cell first.
  const { matches } = await ask(kernel, "complete", above(0), slow, "slow; n.toFix‸");
  expect(matches.map(({ text }) => text)).toContain("toFixed");

  const { objectAllocator } = ts;
  const Type = objectAllocator.getTypeConstructor();
  let made = 0;
  objectAllocator.getTypeConstructor = () =>
    class extends Type {
      constructor(...given) {
        super(...given);
        made++;
      }
    };
  try {
    // The import has a new checker made, whose types are counted.
    for (const key of [1, 2]) {
      const cells = [above(key), slow, ...below, "import 'node:os'"];
      expect(await marks(kernel, ...cells)).toEqual([`1 warning ${slow}`, "3 error nope"]);
    }
  } finally {
    objectAllocator.getTypeConstructor = () => Type;
  }
  expect(made).toBeGreaterThan(0);
  expect(made).toBeLessThan(50_000);

  expect(await marks(kernel, "type Tree<D, P> = 0; const n = 1", slow, ...below)).toEqual([
    "2 error anything",
    "3 error nope",
  ]);
  expect((await kernel.run("kept")).result).toBe("7");
});

test("a notebook is marked as a run from the top would see it", async ({ kernel }) => {
  await kernel.run("const later = 1, kept = 2; const changed = 'text'");
  for (const [texts, expected] of [
    [["interface A { n: 1 }", "const a: A = { n: 1 }", "a.n"], []],
    [
      ["interface A { m: 1 }", "const a: A = { n: 1 }", "a.n"],
      ["1 error n", "2 error n"],
    ],
    [["later + 1", "const later = 1", "later + 1"], ["0 error later"]],
    [["const changed = 1", "changed.toFixed()", "kept"], ["2 warning kept"]],
    [["const U = 1", "type U = string", "const u: U = String(U)", "%rm U", "U"], ["4 error U"]],
    [["const x = 1", "%reset\nx"], ["1 error x"]],
    [["const x = 1\n%%\nconst x = 'local', only = x.length", "x.toFixed() + only"], ["1 error only"]],
    [
      ["const s = 1; const now = () => s", "const s = 'a'; now().length", "now().length + now().toFixed"],
      ["2 error toFixed"],
    ],
    [["const r = 1", "function f() { return r * 2 }", "const r = 'two'"], ["2 warning r"]],
    // An error that `f` had from the start is not the fault of the new `r`, whatever has been declared since.
    [["const r = 1", "function f() { return r.nope }", "const r = 2"], ["1 error nope"]],
    [
      [
        "const r = 1",
        "function f() { return [r, late] }",
        "declare global { var late: number }",
        "const r = 'two'",
        "late.toFixed()",
      ],
      ["1 error late"],
    ],
    [["[1]", "console.log(1)", "_[0].toFixed() + _.nope"], ["2 error nope"]],
    [["declare global { var shared: number }", "shared.toFixed() + path.sep + html`a`"], []],
    [["shared"], ["0 error shared"]],
    [
      [
        "declare global { interface Box { size: number; open: 1 } }\nconst one = 1",
        "declare global { interface Box { size: string } }",
        "(box: Box) => box.size.length + box.open + one + box.size.toFixed",
      ],
      ["2 error toFixed"],
    ],
    [
      ["const xs = []; xs.push(1); const n: string = 1", "{ a: missing }"],
      ["0 error n", "1 error missing"],
    ],
    [["const open = (", "1"], ["0 error "]],
  ]) {
    expect(await marks(kernel, ...texts), texts.join(" / ")).toEqual(expected);
  }
  expect((await kernel.run("shared")).error).toContain("TS2304");
});

test("commands draw no false marks, and count for the cells below", async ({ kernel, folder }) => {
  for (const [texts, expected] of [
    [["%env A 1\n!ls -l\nconst done = true\n!done", "%%bash\necho (", "%%writefile a.txt\n)"], []],
    [
      ["const n = 1\n%wasm\n!document.hidden && root.append(String(n)); Buffer", "document"],
      ["0 error Buffer", "1 error document"],
    ],
    [["%tpyecheck off"], ["0 error %tpyecheck off"]],
    [
      ["1 as string", "%typecheck warn\nMath.a", "%typecheck off", "Math.b", "(", "%typecheck error\nMath.c"],
      ["0 error 1 as string", "1 warning a", "4 error ", "5 error c"],
    ],
    [["%tsconfig noImplicitAny=true", "function f(a) {}"], ["1 error a"]],
    [
      ["%%writefile lib/units.ts\nexport const km = 1", "import { km, mile } from './lib/units'\nkm.toFixed()"],
      ["1 error mile"],
    ],
    [["%%writefile lib/units.ts\nexport const mile = 1", "%cd lib\nimport { mile } from './units'"], []],
    [["import './absent'"], ["0 error './absent'"]],
  ]) {
    expect(await marks(kernel, ...texts), texts.join(" / ")).toEqual(expected);
  }
  expect(existsSync(join(folder, "lib"))).toBe(false);
  await kernel.run("%typecheck off");
  expect(await marks(kernel, "Math.nope")).toEqual([]);
});

test("typing fetches nothing, and files and packages count once they are there", async ({ kernel, folder }) => {
  const texts = [
    "import { sum } from 'd3-array'\nimport { n } from './n'",
    "sum(1).toFixed() + median([1]) + n.length",
  ];
  expect(await marks(kernel, ...texts)).toEqual(["0 error './n'", "0 hint 'd3-array'", "1 error median"]);
  expect((await kernel.run("%noautoget\nimport 'd3-array'")).error).toContain("not installed");

  await kernel.run("%install d3-array");
  writeFileSync(join(folder, "n.ts"), "export const n = 1");
  expect(await marks(kernel, ...texts)).toEqual(["1 error 1", "1 error length"]);
  writeFileSync(join(folder, "n.ts"), "export const n = 'a'");
  expect(await marks(kernel, texts[0], "n.length")).toEqual([]);
});

test("completion, hover, calls and definitions know the cells above and not those below", async ({ kernel }) => {
  const above =
    "/** A pet. */\ninterface Pet { legs: number; /** @deprecated */ feet: number }\nconst { cat }: { cat: Pet } = {} as never";
  const texts = async (...cells) => (await ask(kernel, "complete", ...cells)).matches.map(({ text }) => text);
  expect(await texts(above, "cat.‸")).toEqual(["legs", "feet"]);
  expect(await texts(above, "ca‸", "const cattle = 1")).toEqual(expect.not.arrayContaining(["cattle"]));
  expect((await texts(above, "const cart = 1\n%%\nca‸")).slice(0, 3)).toEqual(["cart", "cat", "cache"]);
  expect(await texts(above, "%rm c‸")).toEqual(["cat"]);
  expect(await texts("'a'.upper‸")).toEqual(["toLocaleUpperCase", "toUpperCase"]);
  expect(await texts("%wasm\ndocument.bod‸")).toEqual(["body"]);
  expect((await ask(kernel, "complete", above, "cat.‸")).matches[1]).toEqual({
    text: "feet",
    kind: "property",
    signature: ": number",
    isDeprecated: true,
  });

  expect(await ask(kernel, "hover", above, "let p: P‸et")).toEqual({
    signature: "interface Pet",
    documentation: "A pet.",
  });
  expect((await ask(kernel, "call", "Math.max(1, 2, ‸")).parts).toEqual(["max(", "...values: number[]", "): number"]);
  expect(await ask(kernel, "call", "Math.max(1)‸")).toBeUndefined();

  for (const [text, name] of [
    ["c‸at", "cat }"],
    ["cat.le‸gs", "legs"],
    ["let p: Pet = { le‸gs: 1 }", "legs"],
    ["let p: ‸Pet", "Pet {"],
  ]) {
    expect(await ask(kernel, "definition", above, text), text).toEqual({ cell: "0", offset: above.indexOf(name) });
  }
  expect(await ask(kernel, "definition", "const xs = []; (n) => n‸")).toEqual({ cell: "0", offset: 16 });
  expect((await ask(kernel, "definition", "Math.fl‸oor")).elsewhere).toMatch(/^lib\.es5\.d\.ts:\d+$/);
});

test("a newer question drops an older one, no status is sent, and a bad one is refused", async ({ kernel }) => {
  kernel.received.length = 0;
  const replies = await Promise.all(
    ["Math.a", "Math.ab", "Math.abs"].map((text) => kernel.askEditor("underlines", { cells: cellsOf([text]) })),
  );
  expect(replies).toEqual([
    { status: "ok", isDropped: true },
    { status: "ok", isDropped: true },
    { status: "ok", answer: [["0", []]] },
  ]);
  expect((await kernel.askEditor("underlines", { cells: [1] })).ename).toBe("BadRequest");
  expect((await kernel.askEditor("dance", { cells: [] })).evalue).toContain("dance");
  expect(kernel.received.map(({ header }) => header.msg_type)).toEqual(Array(5).fill("tsnb_editor_reply"));
});

test("a stop is answered while a long notebook is still being checked", async ({ kernel }) => {
  const busy = kernel.run("console.log('busy'); for (;;);");
  await kernel.next(({ content }) => content.text === "busy\n");
  const cells = cellsOf(
    Array.from({ length: 3000 }, (_, n) => `const v${n} = [${n && `v${n - 1}.length`}].map((n) => n + 1)`),
  );
  const checked = kernel.askEditor("underlines", { cells }).then(() => "checked");
  await new Promise((resolve) => setImmediate(resolve));
  await kernel.interrupt();
  expect(await Promise.race([checked, busy.then(() => "stopped")])).toBe("stopped");
  await checked;
});

test("the columns of each format are known before any cell has run", async ({ start }) => {
  const samples = ["staff.xlsx", "zstd.parquet", "joined.jsonl.gz"].map(readSample);
  const kernel = await start({ ...Object.fromEntries(samples), "map.geojson": '{ "features": [{ "id": 7 }] }' });
  const imports = `import staff from './staff.xlsx' with { sheet: 'Staff' }; import rows from './zstd.parquet'
    import hits from './joined.jsonl.gz'; import map from './map.geojson' with { type: 'json' }`;
  const uses = "staff[0].cdoe; rows[0].items[0].cots; hits[0].n.length; map.features[0].di; staff[0].since.getTime()";
  expect(await marks(kernel, imports, uses)).toEqual(["1 error cdoe", "1 error cots", "1 error length", "1 error di"]);
  const { matches } = await ask(kernel, "complete", imports, "rows[0].place?.to‸");
  expect(matches.map(({ text }) => text)).toEqual(["town"]);
});

test("a data file's columns are known before any cell has run", async ({ start }) => {
  const kernel = await start({ "a.csv": "town,kg\nLyon,\nOslo,2\n" });
  const imports = "import rows from './a.csv'; import text from './a.csv' with { type: 'text' }";
  expect(await marks(kernel, imports, "rows[0].twon + text.trim(); rows[0].kg * 2; summary(rows)")).toEqual([
    "1 error twon",
    "1 error rows[0].kg",
  ]);
  const offered = async (...texts) => (await ask(kernel, "complete", ...texts)).matches.map(({ text }) => text);
  expect(await offered(imports, "rows[0].t‸")).toEqual(["town"]);
  expect(await offered("cs‸")).toContain("csv");
  expect(await marks(kernel, "%%writefile b.csv\nn\n1", "import b from './b.csv'; b[0].n.length")).toEqual([
    "1 error length",
  ]);
});

test("underlines and completions do not wait for documentation, and are the same once it has come", async ({
  start,
  folder,
}) => {
  const { readAsset } = createNodePlatform(DIST, folder);
  const download = deferred();
  async function readSlowly(name) {
    if (!name.endsWith("-bare.json")) await download.promise;
    return readAsset(name);
  }
  const kernel = await start({ "pets.ts": "/** Its legs. */\nexport const legs = 4" }, { readAsset: readSlowly });
  const IMPORT = 'import { legs } from "./pets.ts"; import fs from "node:fs"';
  const answers = async () => [
    await marks(kernel, IMPORT, "fs.readFileSync(legs, 5)"),
    await ask(kernel, "complete", IMPORT, "fs.‸"),
    await ask(kernel, "complete", IMPORT, "'a'.‸"),
    await ask(kernel, "complete", IMPORT, "‸"),
  ];
  const hover = ask(kernel, "hover", IMPORT, "fs.exists‸Sync");
  const early = await answers();
  expect(early[0]).toEqual(["1 error 5"]);
  expect(early[1].matches).toContainEqual(expect.objectContaining({ text: "exists", isDeprecated: true }));

  download.resolve();
  expect((await hover).documentation).toContain("if the path exists");
  expect((await ask(kernel, "hover", IMPORT, "le‸gs")).documentation).toBe("Its legs.");
  expect(await answers()).toEqual(early);
});
