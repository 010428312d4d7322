/** The entry point of the worker that runs user code. */
import { format, inspect } from "node-inspect-extracted";
import { randomId } from "../../common/id.ts";
import { startRuntime } from "../../runtime/runtime.ts";
import { createFlag, isRaised } from "./flags.ts";
import { awaitAnswer } from "./mailbox.ts";
import { loadShim } from "./shims/index.ts";
import { createProcess } from "./shims/process.ts";
import type { FromRuntime, RuntimeSettings, ToRuntime } from "./spawn-runtime.ts";
import { createValueStore } from "./value-store.ts";

// A port of its own leaves `postMessage` and `onmessage` to user code.
addEventListener("message", ({ data, ports: [port] }) => port && serve(port, data), { once: true });

function serve(port: MessagePort, { directory, scope, answers }: RuntimeSettings): void {
  const send: (message: FromRuntime) => void = port.postMessage.bind(port);
  const process = createProcess(directory);
  let stopFlag = "";
  let roomFlag: string | undefined;
  Object.assign(globalThis, { process, close });

  const runtime = startRuntime({
    ...process,
    send,
    format,
    inspect,
    values: createValueStore(scope),
    pageAddress: { channel: `tsnb-${randomId()}` },
    isStopRequested: () => isRaised(stopFlag) ?? false,
    // Waits for the batch before this one, so that the engine is never idle meanwhile.
    waitForRoom() {
      while (roomFlag && isRaised(roomFlag) === false);
      send({ kind: "room", flag: (roomFlag = createFlag()) });
    },
    askBlocking(question) {
      const id = randomId();
      return awaitAnswer(answers, id, () => send({ kind: "ask", id, question }));
    },
    import: async (id, files) => ({ exports: await loadShim(id, files), isCommonJs: true }),
    createRequire: () => (specifier) => {
      throw new Error(`Cannot require '${specifier}': a browser has no require(). Use import`);
    },
  });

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
