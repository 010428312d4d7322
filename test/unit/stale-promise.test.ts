// Edits, moves, splits, deletes and runs the cells of random notebooks, and holds the screen to a fresh run.
import { expect } from "@playwright/test";
import fc from "fast-check";
import { FrontEnd, outputOf } from "../support/front-end.ts";
import { test } from "../support/in-process.ts";

const RUNS = Number(process.env.RUNS ?? 60);

const PRELUDE = [
  "const n = 1, m = 2",
  "let sum = 0",
  "const xs = [{ v: 3 }, { v: 1 }]",
  "const ys = [{ v: 2 }]",
  "const one = xs[0]\nconst seen = new Map<number, number>()",
  "function f() { return n }",
  "function poke(list: { v: number }[]) { list[0].v++ }",
  "class Box { #held = 0; add(more: number) { this.#held += more } get() { return this.#held + m } }",
  "const box = new Box()",
  "function makeCounter() { let count = 0; return () => ++count }\nconst next = makeCounter()",
];
const EVERYTHING = "JSON.stringify([n, m, sum, xs, ys, one, [...seen], f(), box.get(), next(), xs.includes(one)])";
/** These have nothing to do with the others. */
const APART = ["const far = [1, 2]", "far.push(3)", "far.join()"];

const list = fc.constantFrom("xs", "ys");
const number = fc.oneof(
  fc.nat(4).map(String),
  fc.constantFrom("n", "m", "sum", "f()", "one.v", "box.get()", "seen.size", "next()"),
  list.chain((name) => fc.constantFrom(`${name}.length`, `${name}[0].v`, `${name}.reduce((all, { v }) => all + v, 0)`)),
);
const STATEMENTS = [
  (a) => `const n: number = ${a}`,
  (a) => `const m: number = ${a}`,
  (a) => `let sum: number = ${a}`,
  (a) => `sum += ${a}`,
  (a) => `sum = ${a}`,
  (a, to) => `const ${to}: { v: number }[] = [{ v: ${a} }, { v: 5 }]`,
  () => "const ys = xs",
  () => "const ys = xs.filter(() => true)",
  () => "const ys = xs.map((row) => ({ ...row }))",
  (_, to) => `const one = ${to}[0]`,
  (a) => `one.v += ${a}`,
  (a, to) => `${to}.push({ v: ${a} })`,
  (_, to) => `${to}.push(one)`,
  (_, to) => `void ${to}.sort((a, b) => a.v - b.v)`,
  (_, to) => `void ${to}.reverse()`,
  (a, to) => `for (const row of ${to}) row.v += ${a}`,
  (_, to) => `${to}.forEach((row) => { row.v *= 2 })`,
  (_, to) => `poke(${to})`,
  (a) => `seen.set(${a}, 1)`,
  (a) => `seen.delete(${a})`,
  (a) => `box.add(${a})`,
  () => "const box = new Box()",
  (a) => `function f(): number { return ${a === "f()" ? 0 : a} }`,
  (a) => `console.log(${a})`,
  (a) => a,
  (a) => a,
  (_, to) => `JSON.stringify(${to})`,
  (_, to) => `${to}.includes(one)`,
  (_, to) => `[...${to}].sort((a, b) => b.v - a.v).map(({ v }) => v).join()`,
];
const statement = fc.tuple(fc.constantFrom(...STATEMENTS), number, list).map(([write, ...parts]) => write(...parts));
const code = fc.array(statement, { minLength: 1, maxLength: 2 }).map((lines) => lines.join(";\n"));
const place = fc.nat(99);
const action = fc.oneof(
  { weight: 4, arbitrary: fc.record({ does: fc.constant("edit"), at: place, code, isRun: fc.boolean() }) },
  { weight: 2, arbitrary: fc.record({ does: fc.constant("insert"), at: place, code, isRun: fc.boolean() }) },
  { weight: 3, arbitrary: fc.record({ does: fc.constant("run"), at: place }) },
  { weight: 2, arbitrary: fc.record({ does: fc.constant("move"), at: place, to: place }) },
  { weight: 3, arbitrary: fc.record({ does: fc.constantFrom("split", "merge", "delete", "undo"), at: place }) },
  { weight: 3, arbitrary: fc.record({ does: fc.constant("press") }) },
);

