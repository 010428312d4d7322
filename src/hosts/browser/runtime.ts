/** The entry point of the worker that runs user code. */
import { format, inspect } from "node-inspect-extracted";
import type { Packet } from "../../common/rpc.ts";
import { startRuntime } from "../../runtime/runtime.ts";

// A port of its own leaves `postMessage` and `onmessage` to user code.
addEventListener("message", ({ ports: [port] }) => port && serve(port), { once: true });

function serve(port: MessagePort): void {
  const runtime = startRuntime({ send: port.postMessage.bind(port), format, inspect });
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
