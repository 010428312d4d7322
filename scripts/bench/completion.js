// The first completion in the last cell of a long notebook that has just been opened, on Node.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connectToKernel } from "./engine.js";
import { medians, report } from "./report.js";

/** Each gives cell `n`. The last one's `result` is what gets completed. */
const NOTEBOOKS = {
  "typed functions": (n) => `interface P${n} { x: number; tag: string }
function f${n}(p: P${n}): number { return ${n ? `f${n - 1}(p) + 1` : 0} }
const result${n} = f${n}({ x: 0, tag: "a" })`,
  "a name declared 100 times": (n) =>
    `${n % 10 ? "" : `const rows = [{ n: ${n} }]\n`}const result${n} = rows.reduce((sum, row) => sum + row.n, ${n})`,
};

async function timeFirstCompletion(notebook, count) {
  const directory = mkdtempSync(join(tmpdir(), "tsnb-bench-"));
  const kernel = await connectToKernel(directory);
  // The kernel's own start has a row of its own.
  await kernel.execute("0", {});
  const cells = Array.from({ length: count - 1 }, (_, n) => ({ id: String(n), text: NOTEBOOKS[notebook](n) }));
  const text = `result${count - 2}.`;
  cells.push({ id: "last", text });
  const start = performance.now();
  const { answer } = await kernel.use(({ askEditor }) =>
    askEditor("complete", { cells, cell: "last", offset: text.length }),
  );
  const elapsed = performance.now() - start;
  if (!answer.matches.some((match) => match.text === "toFixed")) throw new Error("toFixed was not offered");
  await kernel.close();
  rmSync(directory, { recursive: true });
  return [elapsed];
}

/** In a new process each time, where V8 has yet to optimise the compiler. */
export async function measure() {
  for (const [notebook, count] of [["typed functions", 2], ...Object.keys(NOTEBOOKS).map((name) => [name, 1000])]) {
    const [ours] = await medians(() => timeFirstCompletion(notebook, count), 5);
    const title = `First completion in ${count.toLocaleString("en")} cells: ${notebook}`;
    report(title, { ours, baseline: 1000, of: "budget", goal: 1 });
  }
}
