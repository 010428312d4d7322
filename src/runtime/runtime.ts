import type { EngineCalls, Outcome, RunInfo, RuntimeCalls, Script } from "../common/contract.ts";
import type { Shown, StreamName } from "../common/outputs.ts";
import { connect, type Packet } from "../common/rpc.ts";
import { createConsole } from "./console.ts";
import type { RuntimeHost } from "./host.ts";
import { describeThrown } from "./thrown.ts";
import { Definitions } from "./variables.ts";

export interface Runtime {
  receive(packet: Packet): void;
  write(name: StreamName, text: string): void;
  /** For errors that nothing caught. */
  report(error: unknown): void;
}

const globalEval = eval;

/** Takes over this thread's console, and runs the scripts that the engine sends. */
export function startRuntime(host: RuntimeHost): Runtime {
  const engine = connect<RuntimeCalls, EngineCalls>(host.send, { run: ({ run, script }) => runScript(run, script) });
  let origin = "";
  const write: Runtime["write"] = (name, text) =>
    engine.notify("output", { origin, output: { kind: "stream", name, text } });

  async function runScript(run: RunInfo, { name, code }: Script): Promise<Outcome> {
    origin = run.origin;
    const context: Definitions & { result?: unknown } = new Definitions();
    try {
      const body = globalEval(`${code}\n//# sourceURL=${name}`) as (context: unknown) => Promise<void>;
      await body(context);
      const value = await context.result;
      const result: Shown | undefined =
        value === undefined ? undefined : { data: { "text/plain": host.inspect(value) }, metadata: {} };
      return { defined: context.finish(false), result, thrown: undefined };
    } catch (error) {
      return { defined: context.finish(true), result: undefined, thrown: describeThrown(error, host) };
    }
  }

  Error.stackTraceLimit = 50;
  Object.assign(console, createConsole(host, write));
  return {
    receive: engine.receive,
    write,
    report: (error) => engine.notify("stray", { origin, thrown: describeThrown(error, host) }),
  };
}
