// Busy code in cells, guards and all, beside the same code as one ES module.
import { setTimeout as sleep } from "node:timers/promises";
import { inEachHost } from "./hosts.js";
import { medians, report } from "./report.js";
import { cellsFor, chosenWork, WORK } from "./work.js";

/** After a new kernel's first checks V8 optimises the engine, and the work's own code would wait its turn behind that. */
const REST_MS = 700;

async function compare(host, title, work, restMs) {
  const [setup, timed] = cellsFor(work);
  const rest = restMs > 0 ? `await new Promise((resolve) => setTimeout(resolve, ${restMs}));\n` : "";
  const [ours, baseline] = await medians(async () => {
    const inCells = await host.cells([setup, rest + timed]);
    await sleep(REST_MS);
    const plain = await host.module(`${setup};\n${timed}`);
    if (inCells[1] !== plain[1]) throw new Error(`${title} gave ${inCells[1]}, not ${plain[1]}`);
    return [inCells[0], plain[0]];
  }, 5);
  report(`${title}, ${host.name}`, { ours, baseline, of: "ES module", goal: 1.3 });
}

/** Milliseconds from a stop to the end of a busy cell. It is sent to the page as source. */
async function timeStop(module) {
  const kernel = await (await import(module)).createKernel({ files: {} });
  await kernel.run("let turns = 0");
  const cell = kernel.run("while (true) turns++");
  await new Promise((resolve) => setTimeout(resolve, 300 + 250 * Math.random()));
  const start = performance.now();
  await Promise.all([kernel.interrupt(), cell]);
  const elapsed = performance.now() - start;
  await kernel.dispose();
  return [elapsed];
}

export function measure() {
  return inEachHost(async (host) => {
    for (const [title, work] of chosenWork()) await compare(host, title, work, REST_MS);
    await compare(host, "The dot product with no rest", WORK["A dot product in a function"], 0);
    const [stop] = await medians(() => host.withModule(timeStop), 5);
    report(`Stopping a busy loop, ${host.name}`, { ours: stop, baseline: 200, of: "budget", goal: 1 });
  });
}
