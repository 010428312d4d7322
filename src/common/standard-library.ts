/** The parts of the language past ES2023, by TypeScript's name for each, with a member that shows if an engine has it. */

/** Every host has these, by a polyfill where need be. */
export const SUPPLIED = {
  "es2024.arraybuffer": "ArrayBuffer.prototype.transfer",
  "es2024.collection": "Map.groupBy",
  "es2024.object": "Object.groupBy",
  "es2024.promise": "Promise.withResolvers",
  "es2024.string": "String.prototype.isWellFormed",
  "es2025.collection": "Set.prototype.union",
  "es2025.iterator": "Iterator.from",
  "es2025.promise": "Promise.try",
  "es2025.regexp": "RegExp.escape",
  "esnext.array": "Array.fromAsync",
  "esnext.collection": "Map.prototype.getOrInsert",
  "esnext.disposable": "DisposableStack",
  "esnext.error": "Error.isError",
  "esnext.typedarrays": "Uint8Array.fromBase64",
} as const;

/** No polyfill does these justice, so they have types only where the engine has them. */
export const NATIVE_ONLY = {
  "es2024.regexp": "RegExp.prototype.unicodeSets",
  "es2024.sharedmemory": "Atomics.waitAsync",
  "es2025.float16": "Float16Array",
  "es2025.intl": "Intl.DurationFormat",
} as const;

/** Globals that cells have in every host, though the thread of the compiler may not. */
export const ADDED_GLOBALS = [
  "Temporal",
  "Iterator",
  "DisposableStack",
  "AsyncDisposableStack",
  "SuppressedError",
  "Buffer",
  "process",
  "prompt",
  "confirm",
];

export function engineHas(member: string): boolean {
  const path = member.split(".");
  const last = path.pop() ?? "";
  const owner = path.reduce<object | undefined>((object, key) => object && Reflect.get(object, key), globalThis);
  return owner !== undefined && last in owner;
}
