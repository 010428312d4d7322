// A question about one cell leaves work undone for the cells that have no say in it. No answer may show that.
import { expect } from "@playwright/test";
import fc from "fast-check";
import { test } from "../support/in-process.ts";

const HOLDER = "const held = Object.assign({}, { get: () => a })";
const CELLS = [
  "const a = 1",
  "const a = 'text'",
  "const a = [true]",
  HOLDER,
  "const hidden = Object.assign({}, { get: () => a.toFixed() })",
  "const outer = Object.assign({}, { get: () => held.get() })",
  "const copy = held.get()",
  "function read() { return held.get() }",
  "class Box { private p = 1; get() { return a } }",
  "const box = new Box()",
  "held.get()",
  "const last = _",
  "declare global { var shared: ReturnType<typeof held.get> }",
];
const QUESTIONS = ["held.get().", "outer.get().", "copy.", "read().", "box.get().", "last.", "shared.", "_.", "h", ""];

/** Cells with new ids are read anew. */
let count = 0;
function documentOf(texts) {
  count++;
  const cells = texts.map((text, at) => ({ id: `${count} ${at}`, text }));
  return { cells, cell: cells.at(-1).id, offset: texts.at(-1).length };
}

async function askInOrder(kernel, texts, topics) {
  const place = documentOf(texts);
  const answers = {};
  for (const topic of topics) answers[topic] = (await kernel.askEditor(topic, place)).answer;
  // The compiler as published only says "Did you mean" for the first ten unknown names that it ever sees.
  const plain = ({ message, ...rest }) => ({ ...rest, message: message.replace(/^TS\d+: | Did you mean .*/g, "") });
  return { ...answers, underlines: answers.underlines.map(([, underlines]) => underlines.map(plain)) };
}

test("a first completion follows a name that was declared again, wherever the way leads", async ({ start }) => {
  const kernel = await start();
  const ways = [
    ["held.get()."],
    ["\\u0068eld.get()."],
    ["held.get()", "_."],
    ["declare global { var shared: ReturnType<typeof held.get> }", "shared."],
  ];
  for (const way of ways) {
    const { answer } = await kernel.askEditor("complete", documentOf(["const a = 1", HOLDER, "const a = 'x'", ...way]));
    expect(answer.matches.map(({ text }) => text)).toContain("toUpperCase");
  }
});

test("completions and underlines are the same, whichever is asked for first", async ({ start }) => {
  const kernel = await start();
  let warnings = 0;
  const notebook = fc.array(fc.constantFrom(...CELLS), { minLength: 8, maxLength: 14 });
  const property = fc.asyncProperty(notebook, fc.constantFrom(...QUESTIONS), async (above, question) => {
    const texts = ["const a = 1", HOLDER, ...above, question];
    const focused = await askInOrder(kernel, texts, ["complete", "underlines"]);
    expect(focused).toEqual(await askInOrder(kernel, texts, ["underlines", "complete"]));
    warnings += focused.underlines.flat().filter(({ message }) => message.startsWith("'hidden'")).length;
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 40) });
  expect(warnings).toBeGreaterThan(2);
});
