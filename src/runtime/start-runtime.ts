import type { API_NAMES, YIELDING_NAMES } from "../common/api-names.ts";
import { type EngineCalls, NO_INPUT, type RuntimeCalls } from "../common/contract.ts";
import type { StreamName } from "../common/outputs.ts";
import { connect, type Packet } from "../common/rpc.ts";
import type { Agent } from "../debugger/agent/agent.ts";
import type { Order } from "../debugger/orders.ts";
import * as api from "./api/index.ts";
import type { CellCache } from "./cache/cell-cache.ts";
import { notingReads } from "./cache/file-reads.ts";
import { hasKeptShape } from "./changes/class-shapes.ts";
import { WidgetInputs } from "./changes/widget-inputs.ts";
import { createConsole } from "./globals/console.ts";
import { fetchWithFiles, remoteFiles } from "./globals/fetch-files.ts";
import { createDialogs, hideAdditions, refuseLockingGlobal } from "./globals/global-patches.ts";
import { startAgent } from "./execution/debugging.ts";
import { Guard } from "./execution/guard.ts";
import type { RuntimeHost } from "./host.ts";
import { createKernelSession } from "./session/kernel-session.ts";
import { Loader } from "./loading/loader.ts";
import { HeldViews } from "./session/held-views.ts";
import { Leftovers } from "./session/leftovers.ts";
import { Outbox } from "./session/outbox.ts";
import { createRun, Interrupted } from "./execution/run.ts";
import { Runner } from "./execution/runner.ts";
import { provideSession, type TestCase } from "./session/api-session.ts";
import { runTests } from "./execution/run-tests.ts";
import { describeThrown } from "./execution/thrown.ts";
import { bindCallbacksOf } from "./execution/timers.ts";
import { ScriptVariables, forget, takeAssigned, valueOf } from "./execution/variables.ts";
import { valuesAsSource } from "./execution/value-sources.ts";

export interface Runtime {
  receive(packet: Packet): void;
  write(name: StreamName, text: string): void;
  /** For errors that nothing caught. */
  report(error: unknown): void;
}

const SCHEDULERS = ["setTimeout", "setInterval", "setImmediate", "queueMicrotask", "requestAnimationFrame"];

/** Takes over this thread's console and timers, and runs the scripts that the engine sends. */
export function startRuntime(host: RuntimeHost): Runtime {
  let tests: TestCase[] | undefined;
  let agent: Promise<Agent> | undefined;
  let cellCache: CellCache | undefined;
  const firstEnv = { ...host.env };

  hideAdditions();
  refuseLockingGlobal();
  const engine = connect<RuntimeCalls, EngineCalls>(host.send, {
    run: (request) => afterDebugger(() => runner.runScript(request)),
    debug: (order) =>
      void (agent ??= startAgent(engine, loader, outbox, api)).then((started) => started.obey(order as Order)),
    // Between cells there is nothing to stop but busy code, which has seen the request by itself.
    stop: () => afterDebugger(async () => void (runner.isBusy && guard.stop())),
    set: ({ name, value }) => new ScriptVariables().define(name, value, false),
    get: valueOf,
    hasGlobal: (name) => name in globalThis,
    findAltered: (names) => names.filter((name) => !hasKeptShape(valueOf(name))),
    takeAssigned,
    forget,
    valuesAsSource,
    environment: () => ({ ...host.env }),
    configure({ env, directory, args, packageFolder }) {
      if (packageFolder) host.usePackageFolder?.(packageFolder);
      Object.assign(host.env, env);
      if (directory) host.chdir(directory);
      if (args) api.args.splice(0, Infinity, ...args);
    },
    lookUpCell: (cell) => runner.perform(cell.run, async () => (await openCellCache()).lookUp(cell)),
    storeCell: ({ run, hasResult }) => runner.perform(run, async () => cellCache?.store(hasResult)),
    abandonCell: () => cellCache?.abandon(),
    listCache: () => host.values.list(),
    async clearCache() {
      for (const { store, key } of await host.values.list()) await host.values.delete(store, key);
    },
    async finish() {
      const failures = await host.ending?.finish();
      outbox.flush();
      return failures ?? { uncaught: [] };
    },
    collectTests: (collecting) => void (tests = collecting ? [] : undefined),
    runTests: (run) => runner.perform(run, () => runTests(tests ?? [], session)),
    askView: (request) => views.answer(request),
    comm({ event, origin }) {
      guard.within(createRun({ id: -1, origin, isInteractive: true }), () => session.comms.receive(event));
      outbox.flush();
    },
  });

  /** A cell waits until the debugger has started and has its orders, and a stop must not overtake it meanwhile. */
  function afterDebugger<T>(action: () => Promise<T>): Promise<T> {
    if (!agent) return action();
    return agent.then(action);
  }

  function report(error: unknown): void {
    if (error instanceof Interrupted) return;
    guard.debug?.uncaught(error);
    host.ending?.noteUncaught(guard.run.origin);
    outbox.makeWay();
    engine.notify("stray", { origin: guard.run.origin, thrown: describeThrown(error, host) });
  }

  async function openCellCache(): Promise<CellCache> {
    const { CellCache } = await import("./cache/cell-cache.ts");
    return (cellCache ??= new CellCache(loader, host.ownFiles ?? remoteFiles(engine), firstEnv));
  }

  function addTest(test: TestCase): void {
    if (!tests) throw new Error(`${test.kind}() only works in a cell that has the line %test`);
    tests.push(test);
  }

  const outbox = new Outbox({
    send: (output, origin) => engine.notify("output", { output, origin }),
    waitForRoom() {
      host.waitForRoom();
      guard.slowDown();
    },
    report,
  });
  const guard: Guard = new Guard({
    isStopRequested: host.isStopRequested,
    stopPollMs: host.stopPollMs,
    isCellRunning: () => runner.isBusy,
    onBusy: () => outbox.makeWay(),
    onStop(reason) {
      outbox.abandon();
      runner.abort(reason);
    },
  });
  const leftovers = new Leftovers();
  const widgets = new WidgetInputs(
    () => guard.run,
    (widget) => engine.notify("moved", widget),
  );
  const views = new HeldViews();
  const session = createKernelSession({ host, engine, guard, outbox, leftovers, widgets, views, report, addTest });
  const files = notingReads(remoteFiles(engine));
  const loader = new Loader({
    host,
    engine,
    files,
    guard,
    api: api satisfies Record<(typeof API_NAMES | typeof YIELDING_NAMES)[number], unknown>,
  });
  const runner: Runner = new Runner(guard, outbox, loader, leftovers, widgets);
  const write: Runtime["write"] = (name, text) => session.emit({ kind: "stream", name, text });
  const dialogs = createDialogs((question) => {
    if (!guard.run.isInteractive) throw new Error(NO_INPUT);
    outbox.makeWay();
    try {
      return host.askBlocking({ ...question, run: guard.run.id });
    } finally {
      guard.poll();
    }
  });

  Error.stackTraceLimit = 50;
  provideSession(() => session);
  Object.assign(console, createConsole(host, write));
  Object.assign(globalThis, dialogs, { fetch: fetchWithFiles(fetch, files, host, loader.packages) });
  for (const name of SCHEDULERS) bindCallbacksOf(globalThis, name, guard, report);
  return { receive: engine.receive, write, report };
}
