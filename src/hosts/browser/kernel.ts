/** The entry point of the worker that holds the compiler and speaks the Jupyter protocol. */
import { expose } from "comlink";
import type { Platform } from "../../common/platform.ts";
import type { Message } from "../../protocol/messages.ts";
import { Session } from "../../protocol/session.ts";
import type { Drive } from "./drive.ts";
import { createPlatform, type PageSettings } from "./platform.ts";

let platform: Platform | undefined;

const kernel = {
  /** Messages go both ways over `port`, which needs no acknowledgement for each. */
  start(settings: PageSettings, port: MessagePort, drive: Drive): void {
    platform = createPlatform(settings, drive);
    const send = (message: Message): void => port.postMessage(message);
    const session = new Session(platform, { publish: send, close: () => session.engine.dispose() });
    port.onmessage = ({ data }: MessageEvent<Message>) => session.receive(data, send);
  },

  filesChanged(): void {
    platform?.sources.refresh();
  },
};

export type WorkerKernel = typeof kernel;

expose(kernel);
