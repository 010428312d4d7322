// The debugger's hooks must change nothing about what code does.
import { expect } from "@playwright/test";
import { declareCases, loadCases } from "../support/cases.ts";
import { DebugClient } from "../support/debug-client.ts";
import { test } from "../support/in-process.ts";

const withDebugger = test.extend({
  start: ({ start }, use) =>
    use(async (files) => {
      const kernel = await start(files);
      await DebugClient.attach(kernel);
      return kernel;
    }),
});

const cases = loadCases("node").filter(({ title }) =>
  new RegExp(process.env.HOOKED_CASES ?? "^edge (emitting|cells)").test(title),
);
declareCases(
  withDebugger,
  cases.map((entry) => ({ ...entry, title: `with hooks, ${entry.title}` })),
);

// A function's own `toString` hides what was added, and that of another realm does not.
const SOURCE_OF_F = "vm.runInNewContext('Function.prototype.toString').call(f)";

test("a script has hooks only while the debugger is on", async ({ kernel }) => {
  const hasHooks = async () => (await kernel.run(`function f() { return 1 }\n${SOURCE_OF_F}.includes("$flag")`)).result;
  expect(await hasHooks()).toBe("false");
  const debug = await DebugClient.attach(kernel);
  expect(await hasHooks()).toBe("true");
  await debug.ask("disconnect");
  expect(await hasHooks()).toBe("false");
});

test("hooks do not grow with the number of variables in scope", async ({ kernel }) => {
  await DebugClient.attach(kernel);
  const body = Array.from({ length: 500 }, (_, n) => `let v${n} = Number(${n})`).join("\n");
  const { result } = await kernel.run(`function f() {\n${body}\n}\n${SOURCE_OF_F}.length`);
  expect(Number(result) / 500).toBeLessThan(500);
});

const SYNTAX = `const log: unknown[] = []
function* numbers() { const got = yield; log.push(got); yield* [1, 2]; yield
  3 }
async function* ticks() { try { yield 1; yield await 2; return 3, 4 } finally { log.push('closed') } }
function early() { return inner(); let late = 1; function inner(): unknown { if (log.length < 0) return late; return 'early' } }
function twice() { var a = 1; function b() {}; var b: any; return a }
class Base { n; constructor(n: number) { this.n = n } get half() { return this.n / 2 } }
class Heir extends Base { field = () => this.half; static { log.push('static') }
  constructor() { const pick = () => 4; log.push(pick()); super(pick()) } }
const shape = (n: number) => ({ n }), nothing = () => {}, curried = (a: number) => (b: number) => a + b
outer: for (let i = 0; i < 3; i++) for (const j of [0, 1]) { if (j) continue outer; else log.push(i) }
switch (log.length as number) { case 0: let skipped = 1; default: log.push('default'); { let skipped = 2; log.push(skipped) } }
rounds: for await (const tick of ticks()) if (tick > 1) break rounds; else log.push(tick)
for await (const tick of ticks()) { log.push(await(tick)) }
for (var k = 0; shape(k).n < 2; k = curried(k)(1)) log.push(k)
do log.push('once'); while (nothing() as unknown)
try { await Promise.reject(1) } catch (error) { log.push(error) } finally { log.push('finally') }
JSON.stringify([log, [...numbers()], early(), twice(), new Heir().field(), String(curried), String(ticks)])`;

// An enum sends the cell through TypeScript's emitter.
for (const [way, head] of Object.entries({ blanked: "", compiled: "enum Kind { A }" })) {
  test(`every kind of statement does the same with hooks, armed or not, when ${way}`, async ({ start }) => {
    const code = `%typecheck off\n${head}\n${SYNTAX}`;
    const expected = (await (await start()).run(code)).result;
    expect(expected).toContain("closed");
    const debug = await DebugClient.attach(await start());
    expect((await debug.kernel.run(code)).result).toBe(expected);
    await debug.ask("pause");
    await debug.pauseIn(code);
    for (let isOver = false; !isOver;) {
      expect((await debug.stack()).at(-1)).toMatch(/^In\[2\]/);
      const stopped = debug.event("stopped");
      await debug.ask("stepIn");
      isOver = await Promise.race([stopped.then(() => false), debug.running.then(() => true)]);
    }
    expect((await debug.running).result).toBe(expected);
  });
}

test("copies of earlier functions do what those would", async ({ kernel }) => {
  const functions = `enum Kind { A }
    const fib = (n: number): number => n < 2 ? n : fib(n - 1) + fib(n - 2), shape = (n: number) => ({ n, kind: Kind.A })
    const self = function own(): unknown { return own }, wrapped = (async ([a, b = a]: number[]) => a + b) satisfies object
    function Old(this: any, n: number) { this.n = n; this.isNew = this instanceof Old }
    function Strict() { return new.target === Strict ? { isNew: true } : {} }
    function shared(a: number, get = () => a) { a++; return get() }
    function* echo(): Generator<number, string, number> { try { yield yield 1 } finally { return 'done' } }
    async function* ticks(end = 2) { debugger; for (let n = 0; n < end; n++) yield n }
    function over(a: string): string
    function over(a: unknown) { var a: unknown; return a }
    function fail(): never { throw new Error('no') }`;
  const code = `const log: unknown[] = [fib(3), shape(1), self() === self, await wrapped([2]), over('a'), shared(1)]
    const running = echo(); log.push(running.next(), running.next(5), running.return('x'))
    for await (const n of ticks()) log.push(n)
    try { fail() } catch (error) { log.push(String(error)) }
    JSON.stringify([log, new (Old as any)(1), new (Strict as any)()])`;
  for (const earlier of [functions, functions.replace("enum Kind { A }", "const Kind = { A: 0 }")]) {
    expect((await kernel.run(earlier)).error).toBe("");
    const expected = (await kernel.run(code)).result;
    const debug = await DebugClient.attach(kernel);
    await debug.ask("pause");
    await debug.pauseIn(code);
    const entered = new Set();
    for (let isOver = false; !isOver;) {
      entered.add((await debug.stack())[0].split(" ")[0]);
      const stopped = debug.event("stopped");
      await debug.ask("stepIn");
      isOver = await Promise.race([stopped.then(() => false), debug.running.then(() => true)]);
    }
    expect((await debug.running).result).toBe(expected);
    expect([...entered].slice(1)).toEqual(["fib", "shape", "wrapped", "over", "echo", "ticks", "fail", "Old"]);
    await debug.ask("disconnect");
  }
});
