import { expect } from "@playwright/test";
import { parse } from "../../src/cell/syntax.ts";
import { findClosedCalls } from "../../src/emit/closed-calls.ts";
import { findSlowSteps } from "../../src/emit/slow-steps.ts";
import { findTightLoops } from "../../src/emit/tight-loops.ts";
import { test } from "../support/in-process.ts";

/** Bodies of a function that fills `log`. The first countdowns are short, so each of these loops is left and entered again. */
const SPLIT = [
  "for (let i = 0; i < 40; i++) log.push(i)",
  "for (var i = 0, j = 40; i < j; i++, j -= 2) { log.push(i, j) } log.push(i, j)",
  "let i = 0; for (; i < 0; i++) log.push('never'); log.push(i)",
  "let n = 40; while (n--) log.push(n); log.push(n)",
  "let n = 40; if (n) while (--n) if (n % 2) log.push(n); else continue; else log.push('never')",
  "for (let i = 0; i < 40; ) log.push(i++)",
  "for (let i = 0; i < 40; i++) { if (i % 3) continue\n log.push(i); if (i > 30) break }",
  "for (let i = 0; i < 40; i++) switch (i % 3) { case 0: continue; case 1: break; default: log.push(i) }",
  "for (let i = 0; i < 40; i++) try { if (i % 2) continue; if (i > 20) break } finally { log.push(i); if (i < 30) continue }",
  "a: b: for (let i = 0; i < 40; i++) { if (i % 2) continue a; if (i > 30) break b; log.push(i) }",
  "let n = 0; a: while (n++ < 40) { if (n % 2) continue a; log.push(n) }",
  "a: for (let i = 0; i < 9; i++) for (let j = 0; j < 9; j++) { if (j > i) continue a; if (i > 7) break a; log.push(i * j) }",
  "for (let i = 0; i < 40; i++) { const i = 'inner'; log.push(i) }",
  "let end = 5; for (let i = 0; i < end; i++) { if (end < 40) end += 2; log.push(i) }",
  "const box = { get end() { return log.push('end'), 20 } }; for (let i = 0; i < box.end; i++) log.push(i)",
  "const step = { valueOf: () => (log.push('step'), 2) }; for (let i = 0; i < 40; i += step) log.push(i)",
  "for (let n = 1n; n < 10n ** 30n; n *= 7n) log.push(String(n))",
  "for (const i = 0; i < 1; i++) log.push(i)",
  "for (let end = 0; end < 9; end++) for (let i = 0; i < 200 + end; i++) log[end] = i",
  "let n = 0; while (n < 203) if (++n % 7) continue; else log[log.length] = n",
  "for (let i = 0; i < 300; i++) { if (i > 201) break; log[i] = i }",
  "for (let i = 0; i < 203; i++) a: { let x; if (i & 1) break a; log[i] = x; x = i }",
  "for (let i = 0, j = 407; i < j; i++, j--) log[i] = `${j}\n` // the end",
  "for (let i = 0;\n i < // no more\n 203;\n i\n += 1) {\n log[i] = i // here\n i++\n}",
  "const box = { get end() { return log.push('end'), 203 }, get one() { return log.push('one'), 1 } }; for (let i = 0; i < box.end; i += box.one) log[log.length] = i",
  "let last; for (let i = 0; i < 203; i++) log[i] = last = /a/g; log.splice(0, 203, new Set(log).size)",
  "let list; for (let i = 0; i < 203; i++) list = { list }; log.push(JSON.stringify(list))",
  "for (let i = 0; i < 203; i = Math.abs(i) + 1) log[i] = i",
  "const xs = [1, , 3]; for (const x of xs) { log[log.length] = x; if (xs.length < 40) xs[xs.length] = xs.length }",
  "const xs = [...'abcdefgh']; for (let x of xs) { x += '!'; log[log.length] = x; xs.length-- }",
  "const xs = [1, 2]; for (const x of xs) x = 0",
  "let xs = [1, 2, 3]; for (const x of xs) { xs = []; log[log.length] = x }",
  "const xs = [1, 2, 3, 4]; for (const x of xs) { if (x < 2) continue; if (x > 3) break; const y = x; log[log.length] = y }",
  "const xs = [1]; for (const x of xs) { const x = 2; log[log.length] = x }",
  "for (const xs of [new Set([1, 2]), new Map([[1, 2]]), 'a😀', new Int8Array(2), [], [1].keys()]) for (const x of xs) log[log.length] = x",
  "const xs = new Proxy([1, 2], { get: (a, key) => (log.push(String(key)), a[key]) }); for (const x of xs) log[log.length] = x",
  "const xs = new Proxy({ *[Symbol.iterator]() { yield 1 } }, { get: (a, key) => (log.push(String(key)), a[key]) }); for (const x of xs) log[log.length] = x",
  "const xs = { length: '2.5', 0: 'a', 1: 'b', 2: 'c', [Symbol.iterator]: [].values }; for (const x of xs) log[log.length] = x",
  "const xs = [1]; xs[Symbol.iterator] = () => [7, 8].values(); for (const x of xs) log[log.length] = x",
  "const xs = new (class extends Uint8Array { get length() { return 1 } })(3); for (const x of xs) log[log.length] = x",
  "const xs = new Uint8Array(3), box = { get away() { return structuredClone(0, { transfer: [xs.buffer] }) } }; try { for (const x of xs) box.away } catch (error) { log.push(error.name) }",
  "const xs = new Uint8Array(3), box = { get away() { return structuredClone(0, { transfer: [xs.buffer] }) } }; try { for (const x of xs) { box.away; break } } catch (error) { log.push(error.name) }",
  "const xs = [1, 2], all = Object.getPrototypeOf(xs.values()); all.return = () => (log.push('closed'), {}); try { for (const x of xs) break } finally { delete all.return }",
  "const xs = (function* () { try { yield 1; yield 2; yield 3 } finally { log.push('closed') } })(); for (const x of xs) { if (x < 2) continue; log[log.length] = x; break }",
  "const xs = (function* () { try { yield null } finally { log.push('closed') } })(); for (const x of xs) x.y",
  "const xs = undefined; for (const x of xs) log[0] = x",
  "const xs = { length: 1 }; for (const x of xs) log[0] = x",
  "const box = { get xs() { return log.push('read'), [1, 2] } }; for (const x of box.xs) log.push(x)",
  "const box = { get xs() { return log.push('read'), 5 } }; for (const x of box.xs) log.push(x)",
  "const grid = [[1, 2], null], at = { row: 1 }; for (const x of grid[at.row]) log.push(x)",
  "const box = undefined; for (const x of box.xs) log.push(x)",
  "new (class { #xs = [1, 2]; constructor() { for (const x of (this.#xs)) log.push(x) } })",
  "const xs = [{ a: 1 }, { a: 2, b: 3, c: 4 }]; for (let { a, b = a * 9, ...rest } of xs) log.push(a++, b, rest)",
  "const xs = [[1, 2], 'ab', new Set([3])]; for (const [a, b = 0] of xs) log.push(a, b)",
  "const xs = new Map([[1, 2], [3, 4]]); for (const [key, value] of xs) log.push(key + value)",
  "const xs = [{}, null]; try { for (const { a } of xs) log.push(a) } catch (error) { log.push(error.name) }",
  "const xs = [1], item = 5; for (const x of xs) log.push(x, item)",
  "const xs = [1, 2], twice = (x) => xs.length < 9 && xs.push(2 * x); for (const x of xs) log.push(twice(x))",
  "let n = 0; do log.push(n); while (++n < 40)",
  "do log.push('once')\n while (false) log.push('after')",
  "let n = 0; if (log) do if (n % 3) continue; else log.push(n); while (log.push('test'), ++n < 40); else log.push('never')",
  "let n = 0; a: do { if (++n % 2) continue a; if (n > 30) break; const log = 0 } while (log.push(n)); log.push(n)",
  "let n = 0; do/* a */{n++}// b\n while(n < 203)\n log.push(n)",
  "for (let i = 0; ; i++) { if (i > 202) break; log[i] = i }",
  "let i = 0; for (;;) { if (++i % 2) continue; if (i > 202) break; log[i] = i }",
  "for (let i = ';' /* ; */ .length; /* ; */ ; ) if (i++ > 202) break; else log[0] = i",
];

