import type { EngineCalls, Outcome, RunInfo, RuntimeCalls, Script, Settings } from "../common/contract.ts";
import { UserError } from "../common/errors.ts";
import type { StreamName } from "../common/outputs.ts";
import type { Platform, RuntimeProcess } from "../common/platform.ts";
import { connect, type Peer } from "../common/rpc.ts";

export interface SupervisorEvents {
  calls: EngineCalls;
  raw(name: StreamName, text: string): void;
}

/** Starts the runtime, and carries calls to and from it. */
export class Supervisor {
  readonly #process: RuntimeProcess;
  readonly #peer: Peer<RuntimeCalls>;

  constructor(platform: Platform, events: SupervisorEvents) {
    this.#peer = connect<EngineCalls, RuntimeCalls>((packet) => this.#process.send(packet), events.calls);
    this.#process = platform.startRuntime({
      packet: this.#peer.receive,
      raw: events.raw,
      exit: (reason) => this.#peer.abandon(new UserError(`The runtime ended: ${reason}`)),
    });
  }

  async run(run: RunInfo, script: Script): Promise<Outcome> {
    const outcome = await this.#peer.call("run", { run, script });
    await this.#process.flushed();
    return outcome;
  }

  get call(): Peer<RuntimeCalls>["call"] {
    return this.#peer.call;
  }

  configure(settings: Settings): Promise<void> {
    return this.#peer.call("configure", settings);
  }

  dispose(): void {
    this.#process.kill();
  }
}
