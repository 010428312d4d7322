import { proxy, transfer, wrap } from "comlink";
import type { Message } from "../../protocol/messages.ts";
import type { Drive } from "./drive.ts";
import type { StartInWorker, WorkerKernel } from "./kernel-worker.ts";
import type { PageSettings } from "./browser-platform.ts";
import { startWorker } from "./start-worker.ts";

/** A page's end of a kernel that runs in workers. */
export interface KernelClient {
  kernel: Promise<WorkerKernel>;
  send(message: Message): void;
  dispose(): void;
}

export function startWorkerKernel(
  settings: PageSettings,
  drive: Drive,
  receive: (message: Message) => void,
): KernelClient {
  const entry = new URL("kernel.js", settings.base);
  const worker = startWorker(entry, "tsnb kernel");
  const { port1: port, port2 } = new MessageChannel();
  port.onmessage = ({ data }: MessageEvent<Message>) => receive(data);
  const failed = new Promise<never>((_, reject) => {
    worker.onerror = (event) => reject(new Error(event.message || `tsnb could not load ${entry.href}`));
  });
  const started = wrap<StartInWorker>(worker)(settings, transfer(port2, [port2]), proxy(drive));
  return {
    // Comlink's types lose the parameters of a generic method.
    kernel: Promise.race([failed, started as Promise<unknown> as Promise<WorkerKernel>]),
    send: (message) => port.postMessage(message),
    dispose() {
      port.close();
      worker.terminate();
    },
  };
}
