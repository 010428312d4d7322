/** The entry point of the worker that holds the compiler and speaks the Jupyter protocol. */
import { expose } from "comlink";
import type { Message } from "../../protocol/messages.ts";
import { Session } from "../../protocol/session.ts";
import { createPlatform, type PageSettings } from "./platform.ts";

const kernel = {
  /** Messages go both ways over `port`, which needs no acknowledgement for each. */
  start(settings: PageSettings, port: MessagePort): void {
    const send = (message: Message): void => port.postMessage(message);
    const session = new Session(createPlatform(settings), { publish: send, close: () => session.engine.dispose() });
    port.onmessage = ({ data }: MessageEvent<Message>) => session.receive(data, send);
  },
};

export type WorkerKernel = typeof kernel;

expose(kernel);
