import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect } from "@playwright/test";
import { test } from "../support/in-process.ts";
import { descendantsOf } from "../support/processes.ts";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");

function heap() {
  collect();
  return process.memoryUsage().heapUsed;
}

test("2,000 cells keep little more than their text", async ({ kernel }) => {
  await kernel.run(
    "v8.setFlagsFromString('--expose-gc'); const heap = () => (vm.runInNewContext('gc')(), process.memoryUsage().heapUsed)",
  );
  const sizes = [];
  for (let turn = 1; turn <= 2400; turn++) {
    await kernel.run(
      `interface P { n: number }\nconst big = new Array(1e4).fill(${turn}), f = (p: P) => p.n + big.length\nf({ n: 1 })`,
    );
    kernel.received.length = 0;
    if (turn % 2000 === 400) sizes.push([heap(), Number((await kernel.run("heap()")).result)]);
  }
  // Keeping each cell's syntax tree would take some 60 MB, and keeping its array 160 MB.
  expect(sizes[1][0] - sizes[0][0]).toBeLessThan(25e6);
  expect(sizes[1][1] - sizes[0][1]).toBeLessThan(10e6);
});

test("300 cells that import, use `_` or have an unknown name keep little more than 30 do", async ({ kernel }) => {
  const texts = [(n) => `unknown${n}`, (n) => `import { sep } from "node:path"; sep + ${n}`, (n) => `[_, ${n}].length`];
  const sizes = [];
  for (let turn = 1; turn <= 300; turn++) {
    expect((await kernel.run(texts[turn % 3](turn))).reply.status).toBe(turn % 3 ? "ok" : "error");
    kernel.received.length = 0;
    if (turn === 30 || turn === 300) sizes.push(heap());
  }
  expect(sizes[1] / sizes[0]).toBeLessThan(1.5);
});

test("50 restarts leave no process and little memory", async ({ kernel }) => {
  await kernel.run("!exit 0");
  const before = [descendantsOf(process.pid).length, heap()];
  for (let turn = 0; turn < 50; turn++) {
    kernel.restart();
    expect((await kernel.run("!exit 0\n1")).result).toBe("1");
  }
  await expect.poll(() => descendantsOf(process.pid).length).toBeLessThanOrEqual(before[0]);
  expect(heap() - before[1]).toBeLessThan(30e6);
});
