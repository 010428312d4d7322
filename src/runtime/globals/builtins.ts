/**
 * The runtime, and Node beneath it, share their built-ins with user code. A replacement that still does the job, as
 * a polyfill or a spy does, is left alone. One that does not is undone, since nothing could be shown or run after it.
 */
import type { Formatter } from "../host.ts";

const { apply, defineProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;
const [NativeMap, NativeSet, NativePromise] = [Map, Set, Promise];

/** A method or class that the runtime cannot work without. */
interface BuiltIn {
  owner: Record<PropertyKey, unknown>;
  key: PropertyKey;
  label: string;
  descriptor: PropertyDescriptor;
  /** What is there now, and was found to work. */
  accepted: unknown;
  /** A receiver and arguments to try it on. */
  sample(): [receiver: unknown, args: unknown[]];
}

const identity = (value: unknown): unknown => value;

const OWNERS: [label: string, owner: object, sample: BuiltIn["sample"]][] = [
  ["Array.prototype", Array.prototype, () => [[2, 1], [identity]]],
  ["String.prototype", String.prototype, () => ["a,b", [",", "-"]]],
  ["RegExp.prototype", RegExp.prototype, () => [/a/, ["a", "b"]]],
  ["Map.prototype", Map.prototype, () => [new NativeMap([[1, 2]]), [1, 3]]],
  ["Set.prototype", Set.prototype, () => [new NativeSet([1]), [1]]],
  ["Promise.prototype", Promise.prototype, () => [new NativePromise(() => {}), [identity]]],
  ["Function.prototype", Function.prototype, () => [identity, [0, [1]]]],
  ["Object", Object, () => [undefined, [{ a: 1 }, {}, {}]]],
  ["Array", Array, () => [undefined, [[1]]]],
  ["Promise", Promise, () => [NativePromise, [[]]]],
];
const CLASSES = ["Array", "Error", "Map", "Object", "Promise", "Set", "String"];

/** Returns a function that undoes broken replacements, with a warning. */
export function watchBuiltins({ inspect }: Formatter, warn: (text: string) => void): () => void {
  const watched: BuiltIn[] = [];
  const add = (owner: object, key: PropertyKey, label: string, sample: BuiltIn["sample"]): void => {
    const descriptor = getOwnPropertyDescriptor(owner, key);
    if (typeof descriptor?.value !== "function" || !descriptor.configurable || key === "constructor") return;
    watched.push({ owner: owner as BuiltIn["owner"], key, label, descriptor, accepted: descriptor.value, sample });
  };
  for (const [label, owner, sample] of OWNERS) {
    for (const key of ownKeys(owner)) add(owner, key, `${label}.${String(key)}`, sample);
  }
  for (const name of CLASSES) add(globalThis, name, name, () => [undefined, []]);

  function tryOut(method: unknown, { sample }: BuiltIn): string {
    const made = sample();
    try {
      const result: unknown = apply(method as () => unknown, made[0], made[1]);
      return result instanceof NativePromise ? "a promise" : inspect([result, made[0]]);
    } catch (error) {
      return `throws ${(error as Error | undefined)?.name}`;
    }
  }

  return () => {
    const changed: { builtIn: BuiltIn; replacement: unknown }[] = [];
    for (let index = 0; index < watched.length; index++) {
      const builtIn = watched[index] as BuiltIn;
      if (builtIn.owner[builtIn.key] === builtIn.accepted) continue;
      changed[changed.length] = { builtIn, replacement: builtIn.owner[builtIn.key] };
      defineProperty(builtIn.owner, builtIn.key, builtIn.descriptor);
    }
    if (changed.length === 0) return;
    // With all the originals back, each replacement can be tried by itself.
    const broken = changed.filter(
      ({ builtIn, replacement }) => tryOut(replacement, builtIn) !== tryOut(builtIn.descriptor.value, builtIn),
    );
    for (const change of changed) {
      const { builtIn, replacement } = change;
      builtIn.accepted = builtIn.owner[builtIn.key] = broken.includes(change) ? builtIn.descriptor.value : replacement;
    }
    const labels = broken.map(({ builtIn }) => builtIn.label).join(", ");
    if (labels) warn(`Put back, because the kernel cannot work with what replaced it: ${labels}`);
  };
}
