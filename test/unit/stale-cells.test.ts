// What the kernel answers a front end that shows it the document. test/support/staleness.ts has the same in a browser.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { ROOT } from "../support/environment.ts";
import { FrontEnd, loadEdits } from "../support/front-end.ts";
import { test } from "../support/in-process.ts";

async function opened(kernel, ...texts) {
  await kernel.run("%reset");
  const notebook = await new FrontEnd(kernel, texts).runAll();
  expect(notebook.cells.map(({ outcome }) => outcome.error).join("")).toBe("");
  expect(await notebook.marks(), texts.join(" / ")).toEqual([]);
  return notebook;
}

/** Edits a cell without running it, presses the button, and gives the positions of the cells that ran. */
async function edit(notebook, position, from, to) {
  const cell = notebook.cells[position];
  expect(cell.text).toContain(from);
  cell.text = cell.text.replace(from, to);
  const ran = await notebook.press();
  expect(await notebook.marks()).toEqual([]);
  return ran;
}

test("each edit of the examples ends as a fresh run does, whether or not it was run", async ({ kernel }) => {
  for (const { before, edits } of loadEdits()) {
    for (const { position, after } of edits) {
      const { outputs } = await opened(kernel, ...after);
      for (const isRun of [false, true]) {
        const notebook = await opened(kernel, ...before);
        notebook.cells[position].text = after[position];
        if (isRun) await notebook.run(position);
        const planned = (await notebook.marks()).map((mark) => parseInt(mark));
        const ran = await notebook.press();
        expect(notebook.outputs, after.join(" / ")).toEqual(outputs);
        expect(ran, after.join(" / ")).toEqual(planned);
        expect(ran).not.toContain(after.indexOf("'apart'"));
      }
    }
  }
});

test("each mark says why", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    "const rows = [1]",
    "rows.length",
    "rows.push(2)",
    "const total = rows.length",
    "total",
  );
  const { cells } = notebook;
  const [made, , pushing] = cells.map(({ label }) => label);
  cells[2].text = "rows.push(3)";
  expect(await notebook.marks()).toEqual([
    `0: ${pushing} needs rows as this cell leaves it`,
    "2: its code has changed since it ran",
    "3: rows is changed by a cell that was edited",
    "4: rows is changed by a cell that was edited, and total depends on it",
  ]);
  cells[2].text = "rows.push(2)";
  expect(await notebook.marks()).toEqual([]);

  await notebook.run(2);
  expect((await notebook.marks()).slice(1)).toEqual(["2: rows had been changed by an earlier run of this cell"]);
  expect(await notebook.press()).toEqual([0, 2]);
  await notebook.run(1);
  expect(await notebook.marks()).toContain("1: rows had been changed by a cell below");
  await notebook.press();

  const [deleted] = cells.splice(2, 1);
  expect(await notebook.marks()).toContain("2: rows was changed by a cell that was deleted");
  cells.splice(2, 0, deleted);
  expect(await notebook.marks()).toEqual([]);
  cells.splice(3, 0, FrontEnd.cell("rows.pop()"), FrontEnd.cell("console.log(rows)"));
  expect((await notebook.marks()).slice(0, 2)).toEqual([
    `3: ${cells[5].label} needs rows as this cell leaves it`,
    "5: rows is changed by a cell above that has not run",
  ]);
  cells.splice(3, 2);
  cells[0].label = made;
  expect((await notebook.marks())[0]).toBe("0: its output is not that of its last run");
});

test("reading is no change, however large the data, and a change is one, however it is made", async ({ kernel }) => {
  const READERS = [
    "rows.map((row) => row.v * 2).length",
    "table(rows)",
    "console.log(rows[0]); summary(rows)",
    "[...rows].sort((a, b) => b.v - a.v)[0]",
    "rows.filter((row) => row.v > 1).reverse().pop()",
    "const copies = rows.map((row) => ({ ...row })); for (const copy of copies) copy.v++",
    "const kept: Row[] = []; for (const row of rows) kept.push(row); kept.sort().length",
    "Object.values(rows.reduce((by, row) => { (by[row.v % 2] ??= []).push(row); return by }, {} as Row[][])).map((group) => group.pop())",
    "largest(rows)",
  ];
  const CHANGERS = [
    "rows[7].v = 0",
    "delete (rows[7] as any).v",
    "const { 7: row } = rows; row.v = 0",
    "some[1].v = 0",
    "for (const [at, row] of rows.entries()) if (at === 7) row.v = 0",
    "rows.forEach((row, at) => { if (at === 7) row.v = 0 })",
    "rows.slice(7, 8).forEach(clear)",
    "clear(rows.find(({ v }) => v === 7)!)",
    "Object.assign(rows[7], { v: 0 })",
    "clearSeventh()",
    "new Cleaner(rows).run()",
  ];
  const library = `type Row = { v: number }
    function clear(row: Row) { row.v = 0 }
    const clearSeventh = () => clear(rows[7])
    function largest(list: Row[]) { return list.toSorted((a, b) => a.v - b.v).pop() }
    class Cleaner { #list: Row[]; constructor(list: Row[]) { this.#list = list } run() { this.#list[7].v = 0 } }`;
  for (const size of [10, 30_000]) {
    const notebook = await opened(
      kernel,
      `const rows = Array.from({ length: ${size} }, (_, v) => ({ v }))`,
      library,
      "const some = rows.slice(6, 9)",
      "0",
      "rows[7].v",
    );
    for (const text of READERS) expect(await edit(notebook, 3, notebook.cells[3].text, text), text).toEqual([3]);
    for (const text of CHANGERS) {
      await edit(notebook, 3, notebook.cells[3].text, text);
      expect(notebook.outputs[4], `${size} ${text}`).not.toBe("7");
      await edit(notebook, 3, text, "0");
      expect(notebook.outputs[4], `${size} ${text}`).toBe("7");
    }
  }
});

