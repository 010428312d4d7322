// Which changes to a value in place make its readers stale.
import { expect } from "@playwright/test";
import { edit, opened } from "../support/front-end.ts";
import { test } from "../support/in-process.ts";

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
