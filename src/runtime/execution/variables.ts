import { SUFFIX } from "../../common/compiled-code.ts";

// Taken now, because user code may replace them.
const { defineProperty, getOwnPropertyDescriptor, deleteProperty, ownKeys } = Reflect;
const { is } = Object;
const store = globalThis as unknown as Record<string, unknown>;

function setVariable(name: string, descriptor: PropertyDescriptor | undefined): void {
  if (descriptor) {
    defineProperty(store, name + SUFFIX, { __proto__: null, ...descriptor, configurable: true } as object);
  } else deleteProperty(store, name + SUFFIX);
}

/** Lets code that used a name before any cell declared it find the variable. */
function exposeAsGlobal(name: string): void {
  if (name in store) return;
  const set = (value: unknown): void => void (store[name + SUFFIX] = value);
  defineProperty(store, name, { get: () => store[name + SUFFIX], set, configurable: true });
}

export function valueOf(name: string): unknown {
  return store[name + SUFFIX];
}

export function assign(name: string, value: unknown): void {
  store[name + SUFFIX] = value;
}

/** What cells find as `_`. */
export const lastResult: { value?: unknown } = {};

/** The values that mutable variables were last seen with. */
const seen: Record<string, unknown> = Object.create(null);

function storedValueOf(name: string): unknown {
  try {
    return store[name + SUFFIX];
  } catch {
    // An import has taken the name, from a module that has yet to give it a value.
    return undefined;
  }
}

export function watchAssignments(names: string[]): void {
  for (let index = 0; index < names.length; index++) {
    seen[names[index] as string] = storedValueOf(names[index] as string);
  }
}

/** Compares, where a hook at each assignment would slow hot code. So it also finds those of timers and listeners. */
export function takeAssigned(): string[] {
  const assigned: string[] = [];
  for (const name in seen) {
    const value = storedValueOf(name);
    if (!is(value, seen[name])) assigned[assigned.length] = name;
    seen[name] = value;
  }
  return assigned;
}

export function forget(names: string[]): void {
  for (const name of names) {
    setVariable(name, undefined);
    delete seen[name];
  }
}

/** The variables that one script declares. */
export class ScriptVariables {
  readonly #defined: Record<string, true> = Object.create(null);
  readonly #early: Record<string, true> = Object.create(null);
  readonly #displaced: Record<string, PropertyDescriptor | undefined> = Object.create(null);

  define(name: string, value: unknown, writable: boolean): void {
    if (this.#early[name]) return void delete this.#early[name];
    // A `var` in a loop's body is defined at each turn. After the first, that is a plain assignment.
    if (this.#defined[name] && writable) store[name + SUFFIX] = value;
    else setVariable(name, { value, writable });
    this.#defined[name] = true;
  }

  /** Defines a name in the middle of its pattern. The `define` at the pattern's end then leaves it as it is. */
  defineEarly(name: string, value: unknown, writable: boolean): void {
    if (!this.#early[name]) this.define(name, value, writable);
    this.#early[name] = true;
  }

  /** A name that follows something else, as an import does the export that it names. */
  defineLive(name: string, get: () => unknown, set?: (value: unknown) => void): void {
    const refuse = (): never => {
      throw new TypeError(`Cannot assign to '${name}', which is an import`);
    };
    setVariable(name, { get, set: set ?? refuse });
    this.#defined[name] = true;
  }

  /** The notebook's variables under their own names, as a scope for `eval`. */
  get variables(): object {
    const scope = Object.create(null);
    for (const key of ownKeys(store)) {
      if (typeof key !== "string" || !key.endsWith(SUFFIX)) continue;
      defineProperty(scope, key.slice(0, -SUFFIX.length), {
        get: () => store[key],
        set: (value) => void (store[key] = value),
      });
    }
    return scope;
  }

  expose(name: string): void {
    exposeAsGlobal(name);
  }

  /** A `var` can be read and assigned before its declaration is reached. */
  hoist(name: string): void {
    if (name in this.#displaced || this.#defined[name]) return;
    this.#displaced[name] = getOwnPropertyDescriptor(store, name + SUFFIX);
    setVariable(name, { value: undefined, writable: true });
  }

  /** Lists what was defined. After a failure, a `var` that never got a value gives its name back. */
  finish(failed: boolean): string[] {
    for (const name in this.#displaced) {
      if (!failed || store[name + SUFFIX] !== undefined) this.#defined[name] = true;
      else if (!this.#defined[name]) setVariable(name, this.#displaced[name]);
    }
    const names: string[] = [];
    for (const name in this.#defined) names[names.length] = name;
    return names;
  }
}
