// Busy code in cells, guards and all, beside the same code as one ES module.
import { inEachHost } from "./hosts.js";
import { medians, report } from "./report.js";
import { cellsFor, chosenWork } from "./work.js";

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
    for (const [title, work] of chosenWork()) {
      const cells = cellsFor(work);
      const [ours, baseline] = await medians(async () => {
        const [inCells, plain] = [await host.cells(cells), await host.module(cells.join(";\n"))];
        if (inCells[1] !== plain[1]) throw new Error(`${title} gave ${inCells[1]}, not ${plain[1]}`);
        return [inCells[0], plain[0]];
      }, 5);
      report(`${title}, ${host.name}`, { ours, baseline, of: "ES module", goal: 1.3 });
    }
    const [stop] = await medians(() => host.withModule(timeStop), 5);
    report(`Stopping a busy loop, ${host.name}`, { ours: stop, baseline: 200, of: "budget", goal: 1 });
  });
}
