// Fixes, rename, references and formatting, as the kernel works them out. test/support/refactoring.ts has the keys.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "../support/in-process.ts";

async function ask(kernel, topic, texts, more = {}) {
  const cells = texts.map((text, index) => ({ id: String(index), text: text.replace("‸", "") }));
  const at = texts.findIndex((text) => text.includes("‸"));
  const reply = await kernel.askEditor(topic, { cells, cell: String(at), offset: texts[at]?.indexOf("‸"), ...more });
  expect(reply.status, `${reply.evalue} for ${texts}`).toBe("ok");
  return reply.answer;
}

function applied(texts, edits) {
  return texts.map((text, index) =>
    edits
      .filter(({ cell }) => cell === String(index))
      .sort((a, b) => a.start - b.start)
      .reduceRight(
        (code, { start, end, text }) => code.slice(0, start) + text + code.slice(end),
        text.replace("‸", ""),
      ),
  );
}

/** In a notebook, `|` parts the cells, and `«old→new»` is what changes. `«old»` becomes `z`. */
const before = (notebook) => notebook.replace(/«([^→»]*)[^»]*»/g, "$1").split(" | ");
const after = (notebook) =>
  notebook
    .replace(/«[^→»]*(?:→([^»]*))?»/g, (_, text) => text ?? "z")
    .replace("‸", "")
    .split(" | ");

test("a rename changes all that means the same, and nothing else", async ({ kernel }) => {
  for (const notebook of [
    "const «a» = 1 | «‸a» + 1; 'a'; ((a) => a)(2) // a | const a = 'two' | a.length",
    "const a = 1 | a + 1 | const «a‸» = 'two' | «a».length",
    "const «‸a» = 1 | const f = () => «a» | const «a» = 2 | f() + «a» | %reset | const a = 3",
    "const «‸a» = 1 | [1].map(() => «a») | const a = 2",
    "%typecheck warn\nfunction f() { return «a» } | const «‸a» = 2",
    "const «‸a» = 1 | const o = { «a→a: z» }; o.a | { «a→a: z» } | export { «a→z as a» }",
    "const a = 1 | const o = { «a→z: a» } | o.«‸a» + o['«a»'] | const { «a→z: a» } = o",
    "const { «a→a: z» } = { a: 1 } | «‸a»",
    "const o = { «‸a»: 1 } | let a; ({ «a→z: a» } = o)",
    "interface P { «a»: number } | class C implements P { «a» = 1 } | class D extends C { «a» = 2 } | const p: P = { «a»: 1 }, q = { a: 1 }; type T = P['«a»'] | new D().«‸a»",
    "class C { constructor(public «a»: number) { «a» + this.«a» } } | new C(1).«‸a»",
    "class C { «#a→#z» = 1; f() { return this.«#‸a→#z» } }",
    "class C { «a»() {} } | class C { «a»() {} } | new C().«‸a»()",
    "const rows = [{ «a»: 1 }, { «a»: 2 }] | rows.map((row) => row.«‸a»)",
    "interface P { «‸a»: number } | const ps: P[] = [1].map((n) => ({ «a»: n })), qs = [1].map((a) => ({ a }))",
    "const n = 1 | const f = () => ({ «a»: n }) | const n = 'one' | f().«‸a»",
    "const n = 1 | const «f» = () => n | const n = 'one' | «‸f»().length",
    "type «A» = 1 | const A = 1 | const b: «‸A» = A",
    "enum E { «a», b = «a» } | E.«‸a»",
    "import { «join→join as z» } from 'node:path' | «‸join»('a')",
    "import «p», { join as j } from 'node:path' | «‸p».sep",
    "/** @param «a» one */\nfunction f(«‸a»: number) { let xs = []; return «a» }",
    "function «‸a»() {} | %exec «a» a\n%init «a» | //tsnb:%rm b «a» | %%bash\necho a",
    "const app = { «‸a»() {} } | %exec app.«a»",
    "const «a» = 1\n%%\nconst b = «‸a» | %%\nconst a = 2; () => a | %wasm\n«a»",
  ]) {
    const name = notebook.includes("#") ? "#z" : "z";
    const { edits, refusal } = await ask(kernel, "rename", before(notebook), { name });
    expect.soft(refusal ?? applied(before(notebook), edits), notebook).toEqual(after(notebook));
  }
});

