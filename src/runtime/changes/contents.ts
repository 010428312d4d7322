// Taken now, because user code may replace them.
const { ownKeys, getOwnPropertyDescriptor, getPrototypeOf, apply, isExtensible } = Reflect;
const { isSealed, isFrozen } = Object;
const { isArray } = Array;
const { isView } = ArrayBuffer;
const { getTime } = Date.prototype;
const { toString: sourceOf } = Function.prototype;
const ENTRIES = new Map<unknown, () => Iterable<unknown[]>>([
  [Map.prototype, Map.prototype.entries],
  [Set.prototype, Set.prototype.entries],
]);
const PLAIN = new Set<unknown>([null, Object.prototype, Array.prototype, RegExp.prototype, Error.prototype]);
const ITERATORS = [[].values(), getPrototypeOf((async function* () {})()) as object].map((iterator) =>
  getPrototypeOf(getPrototypeOf(iterator) as object),
);
/** By these, a package's object shows that it changes by itself, as a connection, a widget or a promise does. */
const SIGNS_OF_LIFE = ["on", "addEventListener", "then", "close", "onChange"];

/** Of a longer collection, only a sample is looked at. */
const MAX_MEMBERS = 4096;
const SAMPLE = 256;
const MAX_BYTES = 1 << 18;

/** Objects with so many keys that listing them again would take too long. */
const huge = new WeakSet<object>();
const getters = new WeakSet<object>();
const lineages = new WeakMap<object, Lineage>();

/** What an object has in it just now. */
export interface Contents {
  /** Keys and values. While these stay the same, it has not changed, unless it `isHidden`. */
  parts: unknown[];
  isHidden: boolean;
}

/** What a prototype says of its instances. */
interface Lineage {
  /** The first prototype up the chain that is one of the language's. */
  base: unknown;
  isHidden: boolean;
  isPackaged: boolean;
  isAlive: boolean;
  isIterator: boolean;
}

export interface Inspection {
  isProxy(value: unknown): boolean;
  /** Whether a prototype is that of one of the notebook's classes. */
  isOwn(prototype: object): boolean;
}

/** Looks into an object, and runs none of its getters or traps. */
export function contentsOf(object: object, inspection: Inspection): Contents {
  if (inspection.isProxy(object) || huge.has(object)) return { parts: [], isHidden: true };
  if (typeof object === "function") return { parts: membersOf(object), isHidden: false };
  if (isView(object)) return bytesOf(object.buffer, object.byteOffset, object.byteLength);
  const prototype = getPrototypeOf(object);
  if (prototype === Object.prototype && object !== globalThis) return withMembers(object, [], false);
  if (isArray(object)) return elementsOf(object);
  if (prototype === ArrayBuffer.prototype) return bytesOf(object as ArrayBuffer, 0, (object as ArrayBuffer).byteLength);

  const { base, isHidden, isAlive } = lineageOf(prototype, inspection);
  if (isAlive || object === globalThis) return { parts: [], isHidden: true };
  const parts: unknown[] = prototype && inspection.isOwn(prototype) ? [prototype] : [];
  // An object may inherit from these and be none, as the prototype of `class Bag extends Map` does.
  try {
    if (base === Date.prototype) parts.push(apply(getTime, object, []));
    for (const entry of ENTRIES.has(base) ? apply(ENTRIES.get(base) as () => Iterable<unknown[]>, object, []) : []) {
      if (parts.push(entry[0], entry[1]) > 2 * MAX_MEMBERS) {
        const size = Reflect.get(base as object, "size", object);
        return { parts: [size, ...parts.slice(0, 2 * SAMPLE)], isHidden: true };
      }
    }
  } catch {
    // It is no real `Date`, `Map` or `Set`, so only its properties count.
  }
  return withMembers(object, parts, isHidden);
}

/** What `Object.setPrototypeOf` and `Object.freeze` change, which leave its members as they are. */
export function formOf(object: object, inspection: Inspection): unknown[] {
  if (inspection.isProxy(object)) return [];
  return [getPrototypeOf(object), isExtensible(object) || Number(isSealed(object)) + Number(isFrozen(object))];
}

/**
 * Whether an object differs from its earlier `parts` only by what it has worked out on first use, as a schema does when
 * it first parses: a getter has given way to its value, a method to a compiled one, or a member such as `_cache` has got one.
 */
export function hasOnlyFilledIn(object: object, parts: unknown[], inspection: Inspection): boolean {
  const [before, after] = [parts, contentsOf(object, inspection).parts].map(
    (pairs) => new Map(pairs.flatMap((key, at) => (at % 2 ? [] : [[key, pairs[at + 1]]]))),
  ) as [Map<unknown, unknown>, Map<unknown, unknown>];
  const wasLazy = (key: string): boolean => {
    if (before.has(key)) {
      return getters.has(before.get(key) as object) || (key.startsWith("_") && before.get(key) == null);
    }
    for (let link = getPrototypeOf(object); link && !inspection.isProxy(link); link = getPrototypeOf(link)) {
      if (getOwnPropertyDescriptor(link, key)?.get) return true;
    }
    return key.startsWith("_");
  };
  const isFilledIn = ([key, value]: [unknown, unknown]): boolean => {
    const old = before.get(key);
    if (before.has(key) && (Object.is(old, value) || (typeof old === "function" && typeof value === "function"))) {
      return true;
    }
    return typeof key === "string" && wasLazy(key);
  };
  return !isArray(object) && [...before.keys()].every((key) => after.has(key)) && [...after].every(isFilledIn);
}