const LEFT_WHOLE = [
  "const fs = []; for (let i = 0; i < 40; i++) fs.push(() => i); log.push(fs.map((f) => f()))",
  "const fs = []; for (let i = 0; i < 40; i++) fs.push(class { n = i }); log.push(fs.map((F) => new F().n))",
  "const fs = []; for (let i = 0; i < 40; i++) fs.push(eval('() => i')); log.push(fs.map((f) => f()))",
  "log.push(...(function* () { for (let i = 0; i < 40; i++) yield i })())",
  "for (let i = 0; i < 40; i++) log.push(await i)",
  "const xs = [1, 2]; a: for (const x of xs) { log[log.length] = x; continue a }",
  "const x = [1]; { for (const x of x) log[0] = x }",
  "const box = { xs: [{}] }; { for (const { box } of box.xs) log[0] = box }",
  "const xs = [[2, 1]]; for (const x of xs) log.push(x.sort())",
  "const xs = [1, 2]; for await (const x of xs) log.push(x)",
  "const box = undefined; for (const x of box?.xs) log.push(x)",
  "const visit = (tree) => { log.push(tree.length); for (const child of tree) visit(child) }; visit([[[], []], []])",
  "for (const key in { a: 1 }) log.push(key)",
];

for (const [kind, bodies, count] of [
  ["split", SPLIT, 1],
  ["left whole", LEFT_WHOLE, 0],
]) {
  test(`loops that are ${kind} do what they do in plain JavaScript, and keep their text`, async ({ kernel }) => {
    await kernel.run("%typecheck off");
    for (const body of bodies) {
      const source = `async () => { const log = []; try { ${body}\n} catch (error) { log.push(String(error)) } return JSON.stringify(log) }`;
      const tree = parse(source);
      const slowSteps = findSlowSteps(tree, () => false);
      expect(findTightLoops(tree, slowSteps), body).toHaveLength(count);
      const expected = await (0, eval)(`"use strict"; ${source}`)();
      const ran = await kernel.run(`{ const f = ${source}; console.log(await f()); console.log(String(f)) }`);
      expect(ran.stream("stdout"), body).toBe(`${expected}\n${source}\n`);
    }
  });
}