test("changes show in closures, iterators, dates, bytes, modules and a package's calls", async ({ start }) => {
  const kernel = await start({
    "state.ts": "export const registry = [0]",
    "config.json": '{ "list": [0] }',
    "node_modules/grow/package.json": '{ "name": "grow" }',
    "node_modules/grow/index.js": "exports.grow = (list, n) => list.push(n)",
  });
  for (const [made, changed, read] of [
    ["const it = (function* () { yield* [0, 1, 2, 3] })()", "for (let n = 0; n < 1; n++) it.next()", "it.next().value"],
    ["const date = new Date(0)", "date.setTime(date.getTime() + 1)", "date.getTime()"],
    ["const bytes = new Uint8Array(4), view = bytes.subarray(1)", "view[0] += 1", "bytes[1]"],
    [
      "const tally = (() => { let n = 0; return { up(by: number) { n += by }, get: () => n } })()",
      "tally.up(1)",
      "tally.get()",
    ],
    ["class Stats { static n = 0 }", "Stats.n += 1", "Stats.n"],
    [
      "class Model { score() { return 0 } }",
      "const old = new Model().score(); Model.prototype.score = () => old + 1",
      "new Model().score()",
    ],
    ["import { registry } from './state.ts'", "registry[0] += 1", "registry[0]"],
    ["import config from './config.json'", "config.list[0] += 1", "config.list[0]"],
    [
      "import { grow } from 'grow'; const list: number[] = []",
      "const size = grow(list, 1)",
      "list.reduce((a, b) => a + b)",
    ],
    ["0", "process.env.TSNB_LEVEL = '1'", "Number(process.env.TSNB_LEVEL)"],
    ["0", "%env TSNB_STEP=1", "Number(process.env.TSNB_STEP)"],
    ["const base = 0", "base + 1", "_ * 1"],
  ]) {
    const notebook = await opened(kernel, made, changed, read);
    expect(notebook.outputs[2], changed).toBe("1");
    await edit(notebook, 1, "1", "2");
    expect(notebook.outputs[2], changed).toBe("2");
  }
});

test("changes show through proxies, bound functions, pairs of closures and a package's silent last call", async ({
  kernel,
}) => {
  const signal = "let n = 0; return [() => n, (by) => { n += by }]";
  for (const cells of [
    ["const state = { n: 0 }, view = new Proxy(state, {})", "view.n += 1", "state.n"],
    ["const state = { n: 0 }", "const view = new Proxy(state, {})", "view.n += 1", "state.n"],
    ["const list = [0]", "const put = list.push.bind(list)", "put(1)", "list[1]"],
    ["const list = [0]", "const held = Promise.resolve(list)", "(await held).push(1)", "list[1]"],
    ["const { promise, resolve } = Promise.withResolvers<number>()", "resolve(1)", "await promise"],
    [`const [get, add] = new Function("${signal}")()`, "add(1)", "get()"],
    [`function signal(): any { ${signal} }`, "const [get, add] = signal()", "add(1)", "get()"],
    ["const job = new AbortController()", "job.abort(1)", "job.signal.reason"],
    ["const base: any = {}", "void Object.setPrototypeOf(base, { n: 1 })", "base.n"],
    ["const box = { n: 0 }", "if (1 % 2) Object.freeze(box)", "2 - +Object.isFrozen(box)"],
  ]) {
    const notebook = await opened(kernel, ...cells);
    expect(notebook.outputs.at(-1), cells.join(" / ")).toBe("1");
    await edit(notebook, cells.length - 2, "1", "2");
    expect(notebook.outputs.at(-1), cells.join(" / ")).toBe("2");
  }
});

