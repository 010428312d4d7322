import type { InspectOptions } from "node:util";
import type { Packet } from "../common/rpc.ts";

export interface Formatter {
  inspect(value: unknown, options?: InspectOptions): string;
  format(...values: unknown[]): string;
}

/** All that the runtime knows of where it runs. */
export interface RuntimeHost extends Formatter {
  /** Must not wait for the event loop, or a busy cell could print nothing. */
  send(packet: Packet): void;
}
