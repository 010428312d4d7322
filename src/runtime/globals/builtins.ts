/**
 * The runtime, and Node beneath it, share their built-ins with user code. A replacement that still does the job, as
 * a polyfill or a spy does, is left alone. One that does not is undone, since nothing could be shown or run after it.
 */
import type { Formatter } from "../host.ts";

const { apply, defineProperty, getOwnPropertyDescriptor, ownKeys } = Reflect;
const [NativeMap, NativeSet, NativePromise] = [Map, Set, Promise];

interface Vital {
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

const OWNERS: [label: string, owner: object, sample: Vital["sample"]][] = [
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
  const vitals: Vital[] = [];
  const add = (owner: object, key: PropertyKey, label: string, sample: Vital["sample"]): void => {
    const descriptor = getOwnPropertyDescriptor(owner, key);
    if (typeof descriptor?.value !== "function" || !descriptor.configurable || key === "constructor") return;
    vitals.push({ owner: owner as Vital["owner"], key, label, descriptor, accepted: descriptor.value, sample });
  };
  for (const [label, owner, sample] of OWNERS) {
    for (const key of ownKeys(owner)) add(owner, key, `${label}.${String(key)}`, sample);
  }
  for (const name of CLASSES) add(globalThis, name, name, () => [undefined, []]);

  function tryOut(method: unknown, { sample }: Vital): string {
    const made = sample();
    try {
      const result: unknown = apply(method as () => unknown, made[0], made[1]);
      return result instanceof NativePromise ? "a promise" : inspect([result, made[0]]);
    } catch (error) {
      return `throws ${(error as Error | undefined)?.name}`;
    }
  }

  return () => {
    const changed: { vital: Vital; replacement: unknown }[] = [];
    for (let index = 0; index < vitals.length; index++) {
      const vital = vitals[index] as Vital;
      if (vital.owner[vital.key] === vital.accepted) continue;
      changed[changed.length] = { vital, replacement: vital.owner[vital.key] };
      defineProperty(vital.owner, vital.key, vital.descriptor);
    }
    if (changed.length === 0) return;
    // With all the originals back, each replacement can be tried by itself.
    const broken = changed.filter(
      ({ vital, replacement }) => tryOut(replacement, vital) !== tryOut(vital.descriptor.value, vital),
    );
    for (const change of changed) {
      const { vital, replacement } = change;
      vital.accepted = vital.owner[vital.key] = broken.includes(change) ? vital.descriptor.value : replacement;
    }
    const labels = broken.map(({ vital }) => vital.label).join(", ");
    if (labels) warn(`Put back, because the kernel cannot work with what replaced it: ${labels}`);
  };
}