test("printing through another name, and finding nothing, are no change", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    "const rows = Array.from({ length: 30_000 }, (_, n) => n)",
    "const say = console.log, tell = console.log.bind(console)",
    "say(1); tell(1); rows.find((n) => n < -1)",
    "say(0); tell(rows.length)",
  );
  expect(await edit(notebook, 2, "-1", "-2")).toEqual([2]);
});

test("adding to a file, moving it, removing it and asking for it all count", async ({ kernel }) => {
  const START = "import fs from 'node:fs'; fs.writeFileSync('a.txt', 'a')";
  const READ = "fs.existsSync('a.txt') ? fs.readFileSync('a.txt', 'utf8') : 'gone'";
  for (const [change, expected] of [
    ["await fs.promises.appendFile('a.txt', 'b')", "'ab'"],
    ["fs.writeFileSync('a.txt', 'b', { flag: 'a' })", "'ab'"],
    ["await new Promise<void>((done) => fs.createWriteStream('a.txt', { flags: 'a' }).end('b', done))", "'ab'"],
    ["fs.truncateSync('a.txt')", "''"],
    ["fs.renameSync('a.txt', 'b.txt')", "'gone'"],
    ["fs.rmSync('a.txt')", "'gone'"],
  ]) {
    const notebook = await opened(kernel, START, change, READ);
    await notebook.run(1);
    await notebook.press();
    expect([notebook.outputs[2], await notebook.marks()], change).toEqual([expected, []]);
    await edit(notebook, 1, change, "0");
    expect(notebook.outputs[2], change).toBe("'a'");
  }
});

test("an edit to a cell with several declarations runs only the readers of the one that changed", async ({
  kernel,
}) => {
  const setup = "import path from 'node:path'\nconst a = 1\nconst b = 2\ntype T = 1\nfunction f(t: T) { return a }";
  const notebook = await opened(kernel, setup, "a", "b", "f(1)", "path.sep", "function g() { return b * 2 }");
  expect(await edit(notebook, 0, "b = 2", "b = 3")).toEqual([0, 2]);
  expect(await edit(notebook, 0, "a = 1", "a = 4")).toEqual([0, 1, 3]);
  notebook.cells[0].text = notebook.cells[0].text.replace("b = 3", "b = 'text'");
  expect((await notebook.run(0)).text).not.toContain("no longer");
  expect(await notebook.marks()).toContain("5: its code no longer fits b");
});

test("a value that differs from run to run makes its readers stale, and one that does not, not", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    "const same = [1].map(String)",
    "const other = [Math.random()]",
    "same[0]",
    "other[0]",
  );
  await notebook.run(0);
  await notebook.run(1);
  expect(await notebook.marks()).toEqual(["3: other was declared again"]);
});

test("files, modules and data count, whoever changes them", async ({ start, folder }) => {
  const kernel = await start({
    "a.csv": "n\n1\n",
    "deep.ts": "export const n = 1",
    "lib.ts": "export * from './deep.ts'",
    "a.txt": "1",
  });
  const notebook = await opened(
    kernel,
    "import rows from './a.csv'",
    "import { n } from './lib.ts'",
    "import { readFile, appendFile } from 'node:fs/promises'\nconst word = await readFile('a.txt', 'utf8')",
    "rows[0].n",
    "n",
    "word",
    "%%writefile own.ts\nexport const own = 1",
    "(await import('./own.ts')).own",
    "void (await readFile('log.txt').catch(() => {}))",
    "await appendFile('log.txt', 'more')",
  );
  for (const [name, text, ran] of [
    ["a.csv", "n\n22\n", [0, 3]],
    ["deep.ts", "export const n = 22", [1, 4]],
    ["a.txt", "22", [2, 5]],
  ]) {
    writeFileSync(join(folder, name), text);
    expect((await notebook.marks())[0]).toBe(`${ran[0]}: ${name} has changed`);
    expect(await notebook.press()).toEqual(ran);
    expect(notebook.outputs[ran[1]]).toContain("22");
  }
  expect(await edit(notebook, 6, "1", "2")).toEqual([6, 7]);
  expect(notebook.outputs[7]).toBe("2");

  notebook.cells.push(FrontEnd.cell("import { late } from './late'\nlate"));
  await notebook.run(10);
  writeFileSync(join(folder, "late.ts"), "export const late = 3");
  expect(await notebook.press()).toEqual([10]);
});

