// `tsnb check` on docs that were written for other tools or for none, and what fails `tsnb run` outside a cell.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test as base } from "@playwright/test";
import { pageOf } from "../support/documents.ts";
import { CLI, exec, temporaryFolder, writeFiles } from "../support/environment.ts";
import { startMockRegistry } from "../support/registry.ts";

const test = base.extend({
  folder: ({}, use) => temporaryFolder(use),
  tsnb: ({ folder }, use) => use((...args) => exec(process.execPath, [CLI, ...args], { cwd: folder })),
});

/** Each error or warning, as its place, severity and code. */
const brief = (stdout) => stdout.replaceAll("\\", "/").match(/^\S+ - (?:error|warning)(?: TS\d+)?/gm) ?? [];
const tsx = (code) => `\n\`\`\`tsx\n${code}\n\`\`\`\n\n`;

const LIBRARY = {
  "package.json": '{ "name": "boxes", "types": "dist/not-built.d.ts" }',
  "src/index.ts": `
    export interface Options { retries: number; label?: string }
    export class Box<T> {
      constructor(readonly value: T) {}
      map<U>(change: (value: T) => U): Box<U> { return new Box(change(this.value)) }
    }
    export const box = <T>(value: T) => new Box(value)
    export const make = <T>(source: () => T[]) => source()[0]
    export const twice = (n: number) => n * 2
    export const email = () => "a@b.c"
    export declare function generate<T = string>(options: { model: string; output?: Box<T>; tries?: number }): T
    export default function server() { return { listen() {} } }
    export function connect(options: Options, done?: () => number) { return box(options) }`,
};

/** None has an error that is the library's business. */
const SKETCHES = [
  'import { box, Box, connect, make, twice, type Options } from "boxes"\nimport { thing } from "your-package"',
  "function twice(n: Amount): string;",
  "function box(value: string): string { ... }",
  "class Box<T> {\n  open(): T { ... }\n}",
  "interface Options { other: string }",
  "const four: number = twice(2)\nconst made: Box<number> = box(1).map(twice)\nconst given: Options = { retries: 1 }",
  'const options = { label: "a"\n  ...\n}\nconnect(options); options.anything',
  "connect(...); connect(/* options */); connect({ /* ... */ }); twice(…); connect({ retries: 1 }, () => { ... })",
  'twice("...".length, ...)',
  "map<U>(change: (value: T) => U): Box<U>",
  'retries: "3",\ntwice(a, b) { return 1 }',
  "private twice(a, b) {\n  return this.a\n}",
  ".map(...)\n.open()",
  "const sum = add(first, second)",
  "twice(text); twice(path); twice(name); email.toLowerCase(); thing.anything; make(missing).anything",
  'const one = "a"\none.length\nconst one = 1\ntwice(one)',
  '// Type error: a number is needed\ntwice("2")\n\ntwice(true) // ❌',
  "class Partial1 {\n  // ...\n}\nnew Partial1().more()",
  "generate({\n  // ...\n  output: box(1),\n})",
  "twice(/* a count */); Math.pow(2 /* the power */)",
  "const kind: { ok: true } | { ok: false; why: string } = { ok: true }\nif (!kind.ok) kind.why",
  "const server = makeServer()",
  'import server from "boxes"',
  'import { box, ... } from "boxes"\nconst { value, ... } = box(1)',
  "const input = 1",
  'const input = "a"',
];

/** Each has one, where `‸` is. */
const MISTAKES = [
  ['import { ‸nope } from "boxes"', 2614],
  ['import { deep } from ‸"boxes/deep"', 2307],
  ["box(1).‸mapp(twice) // throws", 2551],
  ["box(undeclared).‸flatten()", 2339],
  ["made.‸flatten()", 2339],
  ['const rest = { a: 1, ... }; twice(‸"2")', 2345],
  ["connect({ ‸retries: '1' }, () => { ... })", 2322],
  ["const ‸word: string = twice(2)", 2322],
  ["email(‸1)", 2554],
  ["box(input).‸flatten()", 2339],
  ['// and then\n.map(() => twice(‸"2"))', 2345],
  ["twice(1, ‸2 /* unused */)", 2554],
  ['generate({ model: "a", /* ... */ ‸tries: "1" })', 2322],
  ["generate({ /* ... */ ‸unheardOf: 1 })", 2353],
  ['box("").‸flatten() // "~~~"', 2339],
  ["if (ready) return { made: box(1).‸flatten() }", 2339],
  ["this is prose\n\ntwice(‸[])", 2345],
];

