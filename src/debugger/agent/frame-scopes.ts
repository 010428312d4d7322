import type { Accessor, FrameVariable } from "../debug-map.ts";
import type { AgentHost } from "./agent-host.ts";
import type { Frame } from "./call-stack.ts";
import type { Named } from "./variable-tree.ts";

/** A scope is an object whose accessors lead to its variables, so that `with` can take it. */
export type Scopes = [title: string, variables: object][];

/** Innermost first. `assign` is absent for frames whose variables cannot be changed. */
export function scopesOf(
  host: AgentHost,
  frames: Frame[],
  frame: Frame | undefined,
  assign?: (index: number) => void,
): Scopes {
  const globals = host.notebook();
  const stored = (each: Frame, scope: FrameVariable["scope"]): PropertyDescriptorMap =>
    accessorsFor(each, scope, each === frame ? assign : undefined);
  // While a loop works on its own copy of a variable, the notebook's is out of date.
  const copies = Object.assign({}, ...frames.map((each) => stored(each, "notebook"))) as PropertyDescriptorMap;
  const notebook: Scopes[number] = ["Globals", toScope(Object.getOwnPropertyDescriptors(globals), copies)];
  if (!frame) return [notebook];

  const top = [frame.script.imports, frame.script.own].map((each) => Object.getOwnPropertyDescriptors(each));
  const [, own = {}] = top;
  const scopes: Scopes =
    frame.hooked.name === undefined
      ? [
          ["Locals", toScope(own, stored(frame, "local"))],
          ["Imports", toScope(top[0] ?? {})],
        ]
      : [
          ["Locals", toScope(stored(frame, "local"))],
          ["Closure", toScope(stored(frame, "closure"))],
          ["Module", toScope(...top)],
        ];
  const filled = scopes.filter(
    ([title, scope]) => Reflect.ownKeys(scope).length > 0 || (title === "Locals" && frame.hooked.name),
  );
  return [...filled, notebook];
}

function toScope(...parts: PropertyDescriptorMap[]): object {
  return Object.create(null, Object.assign({}, ...parts));
}

function accessorsFor(
  frame: Frame,
  scope: FrameVariable["scope"],
  assign?: (index: number) => void,
): PropertyDescriptorMap {
  const { values, offset, known, hooked } = frame;
  const entries = known.flatMap((index) => {
    const variable = hooked.variables[index];
    if (variable?.scope !== scope) return [];
    const at = offset + index + 1;
    const get = (): unknown => (hooked.hasAccessors ? read(values[at] as Accessor) : values[at]);
    const set = (value: unknown): void => {
      if (!variable.isWritable) throw new TypeError(`Cannot assign to '${variable.name}', which is a constant`);
      if (!assign) {
        throw new TypeError(`Cannot assign to '${variable.name}': only the frame that goes on next can be changed`);
      }
      if (hooked.hasAccessors) return void (values[at] as Accessor)(value);
      values[at] = value;
      assign(index);
    };
    return [[variable.name, { get, set }]];
  });
  return Object.fromEntries(entries);
}

/** A variable with no value yet, as `this` before `super()`, shows as it does in any other frame. */
function read(accessor: Accessor): unknown {
  try {
    return accessor();
  } catch {
    return undefined;
  }
}

/** By name. One that has no value yet is left out. */
export function listScope(scope: object): Named[] {
  return Object.getOwnPropertyNames(scope)
    .sort()
    .flatMap((name): Named[] => {
      try {
        return [[name, Reflect.get(scope, name)]];
      } catch {
        return [];
      }
    });
}

export function evaluateIn(scopes: Scopes, api: object, code: string): unknown {
  const objects = [api, ...scopes.map(([, scope]) => scope).toReversed()];
  const head = objects.map((_, index) => `with (arguments[${index}])`).join(" ");
  const self: unknown = Reflect.get(scopes[0]?.[1] ?? {}, "this");
  // An arrow is strict within the `with`s, which cannot be. It sees `this` and `arguments` through them.
  const run = new Function(`${head} return (() => { "use strict"; return eval(arguments[${objects.length}]) })()`);
  return Reflect.apply(run, self, [...objects, code]);
}
