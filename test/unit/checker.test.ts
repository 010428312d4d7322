// Our checker leans on compiler internals. These tests hold it to the public language service.
import { join } from "node:path";
import { expect } from "@playwright/test";
import ts from "typescript";
import { DEFAULT_OPTIONS, FIXED_OPTIONS } from "../../src/checker/options.ts";
import { ROOT } from "../support/environment.ts";
import { test } from "../support/in-process.ts";

const DECLARATIONS = [
  "interface Row { id: number; tag?: string }\ntype Keys<T> = { [K in keyof T]-?: K }[keyof T]",
  "abstract class Base<T> { protected secret = 1; private hidden = 2; readonly fixed = 3; abstract get(): T }",
  "class Rows extends Base<Row[]> { get() { return [{ id: this.secret }] } }\nconst rows = new Rows()",
  "enum Colour { Red, Green }\nconst enum Flag { On = 1 }\nnamespace Geo { export type Unit = 'm'; export const k = 2 }",
  "let count = 0, either: string | number = 1\nconst frozen = { a: [1, 2] } as const\nconst key = Symbol()",
  "function pick<T, K extends keyof T>(o: T, k: K) { return o[k] }\nconst first = () => rows.get()[0]",
  "function isRow(v: unknown): v is Row { return true }\nfunction check(v: unknown): asserts v is string {}",
  "type Shape = { kind: 'dot' } | { kind: 'box'; side: number }\nasync function* stream() { yield first() }",
  "declare global { interface Array<T> { second(): T } }",
];

const PROBES = [
  "const r: Row = { id: 1, other: 2 }",
  "const k: Keys<Row> = 'nope'",
  "new Base()",
  "rows.secret + rows.hidden; rows.fixed = 1",
  "class Bad extends Base<string> {}",
  "const c: Colour = 7; const u: Geo.Unit = 'km'; Geo.k = 1; Flag.Off",
  "count = 'a'; frozen.a.push(3); frozen = frozen; pick = pick",
  "const n: string = pick(first(), 'id'); pick(first(), 'no')",
  "first().tag.length",
  "(v: unknown) => { if (isRow(v)) v.nope; check(v); v.toFixed() }",
  "(s: Shape) => { if (s.kind === 'dot') s.side; const rest: never = s }",
  "for await (const row of stream()) row.id.length",
  "const o: { [key]: 1 } = {}",
  "const s: string = [1].second()",
  "either = true",
  "// @ts-expect-error\ncount = 1",
  "// @ts-expect-error\ncount = ''\nRow",
  "count++; void rows.get().map((row) => row.id + Colour.Green)",
];

function referenceErrors(probe) {
  const lead = `${DECLARATIONS.join("\n")};\n`;
  const lib = ["lib.es2023.d.ts"];
  const read = (path) => (path === "/whole.ts" ? lead + probe : ts.sys.readFile(path));
  const host = {
    getCompilationSettings: () => ({ ...DEFAULT_OPTIONS, ...FIXED_OPTIONS, lib, types: [] }),
    getScriptFileNames: () => ["/whole.ts"],
    getScriptVersion: (path) => (path === "/whole.ts" ? probe : ""),
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(read(path)),
    getCurrentDirectory: () => "/",
    getDefaultLibFileName: () => join(ROOT, "node_modules/typescript/lib/lib.d.ts"),
    readFile: read,
    fileExists: (path) => read(path) !== undefined,
  };
  const diagnostics = ts.createLanguageService(host, registry).getSemanticDiagnostics("/whole.ts");
  return diagnostics.map(({ code, start, messageText }) => {
    const lines = probe.slice(0, start - lead.length).split("\n");
    const [message] = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
    return `${lines.length}:${lines.at(-1).length + 1} - error TS${code}: ${message}`;
  });
}
const registry = ts.createDocumentRegistry();

test("cells get the errors that one file with all their code gets", async ({ kernel }) => {
  for (const code of DECLARATIONS) expect((await kernel.run(code)).error).toBe("");
  for (const probe of PROBES) {
    const { error } = await kernel.run(probe);
    expect(
      [...error.matchAll(/^In\[\d+\]:(.*)$/gm)].map((match) => match[1]),
      probe,
    ).toEqual(referenceErrors(probe));
  }
});

test("a long chain of inferred types survives the checker's replacement", async ({ kernel }) => {
  await kernel.run("const even = { n: 0 }");
  for (let turn = 0; turn < 700; turn++) {
    await kernel.run("const odd = { n: even.n + 1 }");
    await kernel.run("const even = { n: odd.n + 1 }");
  }
  expect((await kernel.run("even.n")).result).toBe("1400");
  expect((await kernel.run("even.n.length")).error).toContain("TS2339");
});
