import type { EngineCalls, Outcome, RuntimeCalls, ScriptRequest, Settings } from "../../common/contract.ts";
import { UserError } from "../../common/errors.ts";
import type { CommEvent } from "../../common/outputs.ts";
import type { Platform, RuntimeEvents, RuntimeProcess } from "../../common/platform.ts";
import { connect, type Peer } from "../../common/rpc.ts";

export interface SupervisorEvents extends Pick<RuntimeEvents, "raw" | "backlog"> {
  calls: EngineCalls;
  /** The runtime has not answered a stop. */
  stuck(): void;
  lost(reason: string): void;
}

/** Fails the calls that a runtime never got to answer. */
export class RuntimeLost extends UserError {}

interface Live {
  process: RuntimeProcess;
  peer: Peer<RuntimeCalls>;
  /** Present while a stop is unanswered. */
  stopping?: { isOverdue: boolean; isRepeated: boolean };
}

const STOP_TIMEOUT_MS = 2000;

/** Keeps a runtime alive: starts it, stops its code, and replaces it when it dies or cannot be stopped. */
export class Supervisor {
  /** The targets of the comms that are open, by id. */
  readonly comms = new Map<string, string>();
  readonly #platform: Platform;
  readonly #events: SupervisorEvents;
  readonly #settings: Settings = {};
  #live: Live | undefined;
  #loss: string | undefined;
  #isDisposed = false;

  constructor(platform: Platform, events: SupervisorEvents) {
    this.#platform = platform;
    this.#events = events;
    this.#start();
  }

  readonly call: Peer<RuntimeCalls>["call"] = async (method, argument) => {
    // Until the engine has taken note of a loss, its idea of what is defined is wrong.
    if (this.#loss !== undefined || this.#isDisposed) throw new RuntimeLost(this.#loss ?? "The kernel was shut down");
    return (this.#live ?? this.#start()).peer.call(method, argument);
  };

  async run(request: ScriptRequest): Promise<Outcome> {
    const outcome = await this.call("run", request);
    this.#settings.directory = outcome.directory;
    await this.#live?.process.flushed();
    return outcome;
  }

  noteComm({ action, id, target }: CommEvent): void {
    if (action === "open") this.comms.set(id, target);
    if (action === "close") this.comms.delete(id);
  }

  /** These outlast the runtime. */
  async configure(settings: Settings): Promise<void> {
    await this.call("configure", settings);
    Object.assign(this.#settings, settings, { env: { ...this.#settings.env, ...settings.env } });
  }

  /** A second stop, while the first is unanswered, replaces the runtime once the first has had its time. */
  stop(): void {
    const live = this.#live;
    if (!live) return;
    const giveUp = (): void => this.#lose(live, "The runtime was replaced, because its code could not be stopped.");
    if (live.stopping?.isOverdue) return giveUp();
    live.process.raiseStop();
    if (live.stopping) return void (live.stopping.isRepeated = true);

    const stopping: Live["stopping"] = (live.stopping = { isOverdue: false, isRepeated: false });
    const timer = setTimeout(() => {
      stopping.isOverdue = true;
      if (stopping.isRepeated) giveUp();
      else this.#events.stuck();
    }, STOP_TIMEOUT_MS);
    const answered = (): void => {
      clearTimeout(timer);
      live.stopping = undefined;
    };
    live.peer.call("stop", undefined).then(answered, answered);
  }

  /** Says, once, why the runtime's values are gone. The next call starts a new one. */
  takeLoss(): string | undefined {
    const loss = this.#loss;
    this.#loss = undefined;
    return loss;
  }

  dispose(): void {
    this.#isDisposed = true;
    if (this.#live) this.#lose(this.#live, "The kernel was shut down");
  }

  #start(): Live {
    const { calls, raw, backlog } = this.#events;
    const peer = connect<EngineCalls, RuntimeCalls>((packet) => process.send(packet), calls);
    const exit = (reason: string): void => this.#lose(live, `The runtime ended: ${reason}.`);
    const process = this.#platform.startRuntime({ packet: peer.receive, ask: calls.ask, raw, backlog, exit });
    const live = (this.#live = { process, peer });
    // The directory may be gone by now, which is no reason to stay without a runtime.
    peer.call("configure", this.#settings).catch(() => {});
    return live;
  }

  #lose(live: Live, reason: string): void {
    if (live !== this.#live) return;
    this.#live = undefined;
    this.#loss = reason;
    live.process.kill();
    live.peer.abandon(new RuntimeLost(reason));
    this.#events.lost(reason);
  }
}
