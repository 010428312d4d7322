import type { Contents, KernelMessage } from "@jupyterlab/services";
import type { IKernel, IKernelClient } from "@jupyterlite/services";
import { Signal } from "@lumino/signaling";
import type { Message } from "../../protocol/messages.ts";
import { type KernelClient, startWorkerKernel } from "../browser/worker-client.ts";
import type { AnswerRoute, Collected } from "../browser/mailbox.ts";
import type { PageSettings } from "../browser/browser-platform.ts";
import { contentsDrive } from "./contents-drive.ts";

/** What all kernels of a page share. */
export interface Page {
  client: IKernelClient;
  contents: Contents.IManager;
  settings: Omit<PageSettings, "directory">;
  answers: Omit<AnswerRoute, "kernel"> | undefined;
}

/** Passes whole messages between JupyterLite and the kernel's worker. */
export class LiteKernel implements IKernel {
  readonly id: string;
  readonly name: string;
  readonly location: string;
  readonly ready: Promise<void>;
  readonly disposed = new Signal<this, void>(this);
  isDisposed = false;
  readonly #worker: KernelClient;
  readonly #client: IKernelClient;
  readonly #sendMessage: IKernel.SendMessage;
  #latestSession: string | undefined;

  constructor({ id, name, location, sendMessage }: IKernel.IOptions, { client, contents, settings, answers }: Page) {
    this.id = id;
    this.name = name;
    this.location = location;
    this.#client = client;
    this.#sendMessage = sendMessage;
    const own = { directory: location, answers: answers && { ...answers, kernel: id } };
    this.#worker = startWorkerKernel({ ...settings, ...own }, contentsDrive(contents), (message) =>
      this.#deliver(message),
    );
    this.ready = this.#worker.kernel.then(() => {});
    contents.fileChanged.connect(() => void this.#worker.kernel.then((kernel) => kernel.filesChanged()), this);
  }

  /** Resolves at once. JupyterLite holds back all later messages until then, and the kernel queues cells itself. */
  async handleMessage(message: KernelMessage.IMessage): Promise<void> {
    this.#latestSession = message.header.session;
    const buffers = (message.buffers ?? []).map((buffer) =>
      ArrayBuffer.isView(buffer)
        ? new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength).slice()
        : new Uint8Array(buffer),
    );
    this.#worker.send({ ...message, buffers } as Message);
  }

  interrupt(): Promise<void> {
    return this.#worker.kernel.then((kernel) => kernel.interrupt());
  }

  collectAnswer(id: string): Promise<Collected> {
    return this.#worker.kernel.then((kernel) => kernel.collectAnswer(id));
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.#worker.dispose();
    this.disposed.emit();
    Signal.clearData(this);
  }

  #deliver(message: Message): void {
    // JupyterLite drops a message unless its own header has the session of a client. A widget or a pause outlives the client
    // that ran its cell, once the notebook is closed and opened again.
    const outlivesClient = /^(?:comm|debug)_/.test(message.header.msg_type) && message.channel === "iopub";
    const session = (outlivesClient ? undefined : message.parent_header.session) ?? this.#latestSession;
    if (!session) return;
    const addressed = { ...message, header: { ...message.header, session } } as KernelMessage.IMessage;
    // Once another kernel has asked for input by `handleStdin`, that is the only way to get an answer.
    if (message.channel === "stdin" && Reflect.get(this.#client, "_stdinPromise")) {
      void this.#client
        .handleStdin(addressed as KernelMessage.IInputRequestMsg)
        .then((reply) => this.handleMessage(reply));
    } else {
      this.#sendMessage(addressed);
    }
  }
}