test("a rename that would change a meaning is refused", async ({ kernel }) => {
  await kernel.run("const gone = 1");
  for (const [notebook, name, refusal] of [
    ["const ‸a = 1", "two words", "not an identifier"],
    ["const ‸a = 1", "", "not an identifier"],
    ["const ‸a = 1", "class", "reserved"],
    ["const ‸a = 1 | const b = 2", "b", "in use"],
    ["const ‸a = 1 | function f(b) { return a + b }", "b", "in use"],
    ["const ‸a = 1 | Math.PI", "Math", "in use"],
    ["const b = 1 | function f(‸a) { return a + b }", "b", "in use"],
    ["function f() { const ‸a = 1, b = 2 }", "b", "in use"],
    ["interface P { ‸a: 1; b: 2 }", "b", "in use"],
    ["class B { b() {} } | class C extends B { ‸a() {} }", "b", "in use"],
    ["[].‸length", "z", "outside"],
    ["‸display(1)", "z", "outside"],
    ["‸gone", "z", "outside"],
    ["declare const ‸a: 1", "z", "outside"],
    ["‸nothing", "z", "No declaration"],
    ["1 ‸+ 1", "z", "no name"],
  ]) {
    expect.soft((await ask(kernel, "rename", before(notebook), { name })).refusal, notebook).toContain(refusal);
  }
  const inFile = { name: "z", origin: { kind: "file", path: "a.ts" } };
  expect((await ask(kernel, "rename", ["export const ‸a = 1"], inFile)).refusal).toContain("other files");
  expect((await ask(kernel, "rename", ["export function f(‸a) { a }"], inFile)).edits).toHaveLength(2);
  expect(await ask(kernel, "references", ["const a = 1", "'🙂' + ‸a", "const a = 2"])).toEqual({
    name: "a",
    places: [
      { cell: "0", start: 6, end: 7, isDeclaration: true },
      { cell: "1", start: 7, end: 8, isDeclaration: false },
    ],
  });
  expect((await ask(kernel, "references", ["Math.‸PI", "Math.PI + Math.E"])).places).toHaveLength(2);
});

