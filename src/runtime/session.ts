import type { Output } from "../common/outputs.ts";
import type { ValueStore } from "./cache/store.ts";
import type { Formatter } from "./host.ts";
import type { TestCase } from "./tests.ts";

/** What the `tsnb` API needs of the kernel, or of the plain program, that it runs in. */
export interface Session extends Formatter {
  emit(output: Output): void;
  values: ValueStore;
  addTest(test: TestCase): void;
}

/** On the global object, so that a package with its own copy of `tsnb` reaches the same kernel. */
const KEY = Symbol.for("tsnb.session");

export function provideSession(create: () => Session): void {
  if (!(KEY in globalThis)) Object.defineProperty(globalThis, KEY, { value: create() });
}

export function session(): Session {
  return Reflect.get(globalThis, KEY);
}
