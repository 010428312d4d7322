// What it costs to know which cells are stale, beside a commit that saw no changes in place.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildCommit, RELEASE } from "./earlier.js";
import { createEngine } from "./engine.js";
import { median, medians, report } from "./report.js";

const load = (path) => import(pathToFileURL(resolve(path)));

async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** Runs each cell in both kernels by turns, so that both meet the same noise. Gives the median time in each. */
async function sideBySide(roots, directory, setup, cells) {
  const kernels = await Promise.all(
    roots.map(async (root) => (await load(`${root}/dist/node/index.js`)).createKernel({ directory })),
  );
  const times = kernels.map(() => []);
  for (const [index, code] of [...setup, ...cells].entries()) {
    for (const side of index % 2 ? [0, 1] : [1, 0]) {
      const time = await timed(async () => {
        const { status, outputs } = await kernels[side].run(code);
        if (status !== "ok") throw new Error(JSON.stringify(outputs));
      });
      if (index >= setup.length) times[side].push(time);
    }
  }
  await Promise.all(kernels.map((kernel) => kernel.dispose()));
  return times.map(median);
}

/** As in peers/compare.py. */
function typedCell(n) {
  return `interface P${n} { x: number; tag: string }
function f${n}(p: P${n}): number { return ${n ? `f${n - 1}(p) + 1` : 0} }
f${n}({ x: 0, tag: 'a' })`;
}

/** Each fifth cell starts from the first one's rows, and the others change or read what the cell before made. */
function notebookCell(n) {
  const part = `part${n - (n % 5)}`;
  if (n === 0) return "const rows = [{ n: 1 }], part0 = [{ n: 1 }]";
  return [
    `const ${part} = rows.map((row) => ({ n: row.n + ${n} }))`,
    `for (const row of ${part}) row.n *= 2`,
    `function total${n}() { return ${part}.reduce((sum, row) => sum + row.n, 0) }`,
    `const value${n} = total${n - 1}()`,
    `value${n - 1} + ${part}.length`,
  ][n % 5];
}

/** From the editor's question to its answer, after each of some keys in the first cell, which make all but the functions stale. */
async function timePlan(directory) {
  const engine = await createEngine(directory);
  const cells = Array.from({ length: 200 }, (_, n) => ({ id: String(n), text: notebookCell(n) }));
  for (const { id, text } of cells) await engine.execute({ text, label: id, origin: "", cellId: id });
  const times = [];
  for (let key = 0; key < 31; key++) {
    const edited = cells.with(0, { id: "0", text: cells[0].text.replace("1", `1 + ${key}`) });
    times.push(
      await timed(async () => {
        const { answer } = await engine.askEditor("stale", { cells: edited });
        if (answer.length !== 160) throw new Error(`${answer.length} cells are stale`);
      }),
    );
  }
  engine.dispose();
  return median(times);
}

export async function measure() {
  const roots = [".", buildCommit(RELEASE)];
  const directory = mkdtempSync(join(tmpdir(), "tsnb-bench-"));
  const typed = Array.from({ length: 50 }, (_, n) => typedCell(n));
  const [ours, baseline] = await medians(() => sideBySide(roots, directory, typed.slice(0, 20), typed.slice(20)), 5);
  report("One typed cell, with changes watched", { ours, baseline, of: "the last release", goal: 1.15 });

  const rows = "const rows = Array.from({ length: 1e6 }, (_, id) => ({ id, town: 'T' + (id % 99), units: id % 7 }))";
  const readers = Array(15).fill("rows.reduce((sum, row) => sum + row.units, 0)");
  const [watched, unwatched] = await medians(() => sideBySide(roots, directory, [rows], readers));
  report("What a cell that reads 1,000,000 rows gains", {
    ours: watched - unwatched,
    baseline: 20,
    of: "budget",
    goal: 1,
  });

  report("The plan for 200 cells, 160 of them stale", {
    ours: await timePlan(directory),
    baseline: 10,
    of: "budget",
    goal: 1,
  });
  rmSync(directory, { recursive: true });
}
