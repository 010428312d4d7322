import type { FileRead } from "../../common/contract.ts";
import { codeOf } from "../../common/errors.ts";
import type { FileReader } from "../../common/files.ts";
import { encodeText, toBase64 } from "../../common/text.ts";
import { toBytes } from "../display/bytes.ts";
import { surveyValue } from "./survey.ts";

/** Text is hashed in pieces of about this length, so that a large value needs no string of its own size. */
const CHUNK = 2 ** 20;

export async function sha256(bytes: Uint8Array): Promise<Uint8Array> {
  // Six times as fast, but a page served over plain HTTP lacks it.
  if (!globalThis.crypto?.subtle) return (await import("@noble/hashes/sha2")).sha256(bytes);
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>));
}

/**
 * The same for equal values, in any session. Throws `Unstorable`, with the path, for what is not plain data. It numbers
 * the value's objects in `ids`, alike for equal values.
 */
export async function digestValue(root: unknown, name: string, ids = new Map<object, number>()): Promise<string> {
  const { restrictions } = surveyValue(root, name);
  const digests: Promise<Uint8Array>[] = [];
  let text = "";
  const write = (token: string): void => {
    text += `${token},`;
    if (text.length < CHUNK) return;
    digests.push(sha256(encodeText(text)));
    text = "";
  };
  const add = (value: unknown): void => {
    if (typeof value === "string") return write(JSON.stringify(value));
    if (typeof value !== "object" || value === null) {
      return write(Object.is(value, -0) ? "-0" : `${String(value)}${typeof value === "bigint" ? "n" : ""}`);
    }
    if (!ids.has(value)) ids.set(value, ids.size);
    write(`#${ids.get(value)}`);
  };

  add(root);
  for (const value of ids.keys()) {
    write(`<${Object.getPrototypeOf(value)?.constructor.name}`);
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) digests.push(sha256(toBytes(value)));
    else if (value instanceof Blob) digests.push(value.arrayBuffer().then((buffer) => sha256(toBytes(buffer))));
    forEachPart(value, add);
    // Nothing is written for other values, which so keep the digests that stored entries have.
    if (restrictions.has(value)) write(`!${restrictions.get(value)}`);
  }
  digests.push(sha256(encodeText(text)));
  return toBase64(await sha256(encodeText((await Promise.all(digests)).map(toBase64).join())));
}

export function forEachPart(value: object, add: (part: unknown) => void): void {
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return;
  if (value instanceof Map || value instanceof Set) {
    return value.forEach((member: unknown, key: unknown) => [key, member].forEach(add));
  }
  if (value instanceof Date || [Number, String, Boolean, BigInt].some((type) => value instanceof type)) {
    return add(value.valueOf());
  }
  if (value instanceof RegExp) return [String(value), value.lastIndex].forEach(add);
  // These keep their state behind getters: a `Blob` or `File`, and an `ImageData`.
  const isOpaque = value instanceof Blob || Object.prototype.toString.call(value) === "[object ImageData]";
  const keys = isOpaque ? ["type", "name", "width", "data"] : Object.getOwnPropertyNames(value);
  for (const key of keys) {
    // A stack names scripts by numbers that depend on what ran before.
    if (key === "stack" && value instanceof Error) continue;
    add(key);
    add(Reflect.get(value, key));
  }
}

/** What a look at a file shows now. The read starts at once, so that a later write cannot overtake it. */
export async function digestFile(files: FileReader, kind: FileRead["kind"], path: string): Promise<string> {
  try {
    if (kind === "size" || kind === "stat") {
      const info = await files.stat(path);
      if (kind === "stat") return `${info.kind} ${info.size} ${info.modified}`;
      return info.kind === "file" ? String(info.size) : info.kind;
    }
    if (kind === "url") return toBase64(await sha256(toBytes(await (await fetch(path)).arrayBuffer())));
    const bytes =
      kind === "bytes"
        ? await files.read(path)
        : encodeText(JSON.stringify(await namesIn(files, path, kind === "tree")));
    return toBase64(await sha256(bytes));
  } catch (error) {
    const code = codeOf(error) ?? "";
    if (/^(?:ENOENT|ENOTDIR|EISDIR|EACCES)$/.test(code)) return code;
    throw error;
  }
}

async function namesIn(files: FileReader, folder: string, isDeep: boolean): Promise<unknown[]> {
  const entries = (await files.list(folder)).sort((a, b) => (a.name < b.name ? -1 : 1));
  return Promise.all(
    entries.map(async ({ name, kind }) => [
      name,
      isDeep && kind === "directory" ? await namesIn(files, `${folder}/${name}`, true) : kind,
    ]),
  );
}
