import { createHash, randomUUID } from "node:crypto";
import { type FileHandle, open, readdir, rm, stat, unlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import type { CacheEntry } from "../../../common/contract.ts";
import { codeOf } from "../../../common/errors.ts";
import { checkEntry, type ValueStore } from "../../../runtime/cache/store.ts";
import { folderFor } from "../disk/folders.ts";
import { makeFolder } from "../disk/make-folder.ts";
import { writeAside } from "../disk/write-aside.ts";
import { deserializePayload, serializePayload } from "./v8-payload.ts";

/** The file's first line. Its parts follow. */
interface Header {
  entry: CacheEntry;
  /** Their lengths in bytes. */
  parts: number[];
  /** Of the entry's JSON, then of each part. */
  crc32: number;
}

const CHUNK = 4 * 2 ** 20;
/** A temporary file of this age was left by a kernel that was killed. */
const ABANDONED_MS = 10 * 60_000;

/** One file for each entry, written aside and renamed into place. */
export function createFileStore(notebookFolder: string): ValueStore {
  const folder = folderFor("values", notebookFolder);
  const pathOf = (store: string, key: string): string =>
    join(
      folder,
      `${createHash("sha256")
        .update(JSON.stringify([store, key]))
        .digest("hex")}.entry`,
    );
  const paths = async (suffix: string): Promise<string[]> =>
    ((await readdir(folder).catch(unlessAbsent)) ?? [])
      .filter((name) => name.endsWith(suffix))
      .map((name) => join(folder, name));

  return {
    read: (store, key) => withFile(pathOf(store, key), readEntry),

    async write(entry, payload, survey) {
      const parts = await serializePayload(payload, survey);
      const checksum = parts.reduce(extendChecksum, crc32(JSON.stringify(entry)));
      const header: Header = { entry, parts: parts.map(({ length }) => length), crc32: checksum };
      makeFolder(folder, 0o700);
      const temporary = join(folder, `${randomUUID()}.tmp`);
      await writeAside(pathOf(entry.store, entry.key), temporary, () =>
        writeFile(temporary, [`${JSON.stringify(header)}\n`, ...parts], { mode: 0o600 }),
      );
      for (const path of await paths(".tmp")) {
        const modified = (await stat(path).catch(unlessAbsent))?.mtimeMs ?? Infinity;
        if (Date.now() - modified > ABANDONED_MS) await rm(path, { force: true });
      }
    },

    async list() {
      const entries: CacheEntry[] = [];
      for (const path of await paths(".entry")) {
        const found = await withFile(path, readHeader).catch(() => undefined);
        if (found) entries.push(found.header.entry);
      }
      return entries;
    },

    delete: async (store, key) => (await unlink(pathOf(store, key)).then(() => true, unlessAbsent)) ?? false,
  };
}

function unlessAbsent(error: unknown): undefined {
  if (codeOf(error) !== "ENOENT" && codeOf(error) !== "ENOTDIR") throw error;
}

async function withFile<T>(path: string, use: (file: FileHandle) => Promise<T>): Promise<T | undefined> {
  const file = await open(path).catch(unlessAbsent);
  return file && use(file).finally(() => file.close());
}

function extendChecksum(checksum: number, bytes: Uint8Array): number {
  return bytes.length > 0 ? crc32(bytes, checksum) : checksum;
}

async function readHeader(file: FileHandle): Promise<{ header: Header; length: number }> {
  for (let size = 4096; ; size *= 16) {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(size), 0, size, 0);
    const end = buffer.indexOf("\n");
    if (end < 0 && bytesRead < size) throw new Error("its header is cut short");
    if (end < 0) continue;
    const header = JSON.parse(buffer.toString("utf8", 0, end)) as Header;
    checkEntry(header.entry);
    return { header, length: end + 1 };
  }
}

async function readEntry(file: FileHandle): ReturnType<ValueStore["read"]> {
  const { header, length } = await readHeader(file);
  if ((await file.stat()).size !== header.parts.reduce((sum, size) => sum + size, length)) {
    throw new Error("its length is wrong");
  }

  const parts = header.parts.map((size) => new Uint8Array(size));
  let checksum = crc32(JSON.stringify(header.entry));
  let position = length;
  let previous = new Uint8Array();
  for (const part of parts) {
    for (let at = 0; at < part.length; at += CHUNK) {
      const chunk = part.subarray(at, at + CHUNK);
      // One chunk is summed while the next is read, so that the check costs no time.
      const reading = file.read(chunk, 0, chunk.length, position);
      checksum = extendChecksum(checksum, previous);
      await reading;
      [previous, position] = [chunk, position + chunk.length];
    }
  }
  if (extendChecksum(checksum, previous) !== header.crc32) throw new Error("its checksum is wrong");
  return { entry: header.entry, payload: deserializePayload(parts) };
}
