import childProcess from "node:child_process";
import { Socket } from "node:net";
import { noteUnknown } from "../../../runtime/cache/file-reads.ts";

/** Tells a cached cell when a package starts a program or connects. It must run before any package is loaded. */
export function watchOutside(): void {
  const program = "starts a program, whose reads cannot be seen";
  const ways: [owner: object, name: string, unrepeatableAction: string][] = [
    [childProcess.ChildProcess.prototype, "spawn", program],
    [childProcess, "spawnSync", program],
    [childProcess, "execSync", program],
    [childProcess, "execFileSync", program],
    [Socket.prototype, "connect", "uses the network, whose answers cannot be compared"],
  ];
  for (const [owner, name, unrepeatableAction] of ways) {
    const apply = (original: () => unknown, self: unknown, args: unknown[]): unknown => {
      noteUnknown(unrepeatableAction);
      return Reflect.apply(original, self, args);
    };
    Reflect.set(owner, name, new Proxy(Reflect.get(owner, name), { apply }));
  }
}
