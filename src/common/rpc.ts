/**
 * Calls between the engine and the runtime. Comlink would do, except that it leans on built-in methods, and the
 * runtime shares those with user code that may replace them. This uses syntax alone.
 */

const NativePromise = Promise;

type Methods<T> = { [K in keyof T]: (argument: never) => unknown };
type Argument<F> = F extends (argument: infer A) => unknown ? A : never;
type Answer<F> = F extends (argument: never) => infer R ? Awaited<R> : never;

interface SerializedError {
  name: string;
  message: string;
  code?: unknown;
}

export type Packet =
  | { kind: "call"; id: number | undefined; method: string; argument: unknown }
  | { kind: "return"; id: number; value: unknown }
  | { kind: "throw"; id: number; error: SerializedError };

export interface Peer<Remote extends Methods<Remote>> {
  call<K extends keyof Remote & string>(method: K, argument: Argument<Remote[K]>): Promise<Answer<Remote[K]>>;
  notify<K extends keyof Remote & string>(method: K, argument: Argument<Remote[K]>): void;
  receive(packet: Packet): void;
  /** Fails every open call. */
  abandon(reason: Error): void;
}

export function connect<Local extends Methods<Local>, Remote extends Methods<Remote>>(
  send: (packet: Packet) => void,
  local: Local,
): Peer<Remote> {
  const open: Record<number, { resolve(value: unknown): void; reject(error: Error): void }> = Object.create(null);
  let lastId = 0;

  async function answer(id: number, compute: () => unknown): Promise<void> {
    try {
      const value = compute();
      // No `await` for a plain value: the next packet may start an endless loop, and the answer would never leave.
      send({ kind: "return", id, value: value instanceof NativePromise ? await value : value });
    } catch (thrown) {
      const { name = "Error", message = String(thrown), code } = Object(thrown) as Partial<SerializedError>;
      send({ kind: "throw", id, error: { name, message, code } });
    }
  }

  return {
    call: (method, argument) =>
      new NativePromise((resolve, reject) => {
        const id = ++lastId;
        send({ kind: "call", id, method, argument });
        open[id] = { resolve, reject };
      }),
    notify: (method, argument) => send({ kind: "call", id: undefined, method, argument }),
    receive(packet) {
      if (packet.kind === "call") {
        const compute = (): unknown => local[packet.method as keyof Local](packet.argument as never);
        if (packet.id === undefined) compute();
        else void answer(packet.id, compute);
        return;
      }
      const caller = open[packet.id];
      delete open[packet.id];
      if (packet.kind === "return") caller?.resolve(packet.value);
      else caller?.reject(toError(packet.error));
    },
    abandon(reason) {
      for (const id in open) {
        open[id]?.reject(reason);
        delete open[id];
      }
    },
  };
}

function toError({ name, message, code }: SerializedError): Error {
  const error = new Error(message);
  Object.defineProperty(error, "name", { value: name, configurable: true, writable: true });
  return code === undefined ? error : Object.assign(error, { code });
}