/** Whether it is an instance of a class that is neither the language's nor the notebook's. */
export function isPackaged(object: object, inspection: Inspection): boolean {
  return (
    typeof object === "object" &&
    !inspection.isProxy(object) &&
    lineageOf(getPrototypeOf(object), inspection).isPackaged
  );
}

/** Reading an iterator uses it up. */
export function isIterator(object: object, inspection: Inspection): boolean {
  return !inspection.isProxy(object) && lineageOf(getPrototypeOf(object), inspection).isIterator;
}

/** Views of one buffer count as one object. Node cuts unrelated `Buffer`s from one, so those do not. */
export function identityOf(object: object): object {
  return isView(object) && !("readUInt8" in object) ? object.buffer : object;
}

export function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

export function isSameParts(a: unknown[], b: unknown[]): boolean {
  return a.length === b.length && a.every((part, index) => Object.is(part, b[index]));
}

/** Folds a primitive into a hash. */
export function mix(hash: number, value: unknown): number {
  const text = isObject(value) || typeof value === "symbol" ? "" : String(value);
  const step = 1 + (text.length >> 10);
  let mixed = Math.imul(hash ^ text.length, 0x01000193);
  for (let at = 0; at < text.length; at += step) mixed = Math.imul(mixed ^ text.charCodeAt(at), 0x01000193);
  return mixed;
}

function withMembers(object: object, parts: unknown[], isHidden: boolean): Contents {
  const members = membersOf(object);
  return { parts: parts.length > 0 ? parts.concat(members) : members, isHidden: isHidden || huge.has(object) };
}

export function membersOf(object: object): unknown[] {
  const keys = ownKeys(object);
  const parts: unknown[] = [];
  if (keys.length > MAX_MEMBERS) huge.add(object);
  else {
    for (const key of keys) {
      // An error's stack is written out when it is first read, by code that the user can replace.
      if (key === "stack" && object instanceof Error) continue;
      const descriptor = getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      if (descriptor.get) getters.add(descriptor.get);
      parts.push(key, "value" in descriptor ? descriptor.value : descriptor.get);
    }
  }
  return parts;
}

function elementsOf(array: unknown[]): Contents {
  const { length } = array;
  const count = length > MAX_MEMBERS ? SAMPLE : length;
  const parts: unknown[] = [length];
  for (let at = 0; at < count; at++) {
    parts.push(
      getOwnPropertyDescriptor(array, count < length ? Math.round((at * (length - 1)) / (count - 1)) : at)?.value,
    );
  }
  return { parts, isHidden: count < length };
}

function bytesOf(buffer: ArrayBufferLike, offset: number, length: number): Contents {
  if (length === 0) return { parts: [], isHidden: false };
  const bytes = new Uint8Array(buffer, offset, length);
  // An odd step, so that it does not fall on the same byte of each number.
  const step = length > MAX_BYTES ? Math.floor(length / MAX_MEMBERS) | 1 : 1;
  let hash = 0;
  for (let at = 0; at < length; at += step) hash = Math.imul(hash ^ (bytes[at] as number), 0x01000193) + 1;
  return { parts: [length, hash], isHidden: step > 1 };
}

function lineageOf(start: object | null, inspection: Inspection): Lineage {
  const known = start && lineages.get(start);
  if (known) return known;
  const lineage: Lineage = { base: null, isHidden: false, isPackaged: false, isAlive: false, isIterator: false };
  let prototype = start;
  for (; !PLAIN.has(prototype) && !ENTRIES.has(prototype) && prototype !== Date.prototype;) {
    const link = prototype as object;
    if (inspection.isProxy(link)) return { ...lineage, isHidden: true };
    const member = (key: string | symbol): unknown => getOwnPropertyDescriptor(link, key)?.value;
    const made = member("constructor");
    if (inspection.isOwn(link)) {
      lineage.isHidden ||= typeof made === "function" && /#\p{ID_Start}/u.test(apply(sourceOf, made, []));
    } else {
      lineage.isPackaged = true;
      // Temporal's objects never change: their `add` gives a new date.
      lineage.isHidden ||= !String(member(Symbol.toStringTag)).startsWith("Temporal.");
      lineage.isAlive ||= SIGNS_OF_LIFE.some((key) => typeof member(key) === "function");
      lineage.isIterator ||= ITERATORS.includes(link);
    }
    prototype = getPrototypeOf(link);
  }
  lineage.base = prototype;
  if (start) lineages.set(start, lineage);
  return lineage;
}
