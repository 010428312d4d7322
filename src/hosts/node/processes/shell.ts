import { existsSync } from "node:fs";
import { codeOf, UserError } from "../../../common/errors.ts";
import type { Shell } from "../../../common/platform.ts";
import { invocationOf } from "./invocation.ts";
import { type Group, spawnGroup } from "./process-group.ts";
import { relayOutput } from "./relay.ts";

/** How long a command has to clean up after an interrupt. */
const GRACE_MS = 100;

export function createShell(): Shell {
  const groups = new Set<Group>();
  return {
    start({ command, directory, env, signal }, { raw, backlog }) {
      const { program, args, shell, cleanUp } = invocationOf(command);
      const group = spawnGroup(program, args, { shell, cwd: directory, env });
      const { child } = group;
      groups.add(group);
      // A stopped command's last words are shown, but not waited for.
      const write: typeof raw = (name, text) => (signal.aborted && backlog() ? undefined : raw(name, text));
      const flushed = relayOutput(child, write, () => (signal.aborted ? undefined : backlog()));
      const stop = (): void => {
        group.kill("SIGINT");
        setTimeout(group.kill, GRACE_MS);
      };
      signal.addEventListener("abort", stop);

      const exited = new Promise<number | string>((resolve, reject) => {
        child.on("exit", (code, by) => void flushed().then(() => resolve(code ?? by ?? 1)));
        child.on("error", (error) => {
          const cause = existsSync(directory) ? `${program} was not found` : `${directory} is gone`;
          reject(codeOf(error) === "ENOENT" ? new UserError(`Cannot run the command: ${cause}`, "ShellError") : error);
        });
      }).finally(() => {
        cleanUp?.();
        signal.removeEventListener("abort", stop);
        for (const other of groups) if (other.release()) groups.delete(other);
      });
      return { exited, write: (text) => void child.stdin?.write(text), endInput: () => void child.stdin?.end() };
    },
    dispose() {
      for (const group of groups) group.kill();
    },
  };
}
