import { spawnSync } from "node:child_process";

const IS_WINDOWS = process.platform === "win32";

/** Spawn options for a process that can be ended together with all that it starts. */
export const OWN_GROUP = { detached: !IS_WINDOWS, windowsHide: true };

export function killGroup(leader: number | undefined, signal: NodeJS.Signals = "SIGKILL"): void {
  if (leader === undefined) return;
  try {
    if (IS_WINDOWS) spawnSync("taskkill", ["/pid", String(leader), "/t", "/f"], { windowsHide: true });
    else process.kill(-leader, signal);
  } catch {
    // The group has ended already.
  }
}
