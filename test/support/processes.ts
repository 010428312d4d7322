import { execFileSync } from "node:child_process";
import { IS_WINDOWS } from "./environment.ts";

/** Each prints a line for a process: its id, its parent's, and its state. */
const [LISTER, ...ARGS] = IS_WINDOWS
  ? [
      "powershell",
      "-NoProfile",
      "-Command",
      "Get-CimInstance Win32_Process | ForEach-Object { $_.ProcessId, $_.ParentProcessId, 'R' -join ' ' }",
    ]
  : ["ps", "-A", "-o", "pid=,ppid=,stat="];

function listProcesses() {
  const lines = execFileSync(LISTER, ARGS, { encoding: "utf8" }).trim().split("\n");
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
  // Windows keeps the id of a parent that has ended, and may give it to a descendant.
  const family = new Set([root]);
  for (const member of family) for (const { pid, parent } of all) if (parent === member) family.add(pid);
  return [...family].slice(1);
}