test("--loose reports misuse of a library, and passes over sketches", async ({ folder, tsnb }) => {
  const marked = `${pageOf(...SKETCHES)}\n## More\n\n${pageOf("twice(input)", "server.listen()", ...MISTAKES.map(([code]) => code))}`;
  writeFiles(folder, { ...LIBRARY, "README.md": marked.replaceAll("‸", "") });
  const places = marked
    .split("\n")
    .flatMap((line, at) => (line.includes("‸") ? `${at + 1}:${line.indexOf("‸") + 1}` : []));
  const { code, stdout, stderr } = await tsnb("check", "--loose", "--list-skipped", "README.md");
  expect(brief(stdout)).toEqual(MISTAKES.map(([, code], at) => `README.md:${places[at]} - error TS${code}`));
  expect(stdout.match(/(?<=passed over: ).*/g)).toEqual([
    ...Array(5).fill("a signature"),
    "a fragment of an object",
    "a fragment of a class",
    "a fragment of a chain of calls",
    "names that the page does not declare (add, first, second)",
    "names that the page does not declare (makeServer)",
  ]);
  expect([code, stderr.trimEnd().split("\n")]).toEqual([
    1,
    [
      "No types are installed for these, so their use is not checked: your-package",
      expect.stringMatching(/^17 errors in 1 file: 35 blocks checked \(\d+ in part\), 10 passed over\.$/),
    ],
  ]);
});

test("--loose asks no registry, where a strict check does", async ({ folder }) => {
  const registry = await startMockRegistry({});
  const env = { ...process.env, npm_config_registry: registry.url, npm_config_cache: join(folder, "cache") };
  const check = (...args) => exec(process.execPath, [CLI, "check", ...args], { cwd: folder, env });
  writeFiles(folder, {
    "a.md": pageOf('import { a } from "your-package"'),
    "b.md": pageOf("%install other", 'import { b } from "npm:third@1"', 'await import("fourth")') + tsx("<b />"),
  });
  try {
    expect([(await check("--loose", "a.md", "b.md")).code, registry.requests]).toEqual([0, []]);
    await check("a.md");
    expect(registry.requests).toContain("/your-package");
  } finally {
    registry.close();
  }
});

test("a strict check suggests --loose for sketches, and not for plain mistakes", async ({ folder, tsnb }) => {
  writeFiles(folder, {
    "a.md": pageOf("f(a, b)", "g(c)", "g(...)", "function h(): void"),
    "b.md": pageOf(...Array(6).fill("Math.nope")),
  });
  expect((await tsnb("check", "a.md")).stderr).toMatch(/try --loose\.\n$/);
  expect((await tsnb("check", "b.md")).stderr).toBe("6 errors in 6 cells of 1 file.\n");
});

test("Twoslash's marks hold for check and run, and no file is written", async ({ folder, tsnb }) => {
  const files = (value) =>
    `// @filename: lib/two.ts\nexport const two: number = ${value}\n// @filename: lib/four.ts\nimport { two } from "./two"\nexport const four = two * 2\n` +
    '// @filename: app.ts\n// ---cut---\nimport { four } from "./lib/four"\nconsole.log(four)';
  const bad = "const bad: string = 1";
  writeFiles(folder, {
    "good.md": `${pageOf(`// @errors: 2322\n${bad}`, `// @noErrors\n${bad}`, files("2"))}\n\`\`\`ts no-run\nthrow 1\n\`\`\``,
    "wrong.md": pageOf(`// @errors: 2322 2345\n${bad}; Math.nope`, `${files("'2'")}.nope`),
  });
  expect(brief((await tsnb("check", ".")).stdout)).toEqual([
    "wrong.md:2:1 - warning",
    "wrong.md:3:29 - error TS2339",
    "wrong.md:8:14 - error TS2322",
    "wrong.md:15:19 - error TS2339",
  ]);
  expect(await tsnb("run", "good.md")).toMatchObject({ code: 0, stdout: "4\n" });
  expect(readdirSync(folder)).toEqual(["good.md", "wrong.md"]);
});

