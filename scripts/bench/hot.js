// Busy code in cells, guards and all, beside the same code as one plain script.
import { inEachHost } from "./hosts.js";
import { medians, report } from "./report.js";

/** An earlier cell, and the one that is timed. That leaves its answer in `value`. */
const WORK = {
  "Hot loop on a top-level variable": [
    "",
    "let value = 0; for (let i = 0; i < 3e8; i++) value = (value + (i ^ (i >>> 3))) | 0",
  ],
  "Hot calls across cells": [
    "function mix(i) { return Math.imul(i, 31) ^ (i >>> 5) }",
    "let value = 0; for (let i = 0; i < 1e8; i++) value = (value + mix(i)) | 0",
  ],
  "Recursive `fib(38)`": ["", "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) }\nconst value = fib(38)"],
  "Float loop over a typed array": [
    "const xs = Float64Array.from({ length: 1e6 }, (_, i) => Math.sin(i))",
    "let value = 0; for (let pass = 0; pass < 100; pass++) for (let i = 0; i < xs.length; i++) value += xs[i] * xs[i]",
  ],
};

/** Milliseconds from a stop to the end of a busy cell. It is sent to the page as source. */
async function timeStop(module) {
  const kernel = await (await import(module)).createKernel({ files: {} });
  await kernel.run("let turns = 0");
  const cell = kernel.run("while (true) turns++");
  await new Promise((resolve) => setTimeout(resolve, 300 + 50 * Math.random()));
  const start = performance.now();
  await Promise.all([kernel.interrupt(), cell]);
  const elapsed = performance.now() - start;
  await kernel.dispose();
  return [elapsed];
}

export function measure() {
  return inEachHost(async (host) => {
    for (const [title, [setup, work]] of Object.entries(WORK)) {
      const timed = `const start = performance.now();\n${work};\nconst measured = [performance.now() - start, value];`;
      const [ours, baseline] = await medians(async () => {
        const [inCells, plain] = [await host.cells([setup, timed]), await host.script(`${setup};\n${timed}`)];
        if (inCells[1] !== plain[1]) throw new Error(`${title} gave ${inCells[1]}, not ${plain[1]}`);
        return [inCells[0], plain[0]];
      }, 5);
      report(`${title}, ${host.name}`, { ours, baseline, of: "plain script", goal: 1.3 });
    }
    const [stop] = await medians(() => host.withModule(timeStop), 5);
    report(`Stopping a busy loop, ${host.name}`, { ours: stop, baseline: 200, of: "budget", goal: 1 });
  });
}
