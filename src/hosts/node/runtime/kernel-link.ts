import { readSync, writeSync } from "node:fs";
import { Socket } from "node:net";
import { deserialize } from "node:v8";
import type { Packet } from "../../../common/rpc.ts";
import type { RuntimeHost } from "../../../runtime/host.ts";
import {
  type Answer,
  ANSWERS,
  type BlockingRequest,
  frameReader,
  FROM_RUNTIME,
  HEADER_SIZE,
  type StopCount,
  TO_RUNTIME,
  toFrame,
} from "../processes/frames.ts";

/** The runtime process's end of its pipes. */
export interface KernelLink extends Pick<RuntimeHost, "send" | "isStopRequested" | "waitForRoom" | "askBlocking"> {
  listen(receive: (packet: Packet) => void): void;
}

export function linkToKernel(): KernelLink {
  const { kill, pid } = process;
  /** The kernel is gone. */
  const leave = (): void => void kill(pid, "SIGKILL");
  let stops = 0;

  function transfer(move: (offset: number) => number, length: number): void {
    try {
      for (let offset = 0, moved; offset < length; offset += moved) if ((moved = move(offset)) === 0) leave();
    } catch (error) {
      if (error instanceof RangeError) throw error;
      leave();
    }
  }

  function send(value: unknown): void {
    const frame = toFrame(value);
    transfer((offset) => writeSync(FROM_RUNTIME, frame, offset), frame.length);
  }

  function read(length: number): Buffer {
    const buffer = Buffer.alloc(length);
    transfer((offset) => readSync(ANSWERS, buffer, offset, length - offset, null), length);
    return buffer;
  }

  function request(blocking: BlockingRequest): unknown {
    send(blocking);
    const answer = deserialize(read(read(HEADER_SIZE).readUInt32LE())) as Answer;
    if ("error" in answer) throw new Error(answer.error);
    return answer.value;
  }

  return {
    send,
    isStopRequested: () => request({ kind: "stops" }) !== stops,
    waitForRoom: () => void request({ kind: "room" }),
    askBlocking: (question) => request({ kind: "ask", question }) as string,
    listen(receive) {
      const read = frameReader((frame: Packet | StopCount) =>
        frame.kind === "stops" ? void (stops = frame.count) : receive(frame),
      );
      new Socket({ fd: TO_RUNTIME, writable: false }).on("data", read).on("error", leave).on("close", leave);
    },
  };
}
