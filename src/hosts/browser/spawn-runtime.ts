import type { RuntimeEvents, RuntimeProcess } from "../../common/platform.ts";
import type { Packet } from "../../common/rpc.ts";
import { startWorker } from "./start-worker.ts";

export interface RuntimeSettings {
  directory: string;
  /** Names the notebook's folder among all that share this origin's storage. */
  scope: string;
}

export function spawnRuntime(entry: URL, settings: RuntimeSettings, events: RuntimeEvents): RuntimeProcess {
  const worker = startWorker(entry, "tsnb runtime");
  const { port1: port, port2 } = new MessageChannel();
  worker.postMessage(settings, [port2]);
  worker.onerror = (event) => events.exit(event.message || `${entry.href} could not be loaded`);
  port.onmessage = ({ data }: MessageEvent<Packet>) => events.packet(data);
  return {
    send: (packet) => port.postMessage(packet),
    flushed: async () => {},
    kill() {
      port.close();
      worker.terminate();
    },
  };
}
