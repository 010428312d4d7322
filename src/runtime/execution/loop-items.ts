// Taken now, because user code may replace them.
const { apply, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
const { isView } = ArrayBuffer;
const ITERATOR: typeof Symbol.iterator = Symbol.iterator;
const arrayValues = Array.prototype.values;
const typedValues = Uint8Array.prototype.values;
const typedLength = getOwnPropertyDescriptor(getPrototypeOf(Uint8Array.prototype) as object, "length")
  ?.get as () => number;
const arrayIterator = getPrototypeOf([].values()) as Iterator<unknown>;
const { next: arrayNext } = arrayIterator;
const [setValues, mapEntries] = [Set.prototype.values, Map.prototype.entries];

/** What a `for…of` needs once `emit/tight-loops.ts` has made two loops of it. */
export const loopItems = {
  /** What to go through, unless reading by index comes to the same. Nothing if the value is not iterable. */
  of(value: unknown): object | "by index" | undefined {
    const method = (value as Iterable<unknown> | undefined)?.[ITERATOR];
    const isIndexed = method === arrayValues || (method === typedValues && hasTrueLength(value));
    if (isIndexed && arrayIterator.next === arrayNext && arrayIterator.return === undefined) return "by index";
    if (method === setValues || method === mapEntries) return value as object;
    // Not the value itself, where a proxy would be asked for its iterator a second time.
    return typeof method === "function" ? { [ITERATOR]: () => apply(method, value, []) } : undefined;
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
