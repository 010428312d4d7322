import { transfer, wrap } from "comlink";
import type { Message } from "../../protocol/messages.ts";
import type { WorkerKernel } from "./kernel.ts";
import type { PageSettings } from "./platform.ts";
import { startWorker } from "./start-worker.ts";

/** A page's end of a kernel that runs in workers. */
export interface KernelClient {
  ready: Promise<void>;
  send(message: Message): void;
  dispose(): void;
}

export function startKernel(settings: PageSettings, receive: (message: Message) => void): KernelClient {
  const entry = new URL("kernel.js", settings.base);
  const worker = startWorker(entry, "tsnb kernel");
  const { port1: port, port2 } = new MessageChannel();
  port.onmessage = ({ data }: MessageEvent<Message>) => receive(data);
  const failed = new Promise<never>((_, reject) => {
    worker.onerror = (event) => reject(new Error(event.message || `tsnb could not load ${entry.href}`));
  });
  return {
    ready: Promise.race([failed, wrap<WorkerKernel>(worker).start(settings, transfer(port2, [port2]))]),
    send: (message) => port.postMessage(message),
    dispose() {
      port.close();
      worker.terminate();
    },
  };
}
