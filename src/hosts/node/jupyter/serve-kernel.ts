import { rmSync } from "node:fs";
import { basename } from "node:path";
import { codeOf } from "../../../common/errors.ts";
import { Session } from "../../../protocol/session.ts";
import { saveBytecodeSoon } from "../cached-compiler.ts";
import { readConnection } from "./connection-file.ts";
import { createNodePlatform } from "../node-platform.ts";
import { recordOfSession } from "./session-notebook.ts";
import { bindSockets, log } from "./sockets.ts";

const PARENT_POLL_MS = 500;

/** Serves one notebook over ZeroMQ until it is told to shut down. */
export async function serveKernel(connectionFile: string, dist: URL): Promise<void> {
  const connection = readConnection(connectionFile);
  const sockets = await bindSockets(connection);
  const close = (): void => {
    session.engine.dispose();
    void sockets.close().then(() => {
      const paths = Object.values(connection.addresses).filter((address) => address.startsWith("ipc://"));
      for (const path of paths) rmSync(path.slice("ipc://".length), { force: true });
      process.exit(0);
    });
  };
  // Only a Jupyter server names the file after an id of this form.
  const kernelId = /^kernel-([\da-f-]{36})\.json$/.exec(basename(connectionFile))?.[1];
  const session = new Session(createNodePlatform(dist, process.cwd(), kernelId), {
    publish: sockets.publish,
    close,
    warmed: saveBytecodeSoon,
  });
  // Reads the record of versions from the notebook's file, for front ends that lack our extension and do not send it.
  void session.engine.versions.take(recordOfSession());
  sockets.listen((request, respond) => session.receive(request, respond));

  process.on("SIGINT", () => session.interrupt());
  process.on("SIGTERM", close).on("SIGHUP", close);
  // A fault of ours in one request is no reason to lose the notebook.
  process.on("uncaughtException", (error) => log(`internal error: ${error.stack}`));
  process.stderr.on("error", () => {});
  whenOrphaned(close);
}

/** Jupyter names itself in this variable, unless the kernel is meant to outlive it. */
function whenOrphaned(action: () => void): void {
  const parent = Number(process.env.JPY_PARENT_PID);
  // On Windows the variable holds a handle, and Jupyter is the direct parent.
  const pid = process.platform === "win32" && parent ? process.ppid : parent;
  const wasDirect = pid === process.ppid;
  const timer = setInterval(() => {
    if (!(pid > 1) || ((!wasDirect || pid === process.ppid) && isAlive(pid))) return;
    clearInterval(timer);
    action();
  }, PARENT_POLL_MS);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}
