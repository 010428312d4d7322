/** What the extension and a kernel's process say to each other. It is JSON, since they may run on different Nodes. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import { fromBase64, toBase64 } from "../../../common/text.ts";
import type { Message } from "../../../protocol/messages.ts";
import type { Services } from "../../../protocol/services.ts";

export type Wired<T> = Omit<T, "buffers"> & { buffers: string[] };

export interface KernelSide {
  receive(message: Wired<Message>): void;
  /** `record` is the notebook's record of versions, which a message has in its metadata. */
  serve(call: { name: keyof Services; args: unknown[]; record: unknown }): unknown;
  /** The notebook's variables, or what the one with this reference opens into. */
  variables(reference: number): DebugProtocol.Variable[] | Promise<DebugProtocol.Variable[]>;
}

export interface ExtensionSide {
  receive(message: Wired<Message>): void;
}

export function toWire<T extends { buffers?: Uint8Array[] }>(message: T): Wired<T> {
  return { ...message, buffers: (message.buffers ?? []).map(toBase64) };
}

export function fromWire<T>(message: Wired<T>): T {
  return { ...message, buffers: message.buffers.map(fromBase64) } as T;
}
