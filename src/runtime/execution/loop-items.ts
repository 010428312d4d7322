// Taken now, because user code may replace them.
const { apply, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
const { isView } = ArrayBuffer;
const NativeTypeError = TypeError;
const ITERATOR: typeof Symbol.iterator = Symbol.iterator;
const arrayValues = Array.prototype.values;
const typedValues = Uint8Array.prototype.values;
const typedLength = getOwnPropertyDescriptor(getPrototypeOf(Uint8Array.prototype) as object, "length")
  ?.get as () => number;
const arrayIterator = getPrototypeOf([].values()) as Iterator<unknown>;
const { next: arrayNext } = arrayIterator;
const [setValues, mapEntries] = [Set.prototype.values, Map.prototype.entries];

/** Stands in for an iterable, since a proxy or a getter must not be asked for its iterator a second time. */
class Found {
  readonly #value: unknown;
  readonly #method: () => unknown;

  constructor(value: unknown, method: () => unknown) {
    this.#value = value;
    this.#method = method;
  }

  [ITERATOR](): unknown {
    return apply(this.#method, this.#value, []);
  }
}

/** What a `for…of` needs once `emit/split-loop.ts` has made two loops of it. */
export const loopItems = {
  /** What to go through, unless reading by index comes to the same. `path` is how the code spells the value. */
  of(value: unknown, path: string): object | "by index" {
    const method = (value as Iterable<unknown> | undefined)?.[ITERATOR];
    const isIndexed = method === arrayValues || (method === typedValues && hasTrueLength(value));
    if (isIndexed && arrayIterator.next === arrayNext && arrayIterator.return === undefined) return "by index";
    if (method === setValues || method === mapEntries) return value as object;
    if (typeof method !== "function") throw new NativeTypeError(`${path} is not iterable`);
    return new Found(value, method);
  },

  /** Throws for a typed array whose buffer was transferred, as its iterator would. */
  end(array: unknown): void {
    if (isView(array) && apply(typedLength, array, []) === 0) apply(typedValues, array, []);
  },
};

/** A typed array's iterator takes no notice of a subclass's own `length`. */
function hasTrueLength(value: unknown): boolean {
  return isView(value) && (value as Uint8Array).length === apply(typedLength, value, []);
}
