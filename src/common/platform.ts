import type { StreamName } from "./outputs.ts";
import type { Packet } from "./rpc.ts";

/** All that the engine knows of where it runs. Paths are absolute and use forward slashes. */
export interface Platform {
  /** Picks the type library, and the `exports` condition for packages. */
  target: "node" | "browser";
  /** The notebook's folder. */
  directory: string;
  /** The address prefix of our own code, whose frames tracebacks leave out. */
  ownCode: string;
  /** Reads a file that ships with tsnb. */
  readAsset(name: string): Promise<string>;
  startRuntime(events: RuntimeEvents): RuntimeProcess;
}

export interface RuntimeEvents {
  packet(packet: Packet): void;
  /** Text written past the console, as by a child process. */
  raw(name: StreamName, text: string): void;
  exit(reason: string): void;
}

export interface RuntimeProcess {
  send(packet: Packet): void;
  /** Resolves once all raw text written so far has been reported. */
  flushed(): Promise<void>;
  kill(): void;
}
