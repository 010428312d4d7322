import { execFileSync } from "node:child_process";

function listProcesses() {
  const lines = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).trim().split("\n");
  const rows = lines.map((line) => line.trim().split(/\s+/));
  return rows
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

export function isAlive(pid) {
  return listProcesses().some((entry) => entry.pid === pid);
}

export function descendantsOf(root) {
  const all = listProcesses();
  const family = [root];
  for (const pid of family) family.push(...all.filter(({ parent }) => parent === pid).map((entry) => entry.pid));
  return family.slice(1);
}