test("the first fix mends the error", async ({ kernel, folder }) => {
  mkdirSync(join(folder, "lib"));
  writeFileSync(join(folder, "lib/shapes.ts"), "export const area = 1, side = 2; export default class Box {}");
  for (const [name, types] of Object.entries({ one: "default 1", two: "const two: 2", many: "const a: 1" })) {
    const root = join(folder, "node_modules", name);
    mkdirSync(root, { recursive: true });
    writeFileSync(join(root, "package.json"), JSON.stringify({ name, version: "1.0.0", type: "module" }));
    writeFileSync(join(root, "index.js"), "");
    writeFileSync(join(root, "index.d.ts"), `export ${types}`);
  }
  const later = "const later = async () => 1 | ";
  for (const notebook of [
    "const total = 1 | «to‸tl→total» + 1",
    "const total = 1 | ‸1 + «totl→total»",
    "const row = { 'Cost Total': 1 } | «row.‸CostTotal→row[\"Cost Total\"]»",
    "%time\nlet xs = []; Math.«‸flor→floor»(1)",
    "import { «‸readFilSync→readFileSync» } from 'node:fs'",
    "const p: { colour?: 1 } = { «‸color→colour»: 1 }",
    "const ‸s: 'north'|'south' = «'nort'→\"north\"»",
    '%time\n«→import { area } from "./lib/shapes.ts";\n»‸area',
    '«→import Box from "./lib/shapes.ts";\n»new ‸Box()',
    "import { area«→, side» } from './lib/shapes.ts'\n‸side",
    '%%writefile u.ts\nexport type Unit = 1 | «→import { Unit } from "./u.ts";\n»let u: ‸Unit',
    '«→import { readFileSync } from "node:fs";\n»‸readFileSync("a")',
    '«→import one from "one";\n»‸one',
    '«→import { two } from "two";\n»‸two',
    '«→import * as Many from "many";\n»‸Many.a',
    `${later}«→(await »later()«→)».‸toFixed()`,
    `${later}1\n«→;(await »later()«→)».‸toFixed()`,
    `${later}const ‸n: number = «→await »later()`,
    `${later}Math.abs(«→await »‸later())`,
    `${later}«→await »‸later() * 2`,
    `${later}«→await »‸later() + «→await »later()`,
    `${later}export «→async »function f(): «number→Promise<number>» { ‸return «→await »later() }`,
    "for (const n of «→await »‸Promise.resolve([1]));",
    "const { ‸a } = «→await »Promise.resolve({ a: 1 })",
    "«→async »function f() { ‸await 1 }",
    "interface P {\n«→  wings: number;\n»  legs: 4\n} | declare const p: P; p.‸wings = 2",
    "interface P { legs: number } | const ‸p: P = {«→\n  legs: 0\n»}",
    "class C { n = 1; f() { return «→this.»‸n } }",
  ]) {
    const [first] = await ask(kernel, "fixes", before(notebook));
    expect.soft(first && applied(before(notebook), first.edits), notebook).toEqual(after(notebook));
  }
  const implementing = ["export interface Q {}", "interface P { f(q: Q): void }", "class ‸C implements P {}"];
  const [{ edits }] = await ask(kernel, "fixes", implementing);
  expect(applied(implementing, edits)[2]).toMatch(/^class C implements P \{\n {2}f\(q: Q\): void/);
  expect(await ask(kernel, "fixes", ["const ‸a = 1"])).toEqual([]);
  expect(await ask(kernel, "fixes", ["Math.‸zzzzzz"])).toEqual([]);
});

test("formatting leaves commands, their bodies and broken cells as they are", async ({ kernel }) => {
  const cells = [
    [
      "const done=[1,2].map(x=>{\nreturn `a  ${x}\n   b`\n})",
      "const done = [1, 2].map(x => {\n  return `a  ${x}\n   b`\n})",
    ],
    [
      "  %env  A   1  \nlet a=[]\n!ls   -l\n//tsnb:%time\n  ! done",
      "  %env  A   1  \nlet a = []\n!ls   -l\n//tsnb:%time\n!done",
    ],
    ["a=[ ]\n%%writefile  a.ts\nlet   b=1  ", "a = []\n%%writefile  a.ts\nlet   b=1  "],
    ["%%\n{a:1,\nb:2}", "%%\n{\n  a: 1,\n  b: 2\n}"],
    ["if(a){\n/**\n* Text\n*/\nfunction f( ){}\n}", "if (a) {\n  /**\n  * Text\n  */\n  function f() {}\n}"],
    ["const   b = (", "const   b = ("],
  ];
  const texts = cells.map(([text]) => text);
  const { edits, unparsed } = await ask(kernel, "format", texts);
  expect(applied(texts, edits)).toEqual(cells.map(([, formatted]) => formatted));
  expect(unparsed).toEqual(["5"]);
  expect((await ask(kernel, "format", applied(texts, edits))).edits).toEqual([]);

  const two = ["a=1", "if (a) {\r\nb\r\n}"];
  const one = await ask(kernel, "format", two, { only: "1", indent: "\t" });
  expect(applied(two, one.edits)).toEqual(["a=1", "if (a) {\r\n\tb\r\n}"]);
});
