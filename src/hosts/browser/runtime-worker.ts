/** The entry point of the worker that runs user code. */
import { format, inspect } from "node-inspect-extracted";
import { randomId } from "../../common/id.ts";
import { completeLibrary } from "../../runtime/globals/complete-library.ts";
import { startRuntime } from "../../runtime/start-runtime.ts";
import { receiveByFlags } from "./flag-line.ts";
import { createFlag, isRaised, waitForFlag } from "./flags.ts";
import { isOpen, receiveByMailbox } from "./mailbox.ts";
import { supplyBuffer } from "./shims/buffer-global.ts";
import { loadShim } from "./shims/load-shim.ts";
import { createProcess } from "./shims/process.ts";
import type { FromRuntime, WorkerSettings, ToRuntime } from "./spawn-runtime-worker.ts";
import { createDatabaseStore } from "./database-store.ts";
import { isProxy, makeProxiesVisible } from "./visible-proxies.ts";

const NO_SERVICE_WORKER =
  "Code cannot pause on this page, since JupyterLite's service worker is not running. That needs HTTPS or localhost, and is off after a forced reload and in some private windows.";

// A port of its own leaves `postMessage` and `onmessage` to user code.
addEventListener("message", ({ data, ports: [port] }) => port && void ready.then(() => serve(port, data)), {
  once: true,
});
// If the polyfills cannot be fetched, all other code still runs.
const ready = completeLibrary().catch(reportFailure);

function reportFailure(error: unknown): void {
  console.error("tsnb could not complete the standard library", error);
}

function serve(port: MessagePort, { directory, scope, answers, page }: WorkerSettings): void {
  const send: (message: FromRuntime) => void = port.postMessage.bind(port);
  const process = createProcess(directory);
  let stopFlag = "";
  let roomFlag: string | undefined;
  Object.assign(globalThis, { process, close });

  const runtime = startRuntime({
    ...process,
    send,
    page,
    workerFolder: location.href.slice(0, location.href.lastIndexOf("/") + 1),
    format,
    inspect,
    values: createDatabaseStore(scope),
    pageAddress: { channel: `tsnb-${randomId()}` },
    isStopRequested: () => isRaised(stopFlag) ?? false,
    // Each look is a request of some 4 ms, which at Node's pace would slow all busy code by a twelfth.
    stopPollMs: 125,
    // Waits for the batch before this one, so that the engine is never idle meanwhile.
    waitForRoom() {
      if (roomFlag) waitForFlag(roomFlag);
      send({ kind: "room", flag: (roomFlag = createFlag()) });
    },
    askBlocking(question) {
      const id = randomId();
      // A question with `waits` is the debugger's, which has tested the service worker in `obstacleToPausing`.
      const hasMailbox = answers !== undefined && ("waits" in question || isOpen(answers));
      send({ kind: "ask", id, question });
      const answer = hasMailbox
        ? receiveByMailbox(answers, id)
        : receiveByFlags((round) => send({ kind: "round", round }));
      if (answer === undefined) throw new Error("The question got no answer");
      return answer;
    },
    obstacleToPausing: () => (isOpen(answers) ? undefined : NO_SERVICE_WORKER),
    isProxy,
    import: async (id, files) => ({ exports: await loadShim(id, files), isCommonJs: true }),
    supplyGlobals: supplyBuffer,
    createRequire: () => (specifier) => {
      throw new Error(`Cannot require '${specifier}': a browser has no require(). Use import`);
    },
  });

  makeProxiesVisible();
  port.onmessage = ({ data }: MessageEvent<ToRuntime>) =>
    data.kind === "stop-flag" ? (stopFlag = data.flag) : runtime.receive(data);
  addEventListener("error", (event) => {
    event.preventDefault();
    runtime.report(event.error ?? event.message);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    runtime.report(event.reason);
  });
}

function close(): never {
  throw new Error("close() was called. The kernel goes on; restart it to start afresh");
}
