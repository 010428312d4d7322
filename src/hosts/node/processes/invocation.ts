import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ShellCommand } from "../../../common/platform.ts";

/** Linux takes 128 kB in one argument, and Windows 32 kB in all. */
const MAX_ARGUMENT_BYTES = 30_000;

export interface Invocation {
  program: string;
  args: string[];
  /** As `spawn` takes it. */
  shell?: string | true;
  cleanUp?(): void;
}

/** How to start a command. A script too long for an argument goes by a file, which leaves its standard input free. */
export function invocationOf(command: ShellCommand["command"]): Invocation {
  if (Array.isArray(command)) return { program: command[0] ?? "", args: command.slice(1) };
  if (typeof command === "string") {
    if (!existsSync("/bin/bash")) return { program: command, args: [], shell: true };
    return invocationOf({ shell: "/bin/bash", script: command, args: [] });
  }
  const { shell, script, args } = command;
  if (Buffer.byteLength(script) <= MAX_ARGUMENT_BYTES) return { program: shell, args: ["-c", script, shell, ...args] };
  const folder = mkdtempSync(join(tmpdir(), "tsnb-shell-"));
  const path = join(folder, "cell.sh");
  writeFileSync(path, script);
  return { program: shell, args: [path, ...args], cleanUp: () => rmSync(folder, { recursive: true, force: true }) };
}
