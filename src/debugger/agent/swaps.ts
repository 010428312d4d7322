import type { AgentHost } from "./agent-host.ts";
import { CLASSES } from "./looking.ts";

type Code = (new (...args: unknown[]) => object) & { prototype: object };

const { construct, defineProperty, getOwnPropertyDescriptor, getPrototypeOf, ownKeys, setPrototypeOf } = Reflect;
const BUILT_IN = new Set<PropertyKey>(["length", "name", "prototype", "constructor"]);

/** Puts copies with hooks in the place of functions and methods that were made without, and takes them out again. */
export class Swaps {
  readonly #host: AgentHost;
  readonly #undo: (() => void)[] = [];
  readonly #proxies = new WeakMap<object, Code>();

  constructor(host: AgentHost) {
    this.#host = host;
  }

  /** With `patchesOnly`, a class gets its methods, but stays the value that it is. */
  swap(name: string, copy: unknown, patchesOnly: boolean): boolean {
    const original: unknown = Reflect.get(this.#host.notebook(), name);
    if (typeof original !== "function" || typeof copy !== "function") return false;
    if (getOwnPropertyDescriptor(copy, "prototype")?.writable === false) {
      return this.#swapClass(name, original as Code, copy as Code, patchesOnly);
    }
    if (!isSameCode(original, copy) || !this.#replace(name, original, copy)) return false;
    copyProperties(original, copy);
    if ("prototype" in original) Reflect.set(copy, "prototype", original.prototype);
    this.#undo.push(() => copyProperties(copy, original));
    return true;
  }

  undo(): void {
    for (const step of this.#undo.splice(0).reverse()) step();
  }

  /** Instances that exist keep their prototype, so the methods go there. Only a proxy can change the constructor. */
  #swapClass(name: string, original: Code, copy: Code, patchesOnly: boolean): boolean {
    // For `super`.
    setPrototypeOf(copy.prototype, getPrototypeOf(original.prototype));
    const parent = getPrototypeOf(original) as Code;
    setPrototypeOf(copy, this.#proxies.get(parent) ?? parent);
    defineProperty(copy, "name", { value: name });
    this.#patch(original.prototype, copy.prototype);
    this.#patch(original, copy);
    if (patchesOnly) return true;
    const proxy: Code = new Proxy(original, {
      construct: (_, args, target) => construct(copy, args, target === proxy ? original : target),
    });
    CLASSES.set(proxy, original);
    this.#proxies.set(original, proxy);
    this.#redefine(original.prototype, "constructor", { value: proxy });
    return this.#replace(name, original, proxy);
  }

  #patch(target: object, source: object): void {
    for (const key of ownKeys(source).filter((each) => !BUILT_IN.has(each))) {
      const [old = {}, fresh = {}] = [target, source].map((owner) => getOwnPropertyDescriptor(owner, key));
      const isSame = (["value", "get", "set"] as const).every((part) => isSameCode(old[part], fresh[part]));
      if (isSame) this.#redefine(target, key, fresh);
    }
  }

  #redefine(target: object, key: PropertyKey, descriptor: PropertyDescriptor): void {
    const old = getOwnPropertyDescriptor(target, key);
    if (old && defineProperty(target, key, descriptor)) this.#undo.push(() => defineProperty(target, key, old));
  }

  #replace(name: string, original: unknown, copy: unknown): boolean {
    // A cell may have declared the name again by then.
    this.#undo.push(() => Reflect.get(this.#host.notebook(), name) === copy && this.#host.replace(name, original));
    return this.#host.replace(name, copy);
  }
}

/** Their texts may differ, as when the cell went through TypeScript's emitter and the copy did not. */
function isSameCode(a: unknown, b: unknown): boolean {
  return typeof a === "function" && typeof b === "function" ? a.name === b.name && a.length === b.length : a === b;
}

function copyProperties(from: object, to: object): void {
  for (const key of ownKeys(from).filter((each) => !BUILT_IN.has(each))) {
    defineProperty(to, key, getOwnPropertyDescriptor(from, key) ?? {});
  }
}
