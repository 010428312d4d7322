import type { DebugProtocol } from "@vscode/debugprotocol";
import { messageOf } from "../common/errors.ts";
import type { Section, Version } from "../state/model.ts";
import type { Adapter, SendEvent } from "./adapter/adapter.ts";
import { CELL_PATHS } from "./cell-paths.ts";
import type { AddHooks, DebugTarget } from "./target.ts";

/** What the engine knows of the debugger. All the rest is loaded when a front end turns it on. */
export class Debugger {
  readonly #target: () => DebugTarget;
  #adapter: Adapter | undefined;
  #loading: Promise<Adapter> | undefined;
  #sendEvent: (event: object) => void = () => {};
  #sequence = 0;

  constructor(target: () => DebugTarget) {
    this.#target = target;
  }

  /** Present once the debugger has been used. */
  get adapter(): Adapter | undefined {
    return this.#adapter;
  }

  /** Answers a request of the Debug Adapter Protocol. Events go to the `sendEvent` of the latest one. */
  async answer(request: DebugProtocol.Request, sendEvent: (event: object) => void): Promise<DebugProtocol.Response> {
    const { command, seq } = request;
    const response = { type: "response", request_seq: seq, command };
    this.#sendEvent = sendEvent;
    try {
      // JupyterLab asks this of each notebook that it opens.
      const body =
        command === "debugInfo"
          ? { ...INFO, ...(await this.#loading)?.info() }
          : await (await (this.#loading ??= this.#load())).answer(command, request.arguments ?? {});
      return { ...response, seq: ++this.#sequence, success: true, body: body ?? {} };
    } catch (error) {
      const message = messageOf(error);
      return {
        ...response,
        seq: ++this.#sequence,
        success: false,
        message,
        body: { error: { id: 0, format: message } },
      };
    }
  }

  /** Nothing while the debugger is off. */
  hooksForCell(section: Section): AddHooks | undefined {
    return this.#adapter?.hooksForCell(section);
  }

  hooksForModule(path: string): AddHooks | undefined {
    return this.#adapter?.hooksFor(path);
  }

  /** Whether an unchanged class must be declared anew, since a breakpoint in it could not pause otherwise. */
  mustRedeclare(version: Version, cellText: string): boolean {
    return this.#adapter?.mustRedeclare(version, cellText) ?? false;
  }

  async #load(): Promise<Adapter> {
    const send: SendEvent = (event, body) => this.#sendEvent({ type: "event", seq: ++this.#sequence, event, body });
    try {
      const { Adapter } = await import("./adapter/adapter.ts");
      return (this.#adapter = new Adapter(this.#target(), send));
    } catch (error) {
      this.#loading = undefined;
      throw error;
    }
  }
}

const INFO = {
  isStarted: false,
  hashMethod: "Murmur2",
  hashSeed: CELL_PATHS.seed,
  tmpFilePrefix: CELL_PATHS.prefix,
  tmpFileSuffix: CELL_PATHS.suffix,
  breakpoints: [],
  stoppedThreads: [],
  richRendering: true,
  exceptionPaths: ["Uncaught errors"],
  copyToGlobals: false,
};
