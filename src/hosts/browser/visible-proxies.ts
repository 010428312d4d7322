import * as extracted from "node-inspect-extracted";

/** A `Proxy` that tells `inspect` each proxy's target. The package's types leave it out. */
const { Proxy: Recorded } = extracted as unknown as { Proxy: ProxyConstructor };

/** Lets `inspect` print a proxy by its target, with none of its traps run. */
export function makeProxiesVisible(): void {
  Proxy.revocable = Recorded.revocable;
  globalThis.Proxy = new Proxy(Proxy, { construct: (_, [target, handler]) => new Recorded(target, handler) });
}
