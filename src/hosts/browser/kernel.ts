/** The entry point of the worker that holds the compiler and speaks the Jupyter protocol. */
import { expose } from "comlink";
import type { Platform } from "../../common/platform.ts";
import type { Message } from "../../protocol/messages.ts";
import { Session } from "../../protocol/session.ts";
import type { Drive } from "./drive.ts";
import { Mailbox } from "./mailbox.ts";
import { createPlatform, type PageSettings } from "./platform.ts";

const mailbox = new Mailbox();
let running: { platform: Platform; session: Session } | undefined;

const kernel = {
  /** Messages go both ways over `port`, which needs no acknowledgement for each. */
  start(settings: PageSettings, port: MessagePort, drive: Drive): void {
    const send = (message: Message): void => port.postMessage(message);
    const platform = createPlatform(settings, drive, mailbox);
    const session = new Session(platform, { publish: send, close: () => session.engine.dispose() });
    running = { platform, session };
    port.onmessage = ({ data }: MessageEvent<Message>) => session.receive(data, send);
  },
  filesChanged: () => running?.platform.sources.refresh(),
  interrupt: () => running?.session.interrupt(),
  collectAnswer: (id: string) => mailbox.collect(id),
};

export type WorkerKernel = typeof kernel;

expose(kernel);
