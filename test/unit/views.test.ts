import { randomUUID } from "node:crypto";
import { expect } from "@playwright/test";
import fc from "fast-check";
import { roundedText } from "../../src/common/number-text.ts";
import { VIEW_REQUEST, VIEW_TYPE } from "../../src/common/views.ts";
import { HeldViews } from "../../src/runtime/session/held-views.ts";
import { RowOrder } from "../../src/runtime/tables/row-order.ts";
import { FrontEnd } from "../support/front-end.ts";
import { test } from "../support/in-process.ts";

/** The last view in an outcome, and ways to ask about it. */
function viewIn(kernel, outcome) {
  expect(outcome.error).toBe("");
  const saved = outcome.bundles.at(-1)[VIEW_TYPE];
  const reply = async (topic, fields) => {
    const id = randomUUID();
    const next = kernel.next(({ parent_header }) => parent_header.msg_id === id);
    kernel.post(VIEW_REQUEST, { id: saved.id, question: { topic, ...fields } }, { id });
    return (await next).content;
  };
  const ask = async (topic, fields) => (await reply(topic, fields)).answer;
  const page = (fields) => ask("page", { search: "", start: 0, count: 20, firstColumn: 0, ...fields });
  const indexes = async (fields) => (await page(fields)).rows.map(({ index }) => index);
  return { saved, reply, ask, page, indexes };
}

const shown = async (kernel, code, options) => viewIn(kernel, await kernel.run(code, options));
const by = (column, isDescending = false) => ({ sort: { column, isDescending } });

test("pages of a partial sort are those of a whole one, in whatever order they are looked at", () => {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  const starts = fc.array(fc.nat(4990), { minLength: 1, maxLength: 8 });
  const agrees = (kinds, isDescending, starts) => {
    const cells = Array.from({ length: 5000 }, (_, n) => (n % 9 ? `${"aBé"[n % 3]} ${(n * 7919) % kinds}` : null));
    const rows = Uint32Array.from(cells.keys());
    const filled = [...rows].filter((row) => cells[row]);
    filled.sort((a, b) => (isDescending ? -1 : 1) * compare(cells[a], cells[b]));
    const whole = [...filled, ...rows.filter((row) => !cells[row])];
    const order = new RowOrder(rows, (row) => cells[row], isDescending);
    for (const start of starts) expect(order.slice(start, start + 10)).toEqual(whole.slice(start, start + 10));
    expect(order.slice(0, 5000)).toEqual(whole);
  };
  fc.assert(fc.property(fc.constantFrom(1, 7, 5000), fc.boolean(), starts, agrees), { numRuns: 20, seed: 1 });
});

test("numbers are rounded for reading, and keep their whole digits", () => {
  const numbers = [0.1 + 0.2, 2 / 3, -12.345678, 1234567.891, 2 ** 53 - 1, 1e25 / 3, 1e-9 / 3, 0.000123456, NaN];
  expect(numbers.map(roundedText).join(" ")).toBe(
    "0.3 0.6667 -12.3457 1234567.89 9007199254740991 3.3333e+24 3.333e-10 0.0001235 NaN",
  );
});

test("cells of every kind are sorted, searched, read whole and written as CSV", async ({ kernel }) => {
  const { saved, ask, indexes, reply } = await shown(
    kernel,
    `table([10, "b", null, 2n, NaN, -2 / 3, "A(", new Date(1500), { deep: { er: ["x"] } }, "x".repeat(199) + "🙂", undefined].map((v) => ({ v })))`,
  );
  expect(saved.first.rows[9].cells).toEqual([{ text: `${"x".repeat(199)}…`, isCut: true }]);
  expect(await ask("cell", { row: 9, column: 0 })).toBe(`${"x".repeat(199)}🙂`);
  expect(await indexes(by(0))).toEqual([5, 3, 0, 7, 8, 6, 1, 9, 2, 4, 10]);
  expect(await indexes(by(0, true))).toEqual([9, 1, 6, 8, 7, 0, 3, 5, 2, 4, 10]);
  const found = {
    "a(": [6],
    "0.6667": [5],
    "0.66666": [5],
    "00:01.500z": [7],
    "'x'": [8],
    "🙂": [9],
    nan: [4],
    zz: [],
  };
  for (const [search, rows] of Object.entries(found)) expect(await indexes({ search }), search).toEqual(rows);
  expect((await reply("cell", { row: 0, column: 7 })).problem).toBe("The table has no column 7");

  const risky = await shown(
    kernel,
    `table({ "=h": ["=A1", "+1", "-x", "@a", " =1", "\\t1", -1, 'a"\\n', "a;=1", null] })`,
  );
  expect((await risky.ask("csv", { search: "", start: 0 })).text.split("\r\n")).toEqual([
    ...["'=h", "'=A1", "'+1", "'-x", "'@a", "' =1", `"'\t1"`, "-1", '"a""\n"', '"a;=1"', '""', ""],
  ]);
});

