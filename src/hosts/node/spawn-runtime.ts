import type { Duplex } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import type { RuntimeEvents, RuntimeProcess } from "../../common/platform.ts";
import { frameReader, FROM_RUNTIME, TO_RUNTIME, toFrame } from "./frames.ts";
import { spawnGroup } from "./process-group.ts";

export function spawnRuntime(entry: URL, directory: string, events: RuntimeEvents): RuntimeProcess {
  const { child, kill } = spawnGroup(process.execPath, [fileURLToPath(entry)], {
    cwd: directory,
    stdio: ["ignore", "pipe", "pipe", "pipe", "pipe"],
  });
  const pipe = (descriptor: number): Duplex => child.stdio[descriptor] as Duplex;
  pipe(FROM_RUNTIME).on("data", frameReader(events.packet));
  for (const name of ["stdout", "stderr"] as const) {
    child[name]?.setEncoding("utf8").on("data", (text: string) => events.raw(name, text));
  }
  child.on("error", (error) => events.exit(error.message));
  child.on("exit", (code, signal) => {
    kill();
    events.exit(signal ? `it was killed by ${signal}` : `it exited with code ${code}`);
  });
  return {
    send: (packet) => void pipe(TO_RUNTIME).write(toFrame(packet)),
    // Text written before the last packet is in its pipe by now, so one more poll reads it.
    flushed: async () => {
      await setImmediate();
      await setImmediate();
    },
    kill,
  };
}
