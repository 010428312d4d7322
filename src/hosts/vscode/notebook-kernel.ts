import { homedir } from "node:os";
import { dirname } from "node:path";
import * as vscode from "vscode";
import type { Connection } from "../../client/connection.ts";
import type { EditorReply, QuestionOn, Topic } from "../../common/editor-help.ts";
import { messageOf } from "../../common/errors.ts";
import type { Message } from "../../protocol/messages.ts";
import { type SpawnedKernel, spawnKernel } from "./kernel/spawn-kernel.ts";
import { recordOf, recordVersions } from "./notebook-cells.ts";

/** After so many losses in a row only a run starts a kernel, or each key would bring the same complaint. */
const MAX_LOSSES = 2;

export interface KernelListener {
  comm(message: Message): void;
  stale(): void;
  /** `explanation` says why, if nobody asked for it. */
  ended(explanation: string | undefined): void;
}

/** What all notebooks' kernels have in common. */
export interface KernelSetup {
  entry: string;
  log: vscode.OutputChannel;
}

/** A notebook's kernel, through restarts and crashes. It starts on first use. */
export class NotebookKernel {
  readonly directory: string;
  readonly #notebook: vscode.NotebookDocument;
  readonly #setup: KernelSetup;
  readonly #listener: KernelListener;
  #live: SpawnedKernel | undefined;
  #losses = 0;
  #isDisposed = false;

  constructor(notebook: vscode.NotebookDocument, setup: KernelSetup, listener: KernelListener) {
    const { uri } = notebook;
    const fallback = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
    this.directory = uri.scheme === "file" ? dirname(uri.fsPath) : fallback;
    this.#notebook = notebook;
    this.#setup = setup;
    this.#listener = listener;
  }

  /** The kernel if one is running. Use it where starting one would be in vain, as to ask for a table's rows. */
  get live(): SpawnedKernel | undefined {
    return this.#live;
  }

  connectToRun(): Connection {
    if (this.#live) this.#losses = 0;
    return this.#connect();
  }

  /** Gives nothing where the kernel cannot answer. */
  async ask<T extends Topic>(topic: T, question: QuestionOn<T>): Promise<EditorReply<T> | undefined> {
    if (this.#isDisposed || (!this.#live && this.#losses >= MAX_LOSSES)) return undefined;
    return this.#connect()
      .use((services) => services.askEditor(topic, question))
      .catch((error: unknown) => void this.#setup.log.appendLine(`No answer on "${topic}": ${messageOf(error)}`));
  }

  restart(): void {
    this.#losses = 0;
    this.#end(undefined);
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#end(undefined);
  }

  #connect(): Connection {
    if (this.#live) return this.#live.connection;
    const live: SpawnedKernel = spawnKernel({
      entry: this.#setup.entry,
      directory: this.directory,
      node: vscode.workspace.getConfiguration("tsnb", this.#notebook.uri).get("node", ""),
      record: () => recordOf(this.#notebook),
      onUsed: (packages) => void recordVersions(this.#notebook, packages),
      log: (text) => this.#setup.log.append(text),
      onLoss: (explanation) => void (live === this.#live && this.#report(explanation)),
    });
    live.connection.onComm = (message) => live === this.#live && this.#listener.comm(message);
    live.connection.onStale = () => this.#listener.stale();
    return (this.#live = live).connection;
  }

  #report(explanation: string): void {
    const { log } = this.#setup;
    this.#losses++;
    this.#end(explanation);
    log.appendLine(explanation);
    const message = `${vscode.workspace.asRelativePath(this.#notebook.uri)}: ${explanation}`;
    // A notification makes a link of Markdown, and a file's name may look like one.
    void vscode.window.showErrorMessage(message.replaceAll("](", "] ("), "Show Log").then((it) => it && log.show());
  }

  #end(explanation: string | undefined): void {
    void this.#live?.connection.close();
    this.#live = undefined;
    this.#listener.ended(explanation);
  }
}
