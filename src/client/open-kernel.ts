import { Connection, type StartBackend } from "./connection.ts";
import { OutputList } from "./output-list.ts";
import type { Kernel, KernelOptions, OutputEvent, RunResult } from "./types.ts";
import { typeOfValue } from "./value-type.ts";

/** What `createKernel` gives, in any host. `cleanUp` runs when it is disposed of. */
export async function openKernel(
  start: StartBackend,
  { input }: KernelOptions,
  cleanUp?: () => Promise<void>,
): Promise<Kernel> {
  let connection = new Connection(start);
  let isDisposed = false;
  const started = (): Promise<void> => connection.use(async () => {});
  await started();

  return {
    async run(code, onOutput) {
      if (typeof code !== "string") throw new TypeError(`run() needs a string of code, not ${typeof code}`);
      let list: OutputList | undefined = new OutputList();
      const listen = (event: OutputEvent): void => {
        list?.add(event);
        // A caller's fault must not unwind the kernel, which on Node is further up this stack.
        if (onOutput) queueMicrotask(() => onOutput(event));
      };
      const status = (await connection.execute(code, { onOutput: listen, input })) as RunResult["status"];
      const { outputs } = list;
      list = undefined;
      return { status, outputs };
    },
    complete: (text, cursor = text.length) => connection.use((services) => services.complete(text, cursor)),
    inspect: (text, cursor = text.length) => connection.use((services) => services.inspect(text, cursor)),
    isComplete: (text) => connection.use((services) => services.isComplete(text)),
    set: (name, value, type) => connection.use((services) => services.set(name, value, type ?? typeOfValue(value))),
    get: (name) => connection.use((services) => services.get(name)),
    interrupt: async () => connection.send({ type: "interrupt_request", content: {} }, "control"),
    async restart() {
      if (isDisposed) throw new Error("The kernel was disposed of");
      const old = connection;
      connection = new Connection(start);
      await old.close();
      await started();
    },
    async dispose() {
      isDisposed = true;
      await connection.close();
      await cleanUp?.();
    },
  };
}
