/** Reads values with none of the user's code run: no getter, no proxy's trap, no `toString`. */

// Taken now, because user code may replace them.
const { apply, getOwnPropertyDescriptor, getPrototypeOf, ownKeys } = Reflect;

function getterOf(prototype: object, key: PropertyKey): () => unknown {
  const descriptor = getOwnPropertyDescriptor(prototype, key);
  return descriptor?.get ?? descriptor?.value;
}

const TYPED_ARRAY = getPrototypeOf(Uint8Array.prototype) as object;

/** Each throws for an object of another kind. */
const BUILT_IN_READERS = {
  mapSize: getterOf(Map.prototype, "size"),
  setSize: getterOf(Set.prototype, "size"),
  mapEntries: getterOf(Map.prototype, "entries"),
  setValues: getterOf(Set.prototype, "values"),
  typedLength: getterOf(TYPED_ARRAY, "length"),
  byteLength: getterOf(ArrayBuffer.prototype, "byteLength"),
  date: getterOf(Date.prototype, "toISOString"),
  pattern: getterOf(RegExp.prototype, "source"),
  exceptionName: getterOf(DOMException.prototype, "name"),
  exceptionMessage: getterOf(DOMException.prototype, "message"),
  address: getterOf(URL.prototype, "href"),
};

/**
 * Reads an internal value, such as a map's size, by the built-in's own getter. Nothing for an object of another kind.
 */
export function readBuiltIn(value: object, name: keyof typeof BUILT_IN_READERS): unknown {
  try {
    return apply(BUILT_IN_READERS[name], value, []);
  } catch {
    return undefined;
  }
}

export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

/** A property whose value is not to be had without running code. */
export const GETTER = Symbol("getter");

export function ownValue(owner: object, key: PropertyKey): unknown {
  const descriptor = getOwnPropertyDescriptor(owner, key);
  if (!descriptor || "value" in descriptor) return descriptor?.value;
  // The exports of a module are getters of our own.
  if (getPrototypeOf(owner) !== null || getOwnPropertyDescriptor(owner, Symbol.toStringTag)?.value !== "Module") {
    return GETTER;
  }
  try {
    return descriptor.get?.();
  } catch {
    return GETTER;
  }
}

/** The reads that go up the prototype chain or list keys, and so must be able to tell a proxy. */
export class SafeReader {
  readonly isProxy: (value: unknown) => boolean;

  constructor(isProxy: (value: unknown) => boolean) {
    this.isProxy = isProxy;
  }

  /** An object and its prototypes, up to any proxy. */
  chainOf(value: object): object[] {
    const chain = [];
    for (let link: object | null = value; link && !this.isProxy(link); link = getPrototypeOf(link)) chain.push(link);
    return chain;
  }

  inherited(value: object, key: PropertyKey): unknown {
    const owner = this.chainOf(value).find((link) => getOwnPropertyDescriptor(link, key));
    return owner && ownValue(owner, key);
  }

  classOf(value: object): string {
    const prototype = getPrototypeOf(value);
    const made = prototype && this.inherited(prototype, "constructor");
    const name = isObject(made) ? this.inherited(made, "name") : ownValue(value, Symbol.toStringTag);
    return typeof name === "string" && name ? name : "Object";
  }

  /** For an array or a typed one. */
  lengthOf(value: object): number | undefined {
    return (Array.isArray(value) ? ownValue(value, "length") : readBuiltIn(value, "typedLength")) as number | undefined;
  }

  /** A function's own `length`, `name` and `prototype` are left out. */
  keysOf(value: object): (string | symbol)[] {
    return ownKeys(value).filter(
      (key) =>
        getOwnPropertyDescriptor(value, key)?.enumerable ||
        (key !== "prototype" && typeof value !== "function" && typeof key === "string"),
    );
  }
}
