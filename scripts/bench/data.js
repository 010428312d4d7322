// Importing a CSV file, types and all, beside parsing it and doing nothing else.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createKernel } from "../../dist/node/index.js";
import { medians, report } from "./report.js";

function salesFile(rows) {
  const towns = ["Lyon", "Oslo", '"Bad Ems, Lahn"', "Münster"];
  const lines = Array.from({ length: rows }, (_, row) => {
    const day = new Date(1.7e12 + (row % 1000) * 864e5).toISOString().slice(0, 10);
    return [row, towns[row % 4], row % 50 ? ((row * 7919) % 1e5) / 100 : "", row % 3 === 0, day].join();
  });
  return `id,town,units,paid,day\n${lines.join("\n")}\n`;
}

/** In a new process, as the import is in a new kernel. It makes the same records, with every cell left as text. */
function parserAlone(path) {
  const program = `const Papa = require("papaparse"), start = performance.now();
    const { data } = Papa.parse(require("fs").readFileSync(process.argv[1], "utf8"), { header: true, skipEmptyLines: true });
    console.log(data.length && performance.now() - start);`;
  return Number(execFileSync(process.execPath, ["--eval", program, path], { encoding: "utf8" }));
}

async function importing(directory, name, rows) {
  const kernel = await createKernel({ directory });
  try {
    await kernel.run("import first from './first.csv'");
    const start = performance.now();
    const { outputs } = await kernel.run(`import sales from "./${name}"; sales.length + sales[0].day.getUTCHours()`);
    const time = performance.now() - start;
    if (outputs.at(-1)?.data?.["text/plain"] !== String(rows)) throw new Error(JSON.stringify(outputs));
    return time;
  } finally {
    await kernel.dispose();
  }
}

export async function measure() {
  const directory = mkdtempSync(join(tmpdir(), "tsnb-bench-"));
  for (const [name, rows] of Object.entries({ first: 1, tenth: 1e5, whole: 1e6 })) {
    writeFileSync(join(directory, `${name}.csv`), salesFile(rows));
  }
  const [ours, tenth, baseline] = await medians(async () => [
    await importing(directory, "whole.csv", 1e6),
    await importing(directory, "tenth.csv", 1e5),
    parserAlone(join(directory, "whole.csv")),
  ]);
  rmSync(directory, { recursive: true });
  report("Importing 1,000,000 CSV rows, Node", { ours, baseline, of: "Papa Parse alone", goal: 2 });
  report("Importing 1,000,000 CSV rows, Node", { ours, baseline: tenth, of: "100,000 rows", goal: 12 });
}
