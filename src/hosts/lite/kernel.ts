import type { Contents, KernelMessage } from "@jupyterlab/services";
import type { IKernel } from "@jupyterlite/services";
import { Signal } from "@lumino/signaling";
import type { Message } from "../../protocol/messages.ts";
import { type KernelClient, startKernel } from "../browser/client.ts";
import type { PageSettings } from "../browser/platform.ts";
import { contentsDrive } from "./drive.ts";

/** What all kernels of a page share. */
export interface Page {
  contents: Contents.IManager;
  settings: Omit<PageSettings, "directory">;
}

/** Passes whole messages between JupyterLite and the kernel's worker. */
export class LiteKernel implements IKernel {
  readonly id: string;
  readonly name: string;
  readonly location: string;
  readonly ready: Promise<void>;
  readonly disposed = new Signal<this, void>(this);
  isDisposed = false;
  readonly #client: KernelClient;
  #latestSession: string | undefined;

  constructor({ id, name, location, sendMessage }: IKernel.IOptions, { contents, settings }: Page) {
    this.id = id;
    this.name = name;
    this.location = location;
    this.#client = startKernel({ ...settings, directory: location }, contentsDrive(contents), (message) => {
      // JupyterLite routes by the session in a message's own header, which must be that of a client still there.
      const session = message.channel === "iopub" ? this.#latestSession : message.parent_header.session;
      if (session) sendMessage({ ...message, header: { ...message.header, session } } as KernelMessage.IMessage);
    });
    this.ready = this.#client.ready;
    contents.fileChanged.connect(this.#client.filesChanged, this);
  }

  /** Resolves at once. JupyterLite holds back all later messages until then, and the kernel queues cells itself. */
  async handleMessage(message: KernelMessage.IMessage): Promise<void> {
    this.#latestSession = message.header.session;
    this.#client.send({ buffers: [], ...message } as Message);
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.#client.dispose();
    this.disposed.emit();
    Signal.clearData(this);
  }
}
