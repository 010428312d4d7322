import * as extracted from "node-inspect-extracted";

/** A `Proxy` that tells `inspect` each proxy's target. The package's types leave it out. */
const { Proxy: Recorded } = extracted as unknown as { Proxy: ProxyConstructor };

const made = new WeakSet<object>();

/** Lets `inspect` print a proxy by its target, with none of its traps run. */
export function makeProxiesVisible(): void {
  Proxy.revocable = (target, handler) => {
    const revocable = Recorded.revocable(target, handler);
    made.add(revocable.proxy);
    return revocable;
  };
  globalThis.Proxy = new Proxy(Proxy, {
    construct(_, [target, handler]) {
      const proxy: object = new Recorded(target, handler);
      made.add(proxy);
      return proxy;
    },
  });
}

export function isProxy(value: unknown): boolean {
  return made.has(value as object);
}