test("settings count for the cells below alone, and Run All leaves no mark the second time either", async ({
  start,
}) => {
  const kernel = await start({ "sub/n.txt": "inner", "n.txt": "outer" });
  const read = "await (await fetch('./n.txt')).text()";
  const notebook = await opened(
    kernel,
    "%reset\n%tsconfig noImplicitAny=false",
    "function f(x) {}",
    "%typecheck warn",
    "Math.nope",
    read,
  );
  await notebook.runAll();
  expect(await notebook.marks()).toEqual([]);

  notebook.cells.splice(4, 0, FrontEnd.cell("%cd sub"));
  expect(await notebook.press()).toEqual([4, 5]);
  expect(notebook.outputs[5]).toBe("'inner'");
  notebook.cells.splice(4, 1);
  notebook.cells.splice(2, 1);
  await notebook.press();
  await notebook.press();
  expect(notebook.outputs.slice(2)).toEqual(["CompileError", "'outer'"]);
  notebook.cells[0].text = "%reset\n%tsconfig noImplicitAny=true";
  expect(await notebook.press()).toEqual([0, 1]);
  expect(notebook.outputs[1]).toBe("CompileError");
});

test("after a restart, a cell says what it lacks, and just those cells are run", async ({ kernel }) => {
  const texts = [
    "const rate = 2",
    "const other = 1",
    "const rows = [1]",
    "table(rows)",
    "rows.push(2)",
    "const f = () => rate",
    "rows.length * f()",
  ];
  const notebook = await opened(kernel, ...texts);
  await notebook.restart();
  expect(await notebook.marks()).toEqual([]);
  expect((await notebook.run(6)).error).toContain(
    "'rows' is declared in a cell above, which has not run in this kernel",
  );
  expect((await notebook.plan()).at(-1).lacksNames).toBe(true);
  expect(await notebook.press({ only: notebook.cells[6].id })).toEqual([0, 2, 4, 5, 6]);
  expect(notebook.outputs[6]).toBe("4");
  expect(await notebook.marks()).toEqual([]);

  await notebook.restart();
  notebook.cells[0].text = "const rate = 3";
  expect(await notebook.marks()).toEqual([
    "0: its code has changed since it ran",
    "2: a cell below needs rows as this cell leaves it",
    "4: a cell below needs rows as this cell leaves it",
    "5: a cell below needs f as this cell leaves it",
    "6: rate comes from a cell that was edited, and f depends on it",
  ]);
  notebook.cells.push(FrontEnd.cell("%stale"));
  await notebook.plan();
  expect((await notebook.run(7)).text).toContain("Code cell 1: its code has changed since it ran");
});

test("running stale cells after each run leaves alone what is being edited, and what was stopped", async ({
  kernel,
}) => {
  const notebook = await opened(
    kernel,
    "const n = 1",
    "n * 2",
    "const m = n",
    "m",
    "console.log('begun'); while (n > 1);",
  );
  const { cells } = notebook;
  [cells[0].text, cells[2].text] = ["const n = 2", "const m = n +"];
  await notebook.run(0);
  void kernel.printed("begun").then(() => kernel.interrupt());
  await notebook.run(4);
  expect(await notebook.press({ isAutomatic: true })).toEqual([1]);
  expect((await notebook.marks()).at(-1)).toBe("4: it was stopped before it had finished");
});

test("using a package's objects is no change, unless it changes them", async ({ kernel }) => {
  const notebook = await opened(
    kernel,
    "import { group, shuffler } from 'd3-array'\nimport { z } from 'zod'\nimport * as Plot from '@observablehq/plot'",
    "const Row = z.object({ n: z.number() }), rows = [{ n: 1 }, { n: 2 }], groups = group(rows, ({ n }) => n)",
    "Row.parse(rows[0]).n + 1",
    "display(Plot.dot(rows, { x: 'n' }).plot()); groups.get(1)?.length",
    "0",
    "rows[0].n + Row.parse(rows[1]).n * 10",
  );
  expect(await edit(notebook, 2, "+ 1", "+ 2")).toEqual([2]);
  expect(await edit(notebook, 3, "get(1)", "get(2)")).toEqual([3]);
  expect(await edit(notebook, 4, "0", "shuffler(() => 0)(rows).length")).toEqual([4, 5]);
  expect(notebook.outputs[5]).toBe("12");
});

test("Run All leaves no mark on the site's notebooks", async ({ kernel, folder }) => {
  cpSync(join(ROOT, "lite/files/examples"), folder, { recursive: true });
  for (const name of ["tour", "penguins"]) {
    const { cells } = JSON.parse(readFileSync(join(folder, `${name}.ipynb`), "utf8"));
    const notebook = await opened(
      kernel,
      ...cells.filter(({ outputs }) => outputs).map(({ source }) => source.join("")),
    );
    expect(await (await notebook.runAll()).marks(), "the second time").toEqual([]);
  }
});
