import type { Namespace } from "../host.ts";

export function createNamespace(): Namespace {
  const namespace: Namespace = Object.setPrototypeOf({}, null);
  return Object.defineProperties(namespace, {
    [Symbol.toStringTag]: { value: "Module" },
    // Shows values, as a real namespace does, and not a list of getters.
    [Symbol.for("nodejs.util.inspect.custom")]: {
      value: () =>
        Object.defineProperty(Object.assign(Object.create(null), namespace), Symbol.toStringTag, { value: "Module" }),
    },
  });
}

export function addExport(namespace: Namespace, name: string, get: () => unknown): void {
  Object.defineProperty(namespace, name, { __proto__: null, get, enumerable: true, configurable: true } as object);
}

export function fromData(value: unknown): Namespace {
  const namespace = createNamespace();
  addExport(namespace, "default", () => value);
  return namespace;
}

/** What `import` sees of CommonJS exports. This follows TypeScript's types, which offer more names than Node does. */
export function fromCommonJs(exports: unknown): Namespace {
  const namespace = createNamespace();
  const source = Object(exports) as Namespace;
  const isPrimitive = source !== exports;
  for (const name of isPrimitive ? [] : Object.keys(source)) addExport(namespace, name, () => source[name]);
  if (!(source.__esModule && "default" in source)) addExport(namespace, "default", () => exports);
  return namespace;
}
