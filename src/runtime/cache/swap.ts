/** For stores that cannot take some part of a value as it is, and keep a stand-in for it. */

/** Copies the containers in `root`, with the stand-in for each object that has one. */
export function copyWith<T extends object>(root: T, standIn: (value: object) => object | undefined): T {
  const copies = new Map<unknown, object>();
  const pending: object[] = [];
  const copy = (value: unknown): unknown => {
    if (typeof value === "object" && value !== null && !copies.has(value)) {
      const empty = emptyLike(value);
      copies.set(value, empty ?? standIn(value) ?? value);
      if (empty) pending.push(value);
    }
    return copies.get(value) ?? value;
  };
  const result = copy(root) as T;
  for (const source of pending) fill(copies.get(source) as object, source, copy);
  return result;
}

/** Puts the originals back in place of their stand-ins. */
export function replaceAll(root: object, replacements: Map<unknown, unknown>): void {
  const containers = new Set([root]);
  for (const container of containers) {
    fill(container, container, (value) => {
      if (typeof value === "object" && value && emptyLike(value)) containers.add(value);
      return replacements.get(value) ?? value;
    });
  }
}

function emptyLike(value: object): object | undefined {
  if (value instanceof Map || value instanceof Set) return value instanceof Map ? new Map() : new Set();
  if (Array.isArray(value)) return new Array(value.length);
  return [Object.prototype, null].includes(Object.getPrototypeOf(value)) ? {} : undefined;
}

/** Makes `target`, which may be `source` itself, hold the mapped members of `source`. */
function fill(target: object, source: object, map: (value: unknown) => unknown): void {
  if (target instanceof Map || target instanceof Set) {
    const members = [...(source as Map<unknown, unknown>).entries()];
    target.clear();
    for (const [key, value] of members) {
      void (target instanceof Map ? target.set(map(key), map(value)) : target.add(map(value)));
    }
  } else {
    for (const [key, value] of Object.entries(source)) {
      Object.defineProperty(target, key, { value: map(value), enumerable: true, writable: true, configurable: true });
    }
  }
}
