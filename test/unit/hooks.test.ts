// The debugger's hooks must change nothing about what code does.
import { expect } from "@playwright/test";
import { declareCases, loadCases } from "../support/cases.ts";
import { DebugClient } from "../support/debugging.ts";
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

test("a script has hooks only while the debugger is on", async ({ kernel }) => {
  // A function's own `toString` hides what was added, and that of another realm does not.
  const code = "function f() { return 1 }\nvm.runInNewContext('Function.prototype.toString').call(f).length";
  const size = async () => Number((await kernel.run(code)).result);
  const plain = await size();
  expect(plain).toBeLessThan(40);
  const debug = await DebugClient.attach(kernel);
  expect(await size()).toBeGreaterThan(plain);
  await debug.ask("disconnect");
  expect(await size()).toBe(plain);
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
