import type { BlockingQuestion } from "../../common/contract.ts";
import type { RuntimeEvents, RuntimeProcess } from "../../common/platform.ts";
import type { Packet } from "../../common/rpc.ts";
import { type Round, sendByFlags } from "./flag-line.ts";
import { createFlag, raiseWatchedFlag } from "./flags.ts";
import type { AnswerRoute, Mailbox } from "./mailbox.ts";
import { startWorker } from "./start-worker.ts";

export interface WorkerSettings {
  directory: string;
  /** Names the notebook's folder among all that share this origin's storage. */
  scope: string;
  answers: AnswerRoute | undefined;
  page: string | undefined;
}

/** The flag that the next stop will raise. */
export type ToRuntime = Packet | { kind: "stop-flag"; flag: string };
export type FromRuntime =
  | Packet
  | { kind: "room"; flag: string }
  | { kind: "ask"; id: string; question: BlockingQuestion }
  | { kind: "round"; round: Round };

export function spawnRuntimeWorker(
  entry: URL,
  settings: WorkerSettings,
  mailbox: Mailbox,
  events: RuntimeEvents,
): RuntimeProcess {
  const worker = startWorker(entry, "tsnb runtime");
  const { port1: port, port2 } = new MessageChannel();
  const send = (message: ToRuntime): void => port.postMessage(message);
  let sendRound: ReturnType<typeof sendByFlags> | undefined;
  let stopFlag = createFlag();
  worker.postMessage(settings, [port2]);
  send({ kind: "stop-flag", flag: stopFlag });

  worker.onerror = (event) => {
    event.preventDefault();
    events.exit(event.message || `${entry.href} could not be loaded`);
  };
  port.onmessage = ({ data }: MessageEvent<FromRuntime>) => {
    if (data.kind === "room") void Promise.resolve(events.backlog()).then(() => raiseWatchedFlag(data.flag));
    else if (data.kind === "round") void sendRound?.(data.round);
    else if (data.kind === "ask") {
      // The runtime takes the answer by whichever way is open to it.
      const answer = events.ask(data.question);
      mailbox.put(data.id, answer);
      sendRound = sendByFlags(answer);
    } else events.packet(data);
  };
  return {
    send,
    raiseStop() {
      raiseWatchedFlag(stopFlag);
      send({ kind: "stop-flag", flag: (stopFlag = createFlag()) });
    },
    flushed: async () => {},
    kill() {
      raiseWatchedFlag(stopFlag);
      port.close();
      worker.terminate();
    },
  };
}
