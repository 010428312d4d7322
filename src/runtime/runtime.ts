import type { API_NAMES } from "../common/api-names.ts";
import type { EngineCalls, Outcome, RunInfo, RuntimeCalls, Script } from "../common/contract.ts";
import type { Shown, StreamName } from "../common/outputs.ts";
import { connect, type Packet } from "../common/rpc.ts";
import * as api from "./api/index.ts";
import { restoreCell, storeCell } from "./cache/cells.ts";
import { createConsole } from "./console.ts";
import { fetchWithFiles, remoteFiles } from "./files.ts";
import type { RuntimeHost } from "./host.ts";
import { Loader } from "./loader.ts";
import { evaluate, ScriptContext } from "./script.ts";
import { provideSession, type Session } from "./session.ts";
import { runTests, type TestCase } from "./tests.ts";
import { describeThrown } from "./thrown.ts";
import { forget } from "./variables.ts";

export interface Runtime {
  receive(packet: Packet): void;
  write(name: StreamName, text: string): void;
  /** For errors that nothing caught. */
  report(error: unknown): void;
}

/** Takes over this thread's console, and runs the scripts that the engine sends. */
export function startRuntime(host: RuntimeHost): Runtime {
  let origin = "";
  let tests: TestCase[] | undefined;

  const engine = connect<RuntimeCalls, EngineCalls>(host.send, {
    run: ({ run, script }) => runScript(run, script),
    forget,
    environment: () => ({ ...host.env }),
    configure({ env, directory, args }) {
      Object.assign(host.env, env);
      if (directory) host.chdir(directory);
      if (args) api.args.splice(0, Infinity, ...args);
    },
    restoreCell(cell) {
      origin = cell.run.origin;
      return restoreCell(cell);
    },
    storeCell,
    listCache: () => host.values.list(),
    async clearCache() {
      for (const { store, key } of await host.values.list()) await host.values.delete(store, key);
    },
    collectTests: (collecting) => void (tests = collecting ? [] : undefined),
    runTests(run) {
      origin = run.origin;
      return runTests(tests ?? [], session);
    },
  });
  const session: Session = {
    inspect: host.inspect,
    format: host.format,
    values: host.values,
    emit: (output) => engine.notify("output", { origin, output }),
    addTest(test) {
      if (!tests) throw new Error(`${test.kind}() only works in a cell that has the line %test`);
      tests.push(test);
    },
  };
  const files = remoteFiles(engine);
  const exported = api satisfies Record<(typeof API_NAMES)[number], unknown>;
  const loader = new Loader({ host, engine, files, api: exported, origin: () => origin });
  const write: Runtime["write"] = (name, text) => session.emit({ kind: "stream", name, text });

  async function runScript(run: RunInfo, script: Script): Promise<Outcome> {
    origin = run.origin;
    const context = new ScriptContext(loader, script.location);
    let result: Shown | undefined;
    let thrown: Outcome["thrown"];
    try {
      await evaluate(script, context);
      const value = await context.result;
      if (value !== undefined) result = { data: { "text/plain": host.inspect(value) }, metadata: {} };
    } catch (error) {
      thrown = describeThrown(error, host);
    }
    // The script's functions keep the context alive.
    context.result = undefined;
    return { defined: context.finish(thrown !== undefined), result, thrown, directory: host.cwd() };
  }

  Error.stackTraceLimit = 50;
  provideSession(() => session);
  Object.assign(console, createConsole(host, write));
  globalThis.fetch = fetchWithFiles(fetch, files, host.cwd);
  return {
    receive: engine.receive,
    write,
    report: (error) => engine.notify("stray", { origin, thrown: describeThrown(error, host) }),
  };
}