test("the DOM's types come with a tsconfig.json that has them, or with --dom", async ({ folder, tsnb }) => {
  const page = pageOf("document.title = process.version");
  writeFiles(folder, {
    "dom/tsconfig.json": '{ "compilerOptions": { "lib": ["ES2022", "DOM"] } }',
    "dom/a.md": page,
    "dom/b.md": pageOf("document.titel"),
    // Only Node's `performance` has this method.
    "dom/c.md": pageOf("performance.timerify(() => {})"),
    "node/tsconfig.json": '{ "compilerOptions": { "lib": ["ES2022"] } }',
    "node/a.md": page,
  });
  expect(brief((await tsnb("check", ".")).stdout)).toEqual([
    "dom/b.md:2:10 - error TS2551",
    "dom/c.md:2:13 - warning TS2339",
    "node/a.md:2:1 - error TS2584",
  ]);
  expect((await tsnb("check", "--dom", "node")).code).toBe(0);
});

test("tsx blocks get warnings unless errors are asked for, and change no other verdict", async ({ folder, tsnb }) => {
  writeFiles(folder, {
    "node_modules/react/package.json": '{ "name": "react", "version": "19.0.0" }',
    "node_modules/react/jsx-runtime.js": "",
    "node_modules/react/jsx-runtime.d.ts":
      "export namespace JSX { interface Element {} interface IntrinsicElements { b: {} } }",
    "a.md":
      pageOf("const same = <T>(value: T) => value, size = 1") +
      tsx('const Bar = (props: { n: number }) => <b />\nconst size = "big"; <Bar n={same(size)} />') +
      pageOf("size.toFixed(1)"),
  });
  for (const [flags, code, severity] of [
    [[], 0, "warning"],
    [["--tsx-errors"], 1, "error"],
  ]) {
    const found = await tsnb("check", "a.md", ...flags);
    expect([found.code, brief(found.stdout)]).toEqual([code, [`a.md:7:26 - ${severity} TS2322`]]);
  }
  expect(await tsnb("run", "a.md")).toMatchObject({ code: 0, stdout: "'1.0'\n" });
  writeFiles(folder, { "b.md": tsx('const Bar = (props: { n: number }) => <b>...</b>;\n<Bar n="1" />') });
  expect(brief((await tsnb("check", "--loose", "b.md")).stdout)).toEqual(["b.md:4:6 - warning TS2322"]);
});

const TESTS =
  'import { test } from "node:test"\nimport assert from "node:assert"\nconst wait = (ms) => new Promise<void>((go) => setTimeout(go, ms))';
const UNCAUGHT = "a.md:2: the cell that starts here caused an error that nothing caught";

for (const [name, blocks, cause] of [
  ["an error in a timer", ['setTimeout(() => { throw new Error("late") }, 100)', "1"], UNCAUGHT],
  ["a rejection", ['void Promise.reject(new Error("lost"))'], UNCAUGHT],
  ["a slow test", [TESTS, 'void test("a", async () => { await wait(2300); assert.fail() })'], "node:test failed"],
  ["a test that never ends", [TESTS, 'void test("a", () => new Promise(() => {}))'], "that never comes"],
]) {
  test(`run fails after ${name}`, async ({ folder, tsnb }) => {
    writeFiles(folder, { "a.md": pageOf(...blocks) });
    expect(await tsnb("run", "a.md")).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
  });
}

test("the report of a failed test has its place in the page", async ({ folder, tsnb }) => {
  writeFiles(folder, { "a.md": pageOf(TESTS, 'void test("a", () => assert.fail())') });
  expect((await tsnb("run", "a.md")).stdout).toContain("a.md:8:");
});

test("run ends well with passing tests, a rejection that is caught later, and an endless timer", async ({
  folder,
  tsnb,
}) => {
  writeFiles(folder, {
    "a.md": pageOf(TESTS, 'void test("a", () => wait(50))'),
    "b.md": pageOf("const lost = [Promise.reject(1)]", "await lost[0].catch(() => {}); void setInterval(() => {}, 50)"),
  });
  const { code, stdout, stderr } = await tsnb("run", ".");
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/pass 1\n.*fail 0\n.*cancelled 0\n/);
});
