/** Packets between the kernel and its runtime process: a 32-bit length, then the value as V8 serializes it. */
import { deserialize, serialize } from "node:v8";
import type { BlockingQuestion } from "../../../common/contract.ts";

/** The runtime's file descriptors. It writes synchronously, so that output leaves a busy cell. */
export const FROM_RUNTIME = 3;
export const TO_RUNTIME = 4;
/** Carries the answers to blocking requests, which it reads synchronously too. */
export const ANSWERS = 5;

export type BlockingRequest = { kind: "stops" } | { kind: "room" } | { kind: "ask"; question: BlockingQuestion };
export type Answer = { value: unknown } | { error: string };

/** How many stops there have been. Busy code learns of one by asking for a count that it has not been sent yet. */
export interface StopCount {
  kind: "stops";
  count: number;
}

export const HEADER_SIZE = 4;

export function toFrame(value: unknown): Buffer {
  const body = serialize(value);
  const frame = Buffer.allocUnsafe(HEADER_SIZE + body.length);
  frame.writeUInt32LE(body.length);
  body.copy(frame, HEADER_SIZE);
  return frame;
}

/** Makes a listener for a stream's chunks. */
export function frameReader<T>(receive: (value: T) => void): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let size = 0;
  let needed = HEADER_SIZE;
  return (chunk) => {
    chunks[chunks.length] = chunk;
    size += chunk.length;
    if (size < needed) return;
    let data = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    while (data.length >= (needed = HEADER_SIZE + (data.length >= HEADER_SIZE ? data.readUInt32LE() : 0))) {
      receive(deserialize(data.subarray(HEADER_SIZE, needed)) as T);
      data = data.subarray(needed);
    }
    chunks = data.length > 0 ? [data] : [];
    size = data.length;
  };
}
