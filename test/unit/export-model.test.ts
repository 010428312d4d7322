import { expect } from "@playwright/test";
import fc from "fast-check";
import { succeed } from "../support/environment.ts";
import { test } from "../support/in-process.ts";

const number = fc.constantFrom("a", "b");
const caller = fc.constantFrom("f", "g");
const module = fc.constantFrom(0, 1, 2);
const small = fc.integer({ min: 1, max: 9 });

/** Each gives a statement, and the names that it declares. `g` may call `f`, and never the other way. */
const statement = fc.oneof(
  fc.tuple(number, small).map(([name, n]) => [`let ${name} = ${n}`, name]),
  fc.tuple(number, small).map(([name, n]) => [`let ${name} = ${n}, seen = g()`, name, "seen"]),
  fc.tuple(number, small).map(([name, n]) => [`${name} += ${n}`]),
  fc.tuple(number, small).map(([name, n]) => [`function f() { return ${name} * ${n} }`, "f"]),
  fc.tuple(number, small).map(([name, n]) => [`const f = () => ${name} - ${n}`, "f"]),
  number.map((name) => [`function g(): number { return f() + ${name} }`, "g"]),
  number.map((name) => [`class K { m() { return ${name} } }`, "K"]),
  number.map((name) => [`function make() { return () => ${name} }`, "make"]),
  fc.constant(["kept.push(new K())"]),
  fc.constant(["kept.push({ m: make() })"]),
  caller.map((name) => [`kept.push({ m: ${name} })`]),
  number.map((name) => [
    `console.log([5].map((${name}_1, ${name}_2) => ${name}_1 + ${name}_2 + ${name}), { ${name} })`,
  ]),
  fc.constant(["console.log(g(), f.name, K.name, seen)"]),
  number.map((name) => [`void Promise.resolve().then(() => console.log("due", ${name}))`]),
  small.map((n) => [`process.env.TSNB_MODEL = "${n}"`]),
  module.map((n) => [`import { count, bump } from "./m${n}.ts?RUN"; console.log(bump(), count)`, "count", "bump"]),
);
const cell = fc.array(statement, { minLength: 1, maxLength: 3 });

const FIRST = `process.env.TSNB_MODEL = "0"; let a = 0, b = 0, seen = 0; const kept: { m(): number }[] = []
function f() { return 0 } function g() { return 0 } function make() { return () => 0 } class K { m() { return 0 } }`;
const LAST = "console.log(a, b, seen, g(), kept.map((each) => [each.constructor.name, each.m.name, each.m()].join()))";
const MODULE = `console.log("loaded with", process.env.TSNB_MODEL)
export let count = 0
export function bump() { return ++count }`;

/** Drops each statement that would declare a name twice, or after the cell has used it. */
function sourceOf(statements) {
  let text = "";
  for (const [code, ...declared] of statements) {
    if (!declared.some((name) => new RegExp(`\\b${name}\\b`).test(text))) text += `${code};\n`;
  }
  return text;
}

test("random notebooks print what their exported programs do", async ({ start, folder }) => {
  const kernel = await start({ "m0.ts": MODULE, "m1.ts": MODULE, "m2.ts": MODULE });
  let turn = 0;
  const property = fc.asyncProperty(fc.array(cell, { minLength: 6, maxLength: 14 }), async (cells) => {
    await kernel.run("%reset");
    turn++;
    let printed = "";
    for (const code of [FIRST, ...cells.map(sourceOf), LAST]) {
      // The query gives each notebook fresh modules.
      const outcome = await kernel.run(code.replaceAll("RUN", String(turn)));
      expect(outcome.error, code).toBe("");
      printed += outcome.stream("stdout");
    }
    expect((await kernel.run("%export --bundle main.mjs")).error).toBe("");
    expect(await succeed("node", ["main.mjs"], { cwd: folder })).toBe(printed);
  });
  await fc.assert(property, { seed: 20261, numRuns: Number(process.env.EXPORT_RUNS ?? 12), endOnFailure: true });
});
