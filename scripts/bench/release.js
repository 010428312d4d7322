// The Node kernel beside that of the last release, through jupyter_client.
import { run } from "../setup.js";
import { buildCommit, RELEASE } from "./earlier.js";
import { compareKernels } from "./kernels.js";
import { report } from "./report.js";

const ROWS = [
  ["Launch to first result", "launch to first result, ms"],
  ["One typed cell (21-50 of 500)", "cells 21-50, median ms"],
  ["Completion after 500 cells", "completion, median ms"],
  ["Resident memory after 500 cells", "resident, MB", "MB"],
];

export function measure() {
  for (const [name, root] of Object.entries({ release: buildCommit(RELEASE), tsnb: "." })) {
    run(process.execPath, [`${root}/dist/node/cli.js`, "install", "--name", name], { stdio: "ignore" });
  }
  const table = compareKernels("--part", "notebook", "tsnb", "release");
  for (const [title, key, unit] of ROWS) {
    report(title, { ours: table[key].tsnb, baseline: table[key].release, of: "the last release", unit, goal: 1.15 });
  }
}
