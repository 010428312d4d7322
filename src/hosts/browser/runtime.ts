/** The entry point of the worker that runs user code. */
import { format, inspect } from "node-inspect-extracted";
import type { Packet } from "../../common/rpc.ts";
import { startRuntime } from "../../runtime/runtime.ts";
import { loadShim } from "./shims/index.ts";
import { createProcess } from "./shims/process.ts";
import type { RuntimeSettings } from "./spawn-runtime.ts";
import { createValueStore } from "./value-store.ts";

// A port of its own leaves `postMessage` and `onmessage` to user code.
addEventListener("message", ({ data, ports: [port] }) => port && serve(port, data), { once: true });

function serve(port: MessagePort, { directory, scope }: RuntimeSettings): void {
  const process = createProcess(directory);
  Object.assign(globalThis, { process });
  const runtime = startRuntime({
    ...process,
    format,
    inspect,
    values: createValueStore(scope),
    send: port.postMessage.bind(port),
    import: async (id, files) => ({ exports: await loadShim(id, files), isCommonJs: true }),
    createRequire: () => (specifier) => {
      throw new Error(`Cannot require '${specifier}': a browser has no require(). Use import`);
    },
  });
  port.onmessage = ({ data }: MessageEvent<Packet>) => runtime.receive(data);
  addEventListener("error", (event) => {
    event.preventDefault();
    runtime.report(event.error ?? event.message);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    runtime.report(event.reason);
  });
}
