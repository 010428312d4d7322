import { existsSync } from "node:fs";
import { posix, win32 } from "node:path";
import { UserError } from "../../../common/errors.ts";
import { spawnGroup } from "../processes/process-group.ts";

export interface NpmResult {
  code: number | null;
  stdout: string;
  stderr: string;
}

/**
 * Prefers the npm beside this Node, which need not be on Jupyter's PATH. On Windows `npm` is a batch file, which only a
 * shell can start, so there its script is looked for along the PATH too.
 */
export function npmCommand(
  { execPath, platform, env }: Pick<NodeJS.Process, "execPath" | "platform" | "env"> = process,
  exists: (path: string) => boolean = existsSync,
): [string, ...string[]] {
  const { delimiter, dirname, join } = platform === "win32" ? win32 : posix;
  const onPath = platform === "win32" ? (env.PATH ?? "").split(delimiter).filter(Boolean) : [];
  const homes = [dirname(execPath), join(dirname(execPath), "../lib"), ...onPath];
  const script = homes.map((home) => join(home, "node_modules/npm/bin/npm-cli.js")).find((path) => exists(path));
  return script ? [execPath, script] : ["npm"];
}

export function npm(args: string[], { cwd, signal }: { cwd?: string; signal?: AbortSignal } = {}): Promise<NpmResult> {
  signal?.throwIfAborted();
  const [program, ...lead] = npmCommand();
  // What an enclosing `npm run` set would point npm at that project.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/i.test(name)),
  );
  const group = spawnGroup(program, [...lead, ...args], { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  // SIGKILL, since after a gentler signal npm waits for its downloads, however long they take.
  const stop = (): void => group.kill();
  signal?.addEventListener("abort", stop);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    group.child[name]?.setEncoding("utf8").on("data", (text: string) => (output[name] += text));
  }
  return new Promise<NpmResult>((resolve, reject) => {
    group.child.on("error", (error) => reject(new UserError(`Cannot run npm: ${error.message}`)));
    group.child.on("close", (code) => (signal?.aborted ? reject(signal.reason) : resolve({ code, ...output })));
  }).finally(() => {
    signal?.removeEventListener("abort", stop);
    group.kill();
  });
}
