import { cutText } from "../../common/text.ts";
import { GETTER, isObject, type Looker, native, ownValue } from "./looking.ts";

export const MAX_PREVIEW = 100;
const MAX_MESSAGE = 10_000;
const MAX_PARTS = 5;

/** A value in a few words. */
export function preview(value: unknown, looker: Looker, isNested = false): string {
  if (!isObject(value)) return previewPrimitive(value, isNested ? MAX_PREVIEW / 4 : MAX_PREVIEW);
  if (looker.isProxy(value)) return "Proxy";
  if (typeof value === "function") return previewFunction(value, looker);
  const name = looker.classOf(value);
  const special = previewBuiltIn(value, name, looker);
  if (special !== undefined) return cutText(special, MAX_PREVIEW);

  const inner = (part: unknown): string => preview(part, looker, true);
  const list = <T>(count: number, first: T[], show: (part: T) => string): string =>
    [...first.map(show), ...(count > MAX_PARTS ? ["…"] : [])].join(", ");
  const length = looker.lengthOf(value);
  const size =
    length ?? (native(value, "mapSize") as number | undefined) ?? (native(value, "setSize") as number | undefined);
  const title = size === undefined ? name : `${name}(${size})`;
  if (isNested) return title === "Object" ? "{…}" : title;
  if (length !== undefined) {
    const indexes = Array.from({ length: Math.min(length, MAX_PARTS) }, (_, index) => index);
    return cutText(`${title} [${list(length, indexes, (index) => inner(ownValue(value, index)))}]`, MAX_PREVIEW);
  }
  if (size !== undefined) {
    const entries = list(size, entriesOf(value, 0, MAX_PARTS), (entry) => entry.map(inner).join(" => "));
    return cutText(`${title} {${entries}}`, MAX_PREVIEW);
  }
  const keys = looker.keysOf(value);
  const members = list(
    keys.length,
    keys.slice(0, MAX_PARTS),
    (key) => `${String(key)}: ${inner(ownValue(value, key))}`,
  );
  return cutText(`${name === "Object" ? "" : `${name} `}{${members && ` ${members} `}}`, MAX_PREVIEW);
}

/** What was thrown, with all of its message. */
export function describeError(error: unknown, looker: Looker): string {
  if (typeof error === "string") return cutText(JSON.stringify(error), MAX_MESSAGE);
  if (!isObject(error)) return preview(error, looker);
  const message = native(error, "exceptionMessage") ?? looker.inherited(error, "message");
  if (typeof message !== "string") return preview(error, looker);
  return cutText(`${native(error, "exceptionName") ?? looker.classOf(error)}: ${message}`, MAX_MESSAGE);
}

/** Some of a map's keys with their values, or of a set's values alone. */
export function entriesOf(collection: object, start: number, end: number): unknown[][] {
  const pairs = native(collection, "mapEntries") as Iterable<unknown[]> | undefined;
  const found: unknown[][] = [];
  let index = 0;
  for (const entry of pairs ?? (native(collection, "setValues") as Iterable<unknown>)) {
    if (index >= end) break;
    if (index++ >= start) found.push(pairs ? (entry as unknown[]) : [entry]);
  }
  return found;
}

function previewPrimitive(value: unknown, most: number): string {
  if (value === GETTER) return "(getter)";
  if (typeof value === "string") return JSON.stringify(cutText(value, most));
  if (typeof value === "bigint") return cutText(`${value}n`, most);
  return Object.is(value, -0) ? "-0" : String(value);
}

function previewFunction(value: object, looker: Looker): string {
  const name = looker.inherited(value, "name");
  const isClass = Reflect.getOwnPropertyDescriptor(value, "prototype")?.writable === false;
  return `${isClass ? "class" : "function"} ${typeof name === "string" ? name : ""}`.trim();
}

function previewBuiltIn(value: object, name: string, looker: Looker): string | undefined {
  const chain = looker.chainOf(value);
  if (chain.includes(Date.prototype)) return String(native(value, "date") ?? "Invalid Date");
  if (chain.includes(RegExp.prototype)) return `/${native(value, "pattern")}/`;
  if (chain.includes(URL.prototype)) return `URL ${native(value, "address")}`;
  if (chain.includes(ArrayBuffer.prototype)) return `ArrayBuffer(${native(value, "byteLength")})`;
  const message = chain.includes(Error.prototype) ? looker.inherited(value, "message") : undefined;
  return typeof message === "string" ? `${name}: ${message}` : undefined;
}
