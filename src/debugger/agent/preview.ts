import { cutText } from "../../common/text.ts";
import { GETTER, isObject, type SafeReader, readBuiltIn, ownValue } from "./safe-reader.ts";

export const MAX_PREVIEW = 100;
const MAX_MESSAGE = 10_000;
const MAX_PARTS = 5;

/** A value in a few words. */
export function preview(value: unknown, reader: SafeReader, isNested = false): string {
  if (!isObject(value)) return previewPrimitive(value, isNested ? MAX_PREVIEW / 4 : MAX_PREVIEW);
  if (reader.isProxy(value)) return "Proxy";
  if (typeof value === "function") return previewFunction(value, reader);
  const name = reader.classOf(value);
  const special = previewBuiltIn(value, name, reader);
  if (special !== undefined) return cutText(special, MAX_PREVIEW);

  const inner = (part: unknown): string => preview(part, reader, true);
  const list = <T>(count: number, first: T[], show: (part: T) => string): string =>
    [...first.map(show), ...(count > MAX_PARTS ? ["…"] : [])].join(", ");
  const length = reader.lengthOf(value);
  const size =
    length ??
    (readBuiltIn(value, "mapSize") as number | undefined) ??
    (readBuiltIn(value, "setSize") as number | undefined);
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
  const keys = reader.keysOf(value);
  const members = list(
    keys.length,
    keys.slice(0, MAX_PARTS),
    (key) => `${String(key)}: ${inner(ownValue(value, key))}`,
  );
  return cutText(`${name === "Object" ? "" : `${name} `}{${members && ` ${members} `}}`, MAX_PREVIEW);
}

/** What was thrown, with all of its message. */
export function describeError(error: unknown, reader: SafeReader): string {
  if (typeof error === "string") return cutText(JSON.stringify(error), MAX_MESSAGE);
  if (!isObject(error)) return preview(error, reader);
  const message = readBuiltIn(error, "exceptionMessage") ?? reader.inherited(error, "message");
  if (typeof message !== "string") return preview(error, reader);
  return cutText(`${readBuiltIn(error, "exceptionName") ?? reader.classOf(error)}: ${message}`, MAX_MESSAGE);
}

/** Some of a map's keys with their values, or of a set's values alone. */
export function entriesOf(collection: object, start: number, end: number): unknown[][] {
  const pairs = readBuiltIn(collection, "mapEntries") as Iterable<unknown[]> | undefined;
  const found: unknown[][] = [];
  let index = 0;
  for (const entry of pairs ?? (readBuiltIn(collection, "setValues") as Iterable<unknown>)) {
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

function previewFunction(value: object, reader: SafeReader): string {
  const name = reader.inherited(value, "name");
  const isClass = Reflect.getOwnPropertyDescriptor(value, "prototype")?.writable === false;
  return `${isClass ? "class" : "function"} ${typeof name === "string" ? name : ""}`.trim();
}

function previewBuiltIn(value: object, name: string, reader: SafeReader): string | undefined {
  const chain = reader.chainOf(value);
  if (chain.includes(Date.prototype)) return String(readBuiltIn(value, "date") ?? "Invalid Date");
  if (chain.includes(RegExp.prototype)) return `/${readBuiltIn(value, "pattern")}/`;
  if (chain.includes(URL.prototype)) return `URL ${readBuiltIn(value, "address")}`;
  if (chain.includes(ArrayBuffer.prototype)) return `ArrayBuffer(${readBuiltIn(value, "byteLength")})`;
  const message = chain.includes(Error.prototype) ? reader.inherited(value, "message") : undefined;
  return typeof message === "string" ? `${name}: ${message}` : undefined;
}
