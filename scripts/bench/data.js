// Importing a data file, types and all, beside reading it with a library and doing nothing else.
import { execFileSync } from "node:child_process";
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { run } from "../setup.js";
import { NODE_MODULE } from "./hosts.js";
import { medians, report } from "./report.js";

const FOLDER = resolve(".cache/bench/data");
const ROWS_IN_200_MB = 5_000_000;

function sale(id) {
  const town = ["Lyon", "Oslo", "Bad Ems, Lahn", "Münster"][id % 4];
  const day = new Date(1.7e12 + (id % 1000) * 864e5).toISOString().slice(0, 10);
  return { id, town, units: id % 50 ? ((id * 7919) % 1e5) / 100 : null, paid: id % 3 === 0, day };
}

function writeLines(name, head, rows, spell) {
  writeFileSync(join(FOLDER, name), head);
  for (let start = 0; start < rows; start += 1e5) {
    const lines = Array.from({ length: Math.min(1e5, rows - start) }, (_, at) => `${spell(sale(start + at))}\n`);
    appendFileSync(join(FOLDER, name), lines.join(""));
  }
}

function writeFiles() {
  const at = (name) => join(FOLDER, name);
  if (existsSync(at("done"))) return;
  mkdirSync(FOLDER, { recursive: true });
  const asCsv = (row) => Object.values({ ...row, town: row.town.includes(",") ? `"${row.town}"` : row.town }).join();
  for (const [name, rows] of Object.entries({ first: 1, tenth: 1e5, whole: 1e6, large: ROWS_IN_200_MB })) {
    writeLines(`${name}.csv`, "id,town,units,paid,day\n", rows, asCsv);
  }
  writeLines("whole.jsonl", "", 1e6, JSON.stringify);
  writeFileSync(at("whole.csv.gz"), gzipSync(readFileSync(at("whole.csv"))));
  run("python3", ["-m", "venv", at("python")]);
  const python = at("python/bin/python");
  run(python, ["-m", "pip", "install", "--quiet", "pyarrow", "xlsxwriter"]);
  for (const name of ["whole.parquet", "whole.zstd.parquet", "tenth.xlsx"]) {
    run(python, ["-B", "scripts/bench/peers/write_sales.py", at(`${name.split(".")[0]}.csv`), at(name)]);
  }
  writeFileSync(at("done"), "");
}

/** In a new process, so that no run inherits another's heap. */
function evaluate(program) {
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "--eval", program], { encoding: "utf8" }));
}

const PAPA = 'import Papa from "papaparse"; import { gunzipSync } from "node:zlib"';
const RECORDS = "{ header: true, skipEmptyLines: true }";
const HYPARQUET = 'import { parquetReadObjects } from "hyparquet"; import { compressors } from "hyparquet-compressors"';
const OBJECTS = "await parquetReadObjects({ file: new Uint8Array(bytes).buffer, compressors })";

/** Each with the library's name, its import, and the code that makes `bytes` into rows. Papa Parse leaves all as text. */
const FORMATS = [
  ["CSV", "whole.csv", 1e6, ["Papa Parse", PAPA, `Papa.parse(bytes.toString(), ${RECORDS}).data`]],
  [
    "gzipped CSV",
    "whole.csv.gz",
    1e6,
    ["zlib and Papa Parse", PAPA, `Papa.parse(gunzipSync(bytes).toString(), ${RECORDS}).data`],
  ],
  [
    "JSON Lines",
    "whole.jsonl",
    1e6,
    ["JSON.parse", "", 'bytes.toString().trim().split("\\n").map((line) => JSON.parse(line))'],
  ],
  ["Parquet", "whole.parquet", 1e6, ["hyparquet", HYPARQUET, OBJECTS]],
  ["zstd Parquet", "whole.zstd.parquet", 1e6, ["hyparquet", HYPARQUET, OBJECTS]],
  [
    "Excel",
    "tenth.xlsx",
    1e5,
    ["read-excel-file", 'import { readSheet } from "read-excel-file/node"', "(await readSheet(bytes)).slice(1)"],
  ],
];

function libraryAlone(name, rows, [, imports, code]) {
  return evaluate(`import { readFileSync } from "node:fs"; ${imports}
    const start = performance.now(), bytes = readFileSync(${JSON.stringify(join(FOLDER, name))}), rows = ${code};
    if (rows.length !== ${rows}) throw new Error("Rows are missing");
    console.log(performance.now() - start);`);
}

/** `program` has a kernel that has started, and `value(code)` for the result of a cell. */
function inKernel(program) {
  return evaluate(`import { createKernel } from ${JSON.stringify(NODE_MODULE)};
    const kernel = await createKernel({ directory: ${JSON.stringify(FOLDER)} });
    async function value(code) {
      const { status, outputs } = await kernel.run(code);
      if (status !== "ok") throw new Error(JSON.stringify(outputs));
      return Number(outputs.at(-1).data["text/plain"]);
    }
    await value("import first from './first.csv'; 0");
    ${program}
    await kernel.dispose();`);
}

const importOf = (name, rows) =>
  `if ((await value('import sales from "./${name}"; sales.length')) !== ${rows}) throw new Error("Rows are missing");`;

function importing(name, rows) {
  return inKernel(`const start = performance.now(); ${importOf(name, rows)} console.log(performance.now() - start);`);
}

/** How far the resident memory of the engine and the runtime together rises, and the heap that the rows keep, in MB. */
function memoryOf(name, rows) {
  return inKernel(`import { readFileSync } from "node:fs";
    const pid = await value("import v8 from 'node:v8'; import vm from 'node:vm'; v8.setFlagsFromString('--expose-gc'); process.pid");
    const heap = () => value("vm.runInNewContext('gc')(); process.memoryUsage().heapUsed");
    const resident = () => process.memoryUsage.rss() + 1024 * /VmRSS:\\s*(\\d+)/.exec(readFileSync("/proc/" + pid + "/status"))[1];
    const [before, samples] = [await heap(), [resident()]];
    const timer = setInterval(() => samples.push(resident()), 20);
    ${importOf(name, rows)}
    clearInterval(timer);
    const rise = Math.max(...samples, resident()) - samples[0];
    console.log(JSON.stringify([rise / 1e6, ((await heap()) - before) / 1e6]));`);
}

export async function measure() {
  writeFiles();
  for (const [format, name, rows, library] of FORMATS) {
    const [ours, baseline] = await medians(() => [importing(name, rows), libraryAlone(name, rows, library)]);
    const title = `Importing ${rows.toLocaleString("en")} ${format} rows, Node`;
    report(title, { ours, baseline, of: `${library[0]} alone`, goal: 1.5 });
    if (format !== "CSV") continue;
    const [tenth] = await medians(() => [importing("tenth.csv", 1e5)]);
    report(title, { ours, baseline: tenth, of: "100,000 rows", goal: 12 });
  }
  if (process.platform !== "linux") return;
  const [ours, baseline] = await medians(() => memoryOf("large.csv", ROWS_IN_200_MB));
  report("Peak memory for a CSV file of 200 MB, Node", { ours, baseline, of: "its rows", unit: "MB", goal: 1.5 });
}