test("a data frame is paged, sorted and selected from through its own methods", async ({ kernel }) => {
  const { saved, ask, page } = await shown(
    kernel,
    `const frame = { numRows: () => 50, columnNames: () => ["n"], getter: () => (row: number) => row * 2, indices() {} }
    const picked = table(frame, { select: true }); picked`,
  );
  expect([saved.first.columns, saved.first.rows.length]).toEqual([[{ name: "n", type: "number" }], 20]);
  expect((await page({ ...by(0, true), count: 1 })).rows).toEqual([{ index: 49, cells: [98] }]);
  await ask("select", { search: "98", isSelected: true });
  expect((await kernel.run("picked.value")).result).toBe("[ { n: 98 } ]");
});

test("a long table saves one page, and its CSV comes in parts", async ({ kernel }) => {
  const outcome = await kernel.run("const many = Array.from({ length: 150_000 }, (_, n) => ({ n })); many");
  expect(JSON.stringify(outcome.bundles[0][VIEW_TYPE]).length).toBeLessThan(1000);
  expect(outcome.bundles[0]["text/html"]).toContain("Only this part is saved");
  const { ask, page } = viewIn(kernel, outcome);
  await kernel.run("many.length = 0");
  expect((await page({ start: 149_999 })).rows).toEqual([{ index: 149_999, cells: [149_999] }]);
  let text = "";
  for (let part = { next: 0 }; part.next !== undefined; text += part.text) {
    part = await ask("csv", { search: "", ...by(0, true), start: part.next });
  }
  expect(text).toBe(`n\r\n${Array.from({ length: 150_000 }, (_, n) => `${149_999 - n}\r\n`).join("")}`);
});

test("a table goes on showing what its cell showed, with the columns of all its rows", async ({ kernel }) => {
  const { page } = await shown(
    kernel,
    `const rows: { n: number; odd?: true }[] = Array.from({ length: 50 }, (_, n) => ({ n })); rows[25].odd = true
    display(rows); rows[25].n = -1; void rows.reverse()`,
  );
  expect(await page({ start: 25, count: 1 })).toEqual({
    columns: [
      { name: "n", type: "number" },
      { name: "odd", type: "boolean" },
    ],
    rows: [{ index: 25, cells: [25, "true"] }],
    found: 50,
  });
});

test("looking changes no data and makes no cell stale, and selecting marks the readers", async ({ kernel }) => {
  const notebook = await new FrontEnd(kernel, [
    "const rows = [{ n: 3 }, { n: 1 }, { n: 2 }]",
    "const picked = table(rows, { select: true }); picked",
    "picked.value.map((row) => row.n.toFixed(1)).join()",
    "rows.length",
  ]).runAll();
  const { ask, page, indexes } = viewIn(kernel, notebook.cells[1].outcome);
  expect([await indexes(by(0)), await indexes({ search: "2" })]).toEqual([[1, 2, 0], [2]]);
  expect(await notebook.marks()).toEqual([]);
  await ask("select", { search: "", rows: [2, 0], isSelected: true });
  expect(await notebook.marks()).toEqual(["2: picked.value has changed"]);
  expect(await notebook.press()).toEqual([2]);
  expect(notebook.outputs[2]).toBe("'3.0,2.0'");
  await ask("select", { search: "3", isSelected: false });
  expect((await page({ search: "1" })).selection).toMatchObject({ count: 1, found: 0 });
  expect((await kernel.run("[picked.value[0] === rows[2], rows.map(({ n }) => n).join()]")).result).toBe(
    "[ true, '3,1,2' ]",
  );
});

