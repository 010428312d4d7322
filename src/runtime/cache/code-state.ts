/** A function's text is known from the source. What was done to it since, or to a built-in, only its value shows. */
import { isUserCode } from "../globals/global-patches.ts";
import { Unrepeatable } from "./survey.ts";

const OF_EVERY_FUNCTION = ["length", "name", "prototype", "arguments", "caller"];

/** Wide enough for the whole of a package such as d3. */
const MAX_OBJECTS = 20_000;

function patched(path: string): Unrepeatable {
  return new Unrepeatable(`${path} has been given a function that cannot be compared`);
}

/** The data that a function or class holds, with that of its prototype and its ancestors. Throws for a patch. */
export function stateOf(code: object, name: string): Record<string, unknown> {
  const state: Record<string, unknown> = {};
  let path = "";
  for (let link = code; typeof link === "function" && link !== Function.prototype; link = Object.getPrototypeOf(link)) {
    const source = Function.prototype.toString.call(link);
    if (link !== code && !isUserCode(link) && !/^class\b[^{]*\{[\s;]*\}$/.test(source) && !hasUserCode(link)) continue;
    if (/\bstatic\s+#[\w$]+\s*[=;}]/.test(source)) {
      throw new Unrepeatable(`${name} keeps values of its own, which cannot be compared`);
    }
    const holders: [string, object][] = [
      [path, link],
      [`${path}prototype.`, Object(link.prototype)],
    ];
    for (const [prefix, holder] of holders) {
      for (const key of Reflect.ownKeys(holder)) {
        const { value, get, set, enumerable } = Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor;
        const isGiven = holder === link ? !enumerable && OF_EVERY_FUNCTION.includes(key as string) : value === link;
        if (isGiven) continue;
        const members: unknown[] = get || set ? [get, set].filter(Boolean) : [value];
        for (const member of members) {
          if (typeof member !== "function") state[prefix + String(key)] = member;
          else if (!isNamedAfter(member, key) || !source.includes(Function.prototype.toString.call(member))) {
            throw patched(`${name}.${prefix}${String(key)}`);
          }
        }
      }
    }
    path += "super.";
  }
  return state;
}

function hasUserCode({ prototype }: { prototype?: unknown }): boolean {
  return Object.values(Object.getOwnPropertyDescriptors(Object(prototype))).some(({ value, get }) =>
    isUserCode(value ?? get),
  );
}

function isNamedAfter({ name }: { name: string }, key: string | symbol): boolean {
  return name.replace(/^[gs]et /, "") === (typeof key === "symbol" ? `[${key.description}]` : key);
}

/** The same for a namespace, whose functions are declared in it. */
export function stateOfMembers(holder: object, name: string): Record<string, unknown> {
  const entries = Object.entries(holder).map(([key, member]): [string, unknown] => {
    const path = `${name}.${key}`;
    if (typeof member === "function" && member.name !== key) throw patched(path);
    if (typeof member === "function") return [key, stateOf(member, path)];
    const isPlain = Object(member) === member && Object.getPrototypeOf(member) === Object.prototype;
    return [key, isPlain && Object.values(member).some(isUserCode) ? stateOfMembers(member, path) : member];
  });
  return Object.fromEntries(entries);
}

/**
 * What can be seen of a package's export or a built-in, down to `depth`: the names of its members, and the values of
 * those that are data. Throws where the user's code has been put into it.
 */
export function outline(root: unknown, name: string, depth: number): string[] {
  const lines: string[] = [];
  const reached = new Map([[root, { path: name, depth }]]);
  for (const [value, { path, depth }] of reached) {
    if (isUserCode(value)) throw patched(path);
    if (Object(value) !== value) lines.push(`${path} ${String(value)}`);
    if (Object(value) !== value || depth === 0 || ArrayBuffer.isView(value) || value === globalThis) continue;
    const holder = value as Record<string | symbol, unknown>;
    const isModule = Object.getOwnPropertyDescriptor(holder, Symbol.toStringTag)?.value === "Module";
    const entries: [unknown, unknown][] = entriesOf(holder);
    for (const key of Reflect.ownKeys(holder)) {
      const { value: member, get } = Object.getOwnPropertyDescriptor(holder, key) ?? {};
      entries.push([key, get && isModule ? holder[key] : (get ?? member)]);
    }
    for (const [key, member] of entries) {
      // The symbol keys of a module's namespace are ours, from `createNamespace`.
      if (isModule && typeof key === "symbol") continue;
      const at = `${path}.${Object(key) === key ? "…" : String(key)}`;
      if (typeof member === "function") {
        lines.push(`${at} ${String(Object.getOwnPropertyDescriptor(member, "name")?.value)}`);
      }
      if (Object(member) !== member) lines.push(`${at} ${String(member)}`);
      else if (!reached.has(member) && reached.size < MAX_OBJECTS) reached.set(member, { path: at, depth: depth - 1 });
    }
  }
  return lines;
}

function entriesOf(value: object): [unknown, unknown][] {
  // The prototype of a subclass is an instance too, but holds no entries.
  const isCollection = (value instanceof Map || value instanceof Set) && !Object.hasOwn(value, "constructor");
  return isCollection ? [...value.entries()] : [];
}
