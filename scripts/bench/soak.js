// A long day in one notebook: its cells are edited, asked about and run, 5,000 times in all.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createEngine } from "./engine.js";
import { median, report } from "./report.js";

const RUNS = 5000;
/** The start is the second stretch of this many runs, by when the compiler is warm, and the end is the last. */
const STRETCH = 250;
const GROUPS = 5;

/** The texts of one group of cells, as they are at the `n`th run. The last has an unknown name, and is refused. */
function groupOf(g, n) {
  return [
    `import { scale } from "./kit.ts"\nconst rate${g} = scale(${n})`,
    `interface Row${g} { id: number }\nconst rows${g}: Row${g}[] = [{ id: ${n} }, { id: rate${g} }]`,
    `function total${g}() { return rows${g}.reduce((sum, row) => sum + row.id * rate${g}, ${n}) }`,
    `class Box${g} { size = ${n}; grown() { return this.size + total${g}() } }`,
    `for (const row of rows${g}) row.id += ${n}`,
    `new Box${g}().grown() + ${n}`,
    `_.toFixed(1) + ${n}`,
    `path.join("a", String(total${g}() + ${n}))`,
    `rows${g}.filter((row) => row.id > ${n}).length`,
    `misspelt${n} + 1`,
  ];
}

export async function measure() {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const directory = mkdtempSync(join(tmpdir(), "tsnb-bench-"));
  writeFileSync(join(directory, "kit.ts"), "export const scale = (n: number) => n * 2;");
  const engine = await createEngine(directory);
  const textsAt = (n) => Array.from({ length: GROUPS }, (_, g) => groupOf(g, n)).flat();
  let cells = textsAt(0).map((text, index) => ({ id: String(index), text }));
  const stretches = [];
  let [runs, questions] = [[], []];

  for (let n = 0; n < RUNS; n++) {
    const at = n % cells.length;
    const { id, text } = (cells = cells.with(at, { id: String(at), text: textsAt(n)[at] }))[at];
    const start = performance.now();
    await engine.askEditor(n % 2 ? "complete" : "hover", { cells, cell: id, offset: text.lastIndexOf(".") + 1 });
    await engine.askEditor("underlines", { cells, only: id });
    await engine.askEditor("stale", { cells });
    const asked = performance.now();
    const { failure } = await engine.execute({ text, label: `In[${n + 1}]`, origin: "", cellId: id });
    if (Boolean(failure) !== text.startsWith("misspelt")) throw new Error(`${text}: ${failure?.message ?? "ran"}`);
    runs.push(performance.now() - asked);
    questions.push(asked - start);
    if (runs.length < STRETCH) continue;
    collect();
    stretches.push({ heap: process.memoryUsage().heapUsed / 1e6, run: median(runs), ask: median(questions) });
    [runs, questions] = [[], []];
  }
  engine.dispose();
  rmSync(directory, { recursive: true });

  const [first, last] = [stretches[1], stretches.at(-1)];
  const of = "after 500";
  report("The engine's heap after 5,000 runs", { ours: last.heap, baseline: first.heap, of, unit: "MB", goal: 1.5 });
  report("One cell after 5,000 runs", { ours: last.run, baseline: first.run, of, goal: 1.3 });
  report("The editor's questions after 5,000 runs", { ours: last.ask, baseline: first.ask, of, goal: 1.3 });
}
