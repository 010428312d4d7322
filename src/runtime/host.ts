import type { InspectOptions } from "node:util";
import type { BlockingQuestion, LateFailures, PageAddress } from "../common/contract.ts";
import type { FileReader, Files } from "../common/files.ts";
import type { Origin } from "../common/outputs.ts";
import type { Packet } from "../common/rpc.ts";
import type { ValueStore } from "./cache/store.ts";

export interface Formatter {
  inspect(value: unknown, options?: InspectOptions): string;
  format(...values: unknown[]): string;
}

export type Namespace = Record<string | symbol, unknown>;

/** All that the runtime knows of where it runs. */
export interface RuntimeHost extends Formatter {
  /** Must not wait for the event loop, or a busy cell could print nothing. */
  send(packet: Packet): void;
  /** These three block, for code that is too busy to return to the event loop. */
  isStopRequested(): boolean;
  waitForRoom(): void;
  askBlocking(question: BlockingQuestion): string;
  /** How often busy code asks whether to stop. */
  stopPollMs: number;
  /** Why code cannot wait for the debugger here, if it cannot. */
  obstacleToPausing?(): string | undefined;
  isProxy(value: unknown): boolean;
  /** The address of a page whose own neighbours `fetch` falls back on. */
  page?: string;
  /** In a browser, the address of the folder that the runtime's script came from. */
  workerFolder?: string;
  pageAddress: PageAddress;
  env: Record<string, string | undefined>;
  values: ValueStore;
  /** Where the runtime can read files by itself. Each read must be over by the time that the call returns. */
  ownFiles?: FileReader;
  /** The files of the native addons that are loaded. */
  addons?(): string[];
  /** Where a run can fail as a whole, as `tsnb run` does. */
  ending?: { noteUncaught(origin: Origin): void; finish(): Promise<LateFailures> };
  cwd(): string;
  chdir(directory: string): void;
  /** Loads a `node:` module, or a file that the host can load by itself. */
  import(id: string, files: Files): Promise<{ exports: unknown; isCommonJs: boolean }>;
  /** Loads the globals that some code names, of those that the host has only on demand. */
  supplyGlobals?(code: string): Promise<unknown> | undefined;
  createRequire(path: string): (specifier: string) => unknown;
  usePackageFolder?(folder: string): void;
}