/** A failure ends a press, and the next goes on. */
async function pressUntilDone(notebook) {
  const ran = [];
  for (let presses = 0; presses < 60 && (await notebook.plan()).length > 0; presses++) {
    ran.push(...(await notebook.press()));
  }
  expect(await notebook.marks()).toEqual([]);
  return ran;
}

async function act(notebook, bin, { does, at, to, code, isRun }) {
  const { cells } = notebook;
  const open = [...cells.keys()].filter((position) => !APART.includes(cells[position].text));
  // Mostly below the prelude, so that most cells still compile.
  const pick = (index) =>
    open[index < 85 ? open.length - 1 - (index % Math.max(1, open.length - 9)) : index % open.length];
  const position = pick(at ?? 0);
  const cell = cells[position];
  if (does === "edit") cell.text = code;
  else if (does === "insert") cells.splice(position, 0, FrontEnd.cell(code));
  else if (does === "move") cells.splice(pick(to), 0, ...cells.splice(position, 1));
  else if (does === "delete") bin.push([position, ...cells.splice(position, 1)]);
  else if (does === "undo" && bin.length > 0) cells.splice(...bin.pop().toSpliced(1, 0, 0));
  else if (does === "split" && cell.text.includes(";\n")) {
    const [first, ...rest] = cell.text.split(";\n");
    cells.splice(position, 0, { ...FrontEnd.cell(first), hasRun: cell.hasRun });
    cell.text = rest.join(";\n");
  } else if (does === "merge" && open.includes(position + 1)) {
    const text = `${cell.text};\n${cells[position + 1].text}`;
    cells.splice(position, 2, { ...FrontEnd.cell(text), hasRun: true });
  } else if (does === "press") {
    const ran = await pressUntilDone(notebook);
    expect(ran.map((each) => cells[each].text).filter((text) => APART.includes(text))).toEqual([]);
  }
  if (does === "run" || isRun) await notebook.run(position);
}

test("with no marks the screen is as after a fresh run, and the button gets there", async ({ start }) => {
  const [kernel, fresh] = [await start(), await start()];
  const seen = { compared: 0, outputs: 0, errors: 0 };
  async function compare(notebook, withKernel) {
    await fresh.run("%reset");
    const reference = await new FrontEnd(
      fresh,
      notebook.cells.map(({ text }) => text),
    ).runAll();
    const shown = notebook.cells.map(({ text, output }) => `${text} → ${output}`);
    const expected = notebook.cells.map(
      ({ text, output }, at) => `${text} → ${output === undefined ? output : reference.outputs[at]}`,
    );
    expect(shown).toEqual(expected);
    seen.compared++;
    seen.outputs += notebook.outputs.length;
    seen.errors += notebook.outputs.filter((output) => /Error/.test(output)).length;
    const left = withKernel && outputOf(await fresh.run(EVERYTHING));
    // Names that no cell declares any more stay in the kernel until they are in a cell's way.
    if (left && !/Error/.test(left)) expect(outputOf(await kernel.run(EVERYTHING))).toBe(left);
  }

  const notebooks = fc.tuple(
    fc.array(code, { minLength: 4, maxLength: 8 }),
    fc.array(action, { minLength: 3, maxLength: 8 }),
  );
  const property = fc.asyncProperty(notebooks, async ([texts, actions]) => {
    await kernel.run("%reset");
    const notebook = new FrontEnd(kernel, [APART[0], ...PRELUDE, APART[1], ...texts, APART[2]]);
    notebook.saved = [];
    await notebook.runAll();
    expect(await notebook.marks()).toEqual([]);
    const bin = [];
    for (const each of actions) {
      await act(notebook, bin, each);
      if ((await notebook.plan()).length === 0) await compare(notebook, false);
    }
    await act(notebook, bin, { does: "press" });
    await compare(
      notebook,
      notebook.outputs.every((output) => output !== undefined),
    );
  });
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 20262),
    numRuns: RUNS,
    endOnFailure: true,
  });
  expect(seen.compared).toBeGreaterThan(1.5 * RUNS);
  expect(seen.errors / seen.outputs).toBeLessThan(0.2);
});
