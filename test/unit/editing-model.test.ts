// Edits and runs the cells of random notebooks in random order, and holds the outcome to a fresh run from the top.
import { expect } from "@playwright/test";
import fc from "fast-check";
import { test } from "../support/in-process.ts";

const SIZE = 7;

/** Ways to declare `name` so that it gives `sum`, each with the way to read it. None mutates anything. */
const KINDS = [
  { declare: (name, sum) => `const ${name} = ${sum}`, read: (name) => name },
  { declare: (name, sum) => `let ${name} = [${sum}].map((n) => n + ${sum})[0]`, read: (name) => name },
  { declare: (name, sum) => `const ${name} = { list: [${sum}] }`, read: (name) => `${name}.list[0]` },
  { declare: (name, sum) => `function ${name}() { return ${sum} }`, read: (name) => `${name}()` },
  { declare: (name, sum) => `const ${name} = () => ${sum}`, read: (name) => `${name}()` },
  {
    declare: (name, sum) => `const ${name} = { was: ${sum}, now: () => ${sum} }`,
    read: (name) => `(${name}.was + ${name}.now())`,
  },
  {
    declare: (name, sum) => `class ${name} { #n = ${sum}; get() { return this.#n } }`,
    read: (name) => `new ${name}().get()`,
  },
  { declare: (name, sum) => `class ${name} { static n = ${sum} }`, read: (name) => `${name}.n` },
  {
    declare: (name, sum) => `function ${name}Part() { return ${sum} }\nconst ${name} = ${name}Part()`,
    read: (name) => name,
  },
];

const index = fc.nat(SIZE - 1);
const body = fc.record({ base: fc.nat(2), uses: fc.array(index, { maxLength: 3 }), isCached: fc.boolean() });
const notebooks = fc.record({
  kinds: fc.array(fc.constantFrom(...KINDS), { minLength: SIZE, maxLength: SIZE }),
  bodies: fc.array(body, { minLength: SIZE, maxLength: SIZE }),
  // With no body, the cell is run as it is.
  edits: fc.array(fc.tuple(index, fc.option(body, { freq: 3 })), { minLength: 6, maxLength: 14 }),
});

class Notebook {
  constructor(kernel, kinds, bodies) {
    Object.assign(this, { kernel, kinds, bodies: [...bodies], labels: [] });
  }

  read(at) {
    return this.kinds[at].read(`v${at}`);
  }

  /** A cell only uses those above it, so that a run from the top makes sense. */
  code(at) {
    const { base, uses } = this.bodies[at];
    const terms = uses.filter((used) => used < at).map((used) => `${used + 2} * ${this.read(used)}`);
    return this.kinds[at].declare(`v${at}`, [base, ...terms].join(" + "));
  }

  async run(at, { mayCache }) {
    const isCached = mayCache && this.bodies[at].isCached;
    const { reply, text } = await this.kernel.run(`${isCached ? "%%cache\n" : ""}${this.code(at)}`, {
      cell: `cell-${at}`,
    });
    expect(reply.status, text).toBe("ok");
    this.labels[at] = `In[${reply.execution_count}]`;
    return text.includes("Restored");
  }

  async runAll(options) {
    await this.kernel.run("%reset");
    for (let at = 0; at < SIZE; at++) await this.run(at, options);
  }

  async stale() {
    const listed = (await this.kernel.run("%stale")).text.match(/^In\[\d+\]/gm) ?? [];
    return listed.map((label) => this.labels.indexOf(label)).sort();
  }

  async evaluate(code) {
    const { result, error } = await this.kernel.run(code);
    expect(error).toBe("");
    return result;
  }

  values() {
    return this.evaluate(`[${this.kinds.map((_, at) => this.read(at))}].join()`);
  }
}

test("running the stale cells, and restoring cached ones, gives what a fresh run does", async ({ start }) => {
  const [edited, fresh] = [await start(), await start()];
  const seen = { hits: 0, stale: 0 };
  const property = fc.asyncProperty(notebooks, async ({ kinds, bodies, edits }) => {
    const notebook = new Notebook(edited, kinds, bodies);
    await notebook.runAll({ mayCache: true });
    expect(await notebook.stale()).toEqual([]);

    for (const [at, edit] of edits) {
      notebook.bodies[at] = edit ?? notebook.bodies[at];
      // Its inputs may be stale just now, and what it gives must be right for those.
      const uncached = await notebook.evaluate(`%%\n${notebook.code(at)};\n${notebook.read(at)}`);
      if (await notebook.run(at, { mayCache: true })) seen.hits++;
      expect(await notebook.evaluate(notebook.read(at))).toBe(uncached);
    }

    for (const at of await notebook.stale()) {
      await notebook.run(at, { mayCache: true });
      seen.stale++;
    }
    expect(await notebook.stale()).toEqual([]);
    const reference = new Notebook(fresh, kinds, notebook.bodies);
    await reference.runAll({ mayCache: false });
    expect(await notebook.values()).toBe(await reference.values());
  });
  await fc.assert(property, { seed: 20261, numRuns: 60 });
  expect(Math.min(seen.hits, seen.stale)).toBeGreaterThan(20);
});
