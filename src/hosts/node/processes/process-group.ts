import { type ChildProcess, spawn, type SpawnOptions, spawnSync } from "node:child_process";

const IS_WINDOWS = process.platform === "win32";

/** A process together with all that it starts. */
export interface Group {
  child: ChildProcess;
  kill(signal?: NodeJS.Signals): void;
  /** Lets go of the group if nothing of it is left, and says so. */
  release(): boolean;
}

/** Starts a process in a group of its own, which does not outlive this process however that ends. */
export function spawnGroup(command: string, args: string[], options: SpawnOptions): Group {
  // On Windows, children that are not detached end with their parent anyway.
  const child = spawn(command, args, { ...options, detached: !IS_WINDOWS, windowsHide: true });
  // A broken pipe means that the process is gone, which `exit` reports.
  for (const stream of child.stdio ?? []) stream?.on("error", () => {});
  const { pid } = child;
  let guard = pid === undefined || IS_WINDOWS ? undefined : spawnGuard(pid);
  const signalGroup = (signal: NodeJS.Signals | 0): boolean => {
    try {
      return guard !== undefined && process.kill(-(pid as number), signal);
    } catch {
      return false;
    }
  };
  const dismissGuard = (): true => {
    guard?.kill("SIGKILL");
    guard = undefined;
    return true;
  };
  return {
    child,
    kill(signal = "SIGKILL") {
      // A process that has ended is not killed by its pid, which another process may have by now.
      const isRunning = pid !== undefined && child.exitCode === null && child.signalCode === null;
      if (IS_WINDOWS && isRunning) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
      signalGroup(signal);
      if (signal === "SIGKILL") dismissGuard();
    },
    release: () => !signalGroup(0) && dismissGuard(),
  };
}

/** Waits on a pipe that only closes when we are gone. It works even if we are killed and the group is busy. */
function spawnGuard(leader: number): ChildProcess {
  const script = `read _; kill -s KILL -- -${leader}`;
  return spawn("/bin/sh", ["-c", script], { detached: true, stdio: ["pipe", "ignore", "ignore"] }).on(
    "error",
    () => {},
  );
}
