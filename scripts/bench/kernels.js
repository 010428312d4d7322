// The Node kernel beside Deno's, through jupyter_client.
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { run } from "../setup.js";
import { ensurePython } from "../tools.js";
import { report, ROUNDS } from "./report.js";

const SUITE = "scripts/bench/peers";
const PEERS = resolve(".cache/peers");

const python = join(await ensurePython(), "python");

export function compareKernels(...args) {
  const output = ".cache/bench/kernels.json";
  const options = {
    env: { ...process.env, JUPYTER_PATH: join(PEERS, "jupyter") },
    stdio: ["ignore", "ignore", "inherit"],
  };
  run(python, ["-B", join(SUITE, "compare.py"), "--rounds", ROUNDS, "--json", output, ...args], options);
  return JSON.parse(readFileSync(output, "utf8"));
}

export function measure() {
  if (!existsSync(join(PEERS, "jupyter"))) run("bash", [join(SUITE, "install.sh"), PEERS]);
  run(process.execPath, ["dist/node/cli.js", "install"], { stdio: "ignore" });

  const notebook = compareKernels("--part", "notebook", "tsnb", "deno");
  const versus = (title, row, goal, unit) =>
    report(title, { ours: row.tsnb, baseline: row.deno, of: "Deno", goal, unit });
  versus("Launch to first result", notebook["launch to first result, ms"], 1.4);
  versus("One typed cell (21-50 of 500)", notebook["cells 21-50, median ms"], 1.5);
  for (const [count, table] of [
    ["500", notebook],
    ["5,000", compareKernels("--part", "notebook", "--cells", 5000, "tsnb")],
  ]) {
    const [ours, baseline] = [table["last 30 cells, median ms"].tsnb, table["cells 21-50, median ms"].tsnb];
    report(`The last 30 of ${count} cells`, { ours, baseline, of: "cells 21-50", goal: 1.3 });
  }
  versus("Completion after 500 cells", notebook["completion, median ms"], 1.5);
  versus("Resident memory after 500 cells", notebook["resident, MB"], 1.15, "MB");

  const again = compareKernels("--part", "redeclaration", "tsnb");
  report("Declaring again a name that 500 functions use", {
    ours: again["a name declared again, median ms"].tsnb,
    baseline: again["ordinary cell, median ms"].tsnb,
    of: "a typed cell",
    goal: 3,
  });

  const flood = compareKernels("--part", "flood", "tsnb", "deno");
  const arrived = flood["100,000 lines: delivered"].tsnb.toLocaleString("en");
  versus(`100,000 printed lines (${arrived} arrived)`, flood["100,000 lines: last at, ms"], 0.01);
}