test("a selection is typed, can be set, and ends with its widget", async ({ kernel }) => {
  const { saved, ask, page } = await shown(
    kernel,
    "const picked = table({ x: new Float64Array([1, 2]), s: ['a', 'b'] }, { select: true, columns: ['s'] }); picked",
  );
  await ask("select", { search: "", isSelected: true });
  expect((await kernel.run("picked.value.map(({ x, s }) => s.repeat(x))")).result).toBe("[ 'a', 'bb' ]");
  expect((await kernel.run("picked.value[0].y")).error).toContain("'y' does not exist");
  expect((await kernel.run("picked.value = [{ x: 1, s: 'a' }]")).error).toContain("its own rows");
  const { version } = (await page()).selection;
  expect(version).toBeGreaterThan(saved.first.selection.version);
  const watching = ask("watch", { version });
  await kernel.run("picked.value = picked.value.slice(1)");
  expect(await watching).toBe(version + 1);
  expect((await page()).rows.map(({ isSelected }) => isSelected)).toEqual([undefined, true]);
  expect((await kernel.run("await interact({ picked }, ({ picked }) => picked[0].s)")).text).toContain("'b'");
  await kernel.run("picked.close()");
  expect(await ask("watch", { version: version + 1 })).toBeNull();
});

test("a value is held until its cell runs again or is deleted", async ({ kernel }) => {
  const [a, b] = [await shown(kernel, "table([1])", { cell: "a" }), await shown(kernel, "table([2])", { cell: "b" })];
  await kernel.run("1", { cell: "a" });
  expect([await a.ask("check"), await b.ask("check")]).toEqual([undefined, true]);
  await kernel.run("1", { cell: "c", deleted: ["b"] });
  expect(await b.ask("check")).toBeUndefined();
});

test("a cell that shows tables for ever lets go of its own oldest first", async () => {
  const views = new HeldViews();
  const hold = (run, size) => views.hold({ size, answer() {} }, run, () => {});
  const isHeld = async (id) => "answer" in (await views.answer({ id, question: { topic: "check" } }));
  const other = hold(1, 1);
  const flood = Array.from({ length: 5000 }, () => hold(2, 1));
  expect(await Promise.all([other, flood[0], flood.at(-1)].map(isHeld))).toEqual([true, false, true]);
  const huge = [3, 4, 5].map((run) => hold(run, 1e9));
  expect(await Promise.all([other, ...huge].map(isHeld))).toEqual([true, false, false, true]);
});

test("trees of large arrays in a loop are not all kept alive", async ({ kernel }) => {
  const outcome = await kernel.run("for (let n = 0; n < 3; n++) display({ heat: new Uint8Array(8e6).fill(100) })");
  const views = outcome.bundles.map((bundle) => viewIn(kernel, { error: "", bundles: [bundle] }));
  expect(await Promise.all(views.map(({ ask }) => ask("check")))).toEqual([undefined, true, true]);
});

test("only what does not fit in a few lines is a tree", async ({ kernel }) => {
  const long = "Array.from({ length: 30 }, (_, n) => ['key' + n, n] as const)";
  const cases = {
    "({ a: 1, b: [1, 2] })": false,
    "new Error('x\\n'.repeat(20))": false,
    "({ [Symbol.for('nodejs.util.inspect.custom')]: () => 'x\\n'.repeat(20) })": false,
    [`new Proxy(Object.fromEntries(${long}), {})`]: false,
    [`new Map(${long})`]: true,
    [`Object.assign(new (class Shop {})(), Object.fromEntries(${long}))`]: true,
    "new Float64Array(1e6).fill(0.125)": true,
  };
  for (const [code, isTree] of Object.entries(cases)) {
    const [bundle] = (await kernel.run(code)).bundles;
    expect(Object.keys(bundle), code).toEqual(["text/plain", ...(isTree ? [VIEW_TYPE] : [])]);
  }
});

test("a tree runs no getter or trap, ends on cycles, and opens into ranges and whole texts", async ({ kernel }) => {
  const { saved, ask } = await shown(
    kernel,
    `let calls = 0
    const loop: any = { get risky() { return ++calls }, proxy: new Proxy({}, { ownKeys: () => (calls++, []) }),
      many: Array.from({ length: 250 }, (_, n) => n), text: "word ".repeat(2000) }
    loop.self = loop`,
  );
  const [risky, proxy, many, text, self] = saved.children[saved.root[2]];
  expect([risky, proxy, self[2]]).toEqual([["risky", "(getter)", 0], ["proxy", "Proxy", 0], saved.root[2]]);
  const [, , last] = await ask("children", { node: many[2] });
  expect([last[0], (await ask("children", { node: last[2] })).at(-1)]).toEqual(["[200 … 249]", ["249", "249", 0]]);
  expect(await ask("children", { node: text[2] })).toEqual([["", "word ".repeat(2000), 0]]);
  expect(JSON.stringify(saved).length).toBeLessThan(2000);
  expect((await kernel.run("calls")).result).toBe("0");
});
