/** The entry point of the worker that holds the compiler and speaks the Jupyter protocol. */
import { expose, proxy, type ProxyMarked } from "comlink";
import type { Message } from "../../protocol/messages.ts";
import { type Services, servicesOf } from "../../protocol/services.ts";
import { Session } from "../../protocol/session.ts";
import type { Drive } from "./drive.ts";
import { type Collected, Mailbox } from "./mailbox.ts";
import { createBrowserPlatform, type PageSettings } from "./browser-platform.ts";
import { checkPolicy } from "./policy.ts";

export interface WorkerKernel extends Services {
  checkPolicy(): Promise<void>;
  filesChanged(): Promise<void>;
  interrupt(): Promise<void>;
  collectAnswer(id: string): Promise<Collected>;
}

/** Messages go both ways over `port`, which needs no acknowledgement for each. */
function start(settings: PageSettings, port: MessagePort, drive: Drive): WorkerKernel & ProxyMarked {
  const send = (message: Message): void => port.postMessage(message);
  const mailbox = new Mailbox();
  const platform = createBrowserPlatform(settings, drive, mailbox);
  const session = new Session(platform, { publish: send, close: () => session.engine.dispose() });
  // Now, so that the declarations are on their way while the page and we greet each other.
  session.engine.prefetch();
  port.onmessage = ({ data }: MessageEvent<Message>) => session.receive(data, send);
  return proxy({
    ...servicesOf(session),
    checkPolicy: () => checkPolicy(settings.base),
    filesChanged: async () => platform.sources.refresh(),
    interrupt: async () => session.interrupt(),
    collectAnswer: (id: string) => mailbox.collect(id),
  });
}

export type StartInWorker = typeof start;

expose(start);