test("making an instance counts as a closed call only where it can run no other code", () => {
  const closedIn = (code) => [...findClosedCalls(parse(code), [])].map((call) => call.getText());
  expect(closedIn("class A { x = () => f(); static zero = g(); m() { return new A(new B()) } }")).toEqual([
    "new A(new B())",
  ]);
  const open = [
    "class A { constructor() { f() } m() { new A() } }",
    "class A { constructor(x = f()) {} m() { new A() } }",
    "class A { x = new A(); m() { new A() } }",
    "class A extends B { m() { new A() } }",
    "class A { m(A) { new A() } }",
    "class A {} new A()",
  ];
  for (const code of open) expect(closedIn(code), code).toEqual([]);
});

test("a method's call counts as closed only where it is of a method of `this` that calls nothing further", () => {
  const closedIn = (code) => [...findClosedCalls(parse(code), [])].map((call) => call.getText());
  expect(closedIn("class A { a() { this.b() } b() { this.#c(f) } #c() { return new A() } }")).toEqual([
    "new A()",
    "this.#c(f)",
  ]);
  const open = [
    "class A { a() { this.a() } }",
    "class A { a(other) { other.b() } b() {} }",
    "class A { a() { this.b() } b(x = this.a()) {} }",
    "class A { a() { this.b() } b() {} b() { this.a() } }",
    "class A { a() { this.b() } static b() {} }",
    "abstract class A { a() { this.b() } abstract b(): void }",
    "class A { a() { return function () { this.b() } } b() {} }",
  ];
  for (const code of open) expect(closedIn(code), code).toEqual([]);
});

test("an error has the same place in whichever copy of a tiny loop's body or head it comes", async ({ kernel }) => {
  await kernel.run(`const walks = [
    (rows: any[]) => { for (let i = 0; i < 1e9; i++) {
      rows[i].n } },
    (rows: any[]) => { let i = 0; while (
      rows[i].n) i++ },
    (rows: any[]) => { for (let i = 0; i < 1e9;
      i += rows[i].n); },
  ]`);
  for (const [at, place] of ["In[1]:3:15", "In[1]:5:15", "In[1]:7:20"].entries()) {
    for (const length of [0, 9000, 9001, 9002, 9003, 9004]) {
      const { text } = await kernel.run(`walks[${at}](Array(${length}).fill({ n: 1 }))`);
      expect(/In\[1\]:\d+:\d+/.exec(text)?.[0]).toBe(place);
    }
  }
});

test("a for…of names what it could not go through or take apart, at its own line", async ({ kernel }) => {
  await kernel.run(`function total(order: any) {
    let sum = 0
    for (const { price } of order.items) sum += price
    return sum
  }`);
  for (const [order, message] of [
    ["{}", "TypeError: order.items is not iterable"],
    ["{ items: [undefined] }", "TypeError: Cannot destructure property 'price' of 'item' as it is undefined"],
  ]) {
    const { text } = await kernel.run(`total(${order})`);
    expect(text).toContain(message);
    expect(/^\s*at .*/m.exec(text)?.[0]).toMatch(/total \(In\[1\]:3:\d+\)/);
  }
});
