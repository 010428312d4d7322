import { MARK } from "../../common/marks.ts";
import { surveyValue, Unstorable } from "../cache/survey.ts";

// Taken now, because user code may replace them.
const { defineProperty, getOwnPropertyDescriptor, deleteProperty } = Reflect;
const homes = globalThis as unknown as Record<string, unknown>;

function setHome(name: string, descriptor: PropertyDescriptor | undefined): void {
  if (descriptor) defineProperty(homes, name + MARK, { __proto__: null, ...descriptor, configurable: true } as object);
  else deleteProperty(homes, name + MARK);
}

/** Lets code that used a name before any cell declared it find the variable. */
function exposeAsGlobal(name: string): void {
  if (name in homes) return;
  const set = (value: unknown): void => void (homes[name + MARK] = value);
  defineProperty(homes, name, { get: () => homes[name + MARK], set, configurable: true });
}

export function valueOf(name: string): unknown {
  return homes[name + MARK];
}

/** The source of an object that holds these variables' values. Throws, naming it, for one that has no source. */
export async function valuesAsSource(names: string[]): Promise<string> {
  const { uneval, DevalueError } = await import("devalue");
  const values = Object.fromEntries(names.map((name) => [name, valueOf(name)]));
  try {
    surveyValue(values, "");
    return uneval(values);
  } catch (error) {
    throw error instanceof DevalueError ? new Unstorable(`${error.path.slice(1)} has no form as source`) : error;
  }
}

export function forget(names: string[]): void {
  for (const name of names) setHome(name, undefined);
}

/** The variables that one script declares. */
export class ScriptVariables {
  readonly #defined: Record<string, true> = Object.create(null);
  readonly #displaced: Record<string, PropertyDescriptor | undefined> = Object.create(null);

  define(name: string, value: unknown, writable: boolean): void {
    // A `var` in a loop comes by again and again.
    if (this.#defined[name] && writable) homes[name + MARK] = value;
    else setHome(name, { value, writable });
    this.#defined[name] = true;
  }

  /** An import follows the export that it names. */
  defineLive(name: string, get: () => unknown): void {
    const set = (): never => {
      throw new TypeError(`Cannot assign to '${name}', which is an import`);
    };
    setHome(name, { get, set });
    this.#defined[name] = true;
  }

  expose(name: string): void {
    exposeAsGlobal(name);
  }

  /** A `var` can be read and assigned before its declaration is reached. */
  hoist(name: string): void {
    if (name in this.#displaced || this.#defined[name]) return;
    this.#displaced[name] = getOwnPropertyDescriptor(homes, name + MARK);
    setHome(name, { value: undefined, writable: true });
  }

  /** Lists what was defined. After a failure, a `var` that never got a value gives its name back. */
  finish(failed: boolean): string[] {
    for (const name in this.#displaced) {
      if (!failed || homes[name + MARK] !== undefined) this.#defined[name] = true;
      else if (!this.#defined[name]) setHome(name, this.#displaced[name]);
    }
    const names: string[] = [];
    for (const name in this.#defined) names[names.length] = name;
    return names;
  }
}
