const MAX_DEPTH = 6;
/** Past this many alternatives or properties, a type is more noise than help. */
const MAX_PARTS = 100;

/** A TypeScript type that a cloneable value has. */
export function typeOfValue(value: unknown, ancestors: unknown[] = []): string {
  if (value === null) return "null";
  if (typeof value === "function" || typeof value === "symbol") {
    throw new TypeError(`A ${typeof value} cannot be copied to the kernel`);
  }
  if (typeof value !== "object") return typeof value;
  if (ancestors.length >= MAX_DEPTH || ancestors.includes(value)) return "any";

  const path = [...ancestors, value];
  const union = (members: Iterable<unknown>): string => {
    const types = new Set(Array.from(members, (member) => typeOfValue(member, path)));
    return types.size === 0 || types.size > MAX_PARTS ? "any" : [...types].join(" | ");
  };
  if (Array.isArray(value)) return `(${union(value)})[]`;
  if (value instanceof Set) return `Set<${union(value)}>`;
  if (value instanceof Map) return `Map<${union(value.keys())}, ${union(value.values())}>`;
  const tag = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (tag !== "Object") return `globalThis.${tag}`;

  const entries = Object.entries(value);
  if (entries.length > MAX_PARTS) return `Record<string, ${union(Object.values(value))}>`;
  return `{ ${entries.map(([key, member]) => `${JSON.stringify(key)}: ${typeOfValue(member, path)}`).join("; ")} }`;
}
