import { expect } from "@playwright/test";
import fc from "fast-check";
import { test } from "../support/in-process.ts";

const NAMES = ["alpha", "beta", "gamma"];
const name = fc.constantFrom(...NAMES);
const value = fc.oneof(fc.integer({ min: 0, max: 99 }), fc.constantFrom("x", "yy"));
const kind = fc.constantFrom("const", "let", "var", "function", "class");
const statement = fc.oneof(
  { weight: 6, arbitrary: fc.record({ does: fc.constant("declare"), name, kind, value }) },
  { weight: 3, arbitrary: fc.record({ does: fc.constant("assign"), name, value }) },
  { weight: 2, arbitrary: fc.record({ does: fc.constant("throw") }) },
);
// No name twice in a cell, which keeps the compiler's own rules out of the model.
const cell = fc.uniqueArray(statement, { selector: (entry) => entry.name, minLength: 1 });

function source({ does, name, kind, value }) {
  const literal = JSON.stringify(value);
  if (does === "throw") return `JSON.parse("{");`;
  if (does === "assign") return `${name} = ${literal};`;
  if (kind === "function") return `function ${name}() { return ${literal} }`;
  return kind === "class" ? `class ${name} { static value = ${literal} }` : `${kind} ${name} = ${literal};`;
}

/** Applies a cell to the model, and gives the name of the error that it should end with. */
function predict(model, statements) {
  const fits = ({ name, value }) =>
    /let|var/.test(model.get(name)?.kind) && typeof model.get(name).value === typeof value;
  if (!statements.filter(({ does }) => does === "assign").every(fits)) return "CompileError";
  for (const hoisted of statements.filter(({ kind }) => kind === "function")) model.set(hoisted.name, hoisted);
  for (const entry of statements) {
    if (entry.does === "throw") return "SyntaxError";
    model.set(entry.name, { ...model.get(entry.name), ...entry });
  }
}

test("random notebooks keep values and types as a simple model does", async ({ kernel }) => {
  const property = fc.asyncProperty(fc.array(cell, { minLength: 5, maxLength: 30 }), async (cells) => {
    await kernel.run("%reset");
    const model = new Map();
    for (const statements of cells) {
      const { reply } = await kernel.run(statements.map(source).join("\n"));
      expect(reply.ename).toBe(predict(model, statements));
      for (const name of NAMES) {
        const { kind, value } = model.get(name) ?? {};
        const read = { function: `${name}()`, class: `${name}.value` }[kind] ?? name;
        const { result, error } = await kernel.run(`${read} satisfies ${kind ? typeof value : "unknown"}`);
        if (kind) expect(result, error).toBe(typeof value === "string" ? `'${value}'` : String(value));
        else expect(error).toContain("Cannot find name");
      }
    }
  });
  await fc.assert(property, { seed: 20260, numRuns: 30 });
});
