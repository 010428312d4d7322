import type { Duplex } from "node:stream";
import { fileURLToPath } from "node:url";
import { messageOf } from "../../../common/errors.ts";
import type { RuntimeEvents, RuntimeProcess } from "../../../common/platform.ts";
import type { Packet } from "../../../common/rpc.ts";
import {
  type Answer,
  ANSWERS,
  type BlockingRequest,
  frameReader,
  FROM_RUNTIME,
  TO_RUNTIME,
  toFrame,
} from "./frames.ts";
import { spawnGroup } from "./process-group.ts";
import { relayOutput } from "./relay.ts";

export interface ProcessSettings {
  directory: string;
  /** A Jupyter server's id for this kernel. */
  kernelId: string;
}

export function spawnRuntimeProcess(
  entry: URL,
  { directory, kernelId }: ProcessSettings,
  events: RuntimeEvents,
): RuntimeProcess {
  const { child, kill } = spawnGroup(process.execPath, [fileURLToPath(entry), kernelId], {
    cwd: directory,
    stdio: ["ignore", "pipe", "pipe", "pipe", "pipe", "pipe"],
  });
  const pipe = (descriptor: number): Duplex | undefined => child.stdio?.[descriptor] as Duplex | undefined;
  const write = (descriptor: number, value: unknown): void => void pipe(descriptor)?.write(toFrame(value));
  const flushed = relayOutput(child, events.raw, events.backlog);
  let stops = 0;

  async function answer(request: BlockingRequest): Promise<Answer> {
    try {
      if (request.kind === "stops") return { value: stops };
      return { value: await (request.kind === "ask" ? events.ask(request.question) : events.backlog()) };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  const read = frameReader((frame: Packet | BlockingRequest) => {
    if (frame.kind === "call" || frame.kind === "return" || frame.kind === "throw") events.packet(frame);
    else void answer(frame).then((answered) => write(ANSWERS, answered));
  });
  pipe(FROM_RUNTIME)?.on("data", (chunk: Buffer) => {
    try {
      read(chunk);
    } catch (error) {
      events.exit(`it sent what could not be read (${messageOf(error)})`);
    }
  });
  child.on("error", (error) => events.exit(error.message));
  child.on("exit", (code, signal) => {
    const cause = signal === "SIGABRT" || code === 134 ? ", as when it runs out of memory" : "";
    void flushed().then(() =>
      events.exit((signal ? `it was killed by ${signal}` : `it exited with code ${code}`) + cause),
    );
  });

  return {
    send: (packet) => write(TO_RUNTIME, packet),
    raiseStop: () => write(TO_RUNTIME, { kind: "stops", count: ++stops }),
    flushed,
    kill() {
      kill();
      for (const stream of child.stdio ?? []) stream?.destroy();
    },
  };
}
