// Holds what `tsnb check` and the editor say of random notebooks to what a run says.
import { expect } from "@playwright/test";
import fc from "fast-check";
import { test } from "../support/in-process.ts";

const value = fc.constantFrom("1", "'a'", "[1]");
/** `#` becomes the number of the notebook, so that no file of an earlier one is found. */
const CELLS = [
  (v) => `const a = ${v}`,
  (v) => `let a = ${v}`,
  () => "function get() { return a }",
  () => "const held = Object.assign({}, { get: () => a })",
  () => "void get().toFixed",
  () => "void held.get().length",
  () => "void a.length",
  () => "class A { private p = 1 }",
  (v) => `class A { private p = ${v} }`,
  () => "const made = new A(); function use(x: A) { return 1 }",
  () => "use(new A()); const same: A = made",
  (v) => `interface Row { v: ${v} }`,
  () => "const row: Row = { v: 1 }",
  (v) => `%%writefile m#.ts\nexport const b = ${v}`,
  () => "import { b } from './m#.ts'",
  () => "import { b } from './m#.ts'; void b.toFixed",
  () => "void b.length",
  () => "function loose(x) { return x }",
  () => "%tsconfig noImplicitAny=true",
  () => "%tsconfig noImplicitAny=false",
  () => "%typecheck warn",
  () => "%typecheck error",
  () => "%reset",
  (v) => `declare global { var shared: ${v} }`,
  () => "function reads() { return shared }",
  () => "%%\nconst a = true; const local = a",
  () => "void path.sep",
  () => "class Late extends Error { static stackTraceLimit = 'all' }",
];
const cell = fc.tuple(fc.constantFrom(...CELLS), value).map(([write, given]) => write(given));

test("a cell is underlined as an error just where a run refuses it", async ({ start }) => {
  const running = await start();
  const checking = await start();
  const seen = { passed: 0, refused: 0 };
  let count = 0;
  const property = fc.asyncProperty(fc.array(cell, { minLength: 25, maxLength: 30 }), async (given) => {
    const texts = given.map((text) => text.replaceAll("#", count + 1));
    count++;
    await running.run("%reset\n%typecheck error\n%tsconfig noImplicitAny=false");
    // A cell that is refused declares nothing, so it is left out of what follows.
    const kept = [];
    for (const text of texts) {
      const cells = [...kept, text].map((each, at) => ({ id: `${count} ${at}`, text: each }));
      const { answer } = await checking.askEditor("underlines", { cells, only: cells.at(-1).id });
      const isUnderlined = answer[0][1].some(({ severity }) => severity === "error");
      const { reply, text: said } = await running.run(text);
      const isRefused = reply.ename === "CompileError";
      expect(isUnderlined, [...kept, text, said, JSON.stringify(answer)].join("\n---\n")).toBe(isRefused);
      seen[isRefused ? "refused" : "passed"]++;
      // Nothing but a run can tell that code throws.
      if (reply.status === "error" && !isRefused) return;
      if (!isRefused) kept.push(text);
    }
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 20263),
    numRuns: Number(process.env.RUNS ?? 15),
    endOnFailure: true,
  });
  expect(Math.min(seen.passed, seen.refused)).toBeGreaterThan(40);
});
