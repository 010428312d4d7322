import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { join, normalize, resolve } from "pathe";
import type { FileRead } from "../../../common/contract.ts";
import type { FileReader } from "../../../common/files.ts";
import { noteRead, noteUnknown } from "../../../runtime/cache/file-reads.ts";
import { amendFile, touchFile } from "../../../runtime/changes/touched-files.ts";
import { toInfo } from "../disk/disk-files.ts";

/** Each has up to three forms: with a callback, `Sync`, and in `fs.promises`. Streams go through `open`. */
const READERS: Record<string, FileRead["kind"]> = {
  readFile: "bytes",
  open: "bytes",
  openAsBlob: "bytes",
  copyFile: "bytes",
  readdir: "names",
  opendir: "names",
  stat: "stat",
  lstat: "stat",
  exists: "size",
  access: "size",
};

/** With the position of the argument that names the file. */
const WRITERS: Record<string, number> = { writeFile: 0, copyFile: 1, rename: 1 };

/** What these do to their first argument depends on what was there. */
const AMENDERS = ["appendFile", "rename", "rm", "unlink", "truncate"];

const CHANGERS = ["rmdir", "mkdir", "mkdtemp", "cp", "symlink", "link", "chmod", "utimes"];

let isOwnRead = false;

/** Wraps Node's ways to read a file, before any package can take its own copy of them. `ignored` are our own folders. */
export function watchReads(ignored: string[]): void {
  const prefixes = ignored.map((folder) => `${normalize(folder).replace(/\/$/, "")}/`);
  const pathOf = (target: unknown): string | undefined => {
    if (typeof target !== "string" && !(target instanceof URL) && !(target instanceof Buffer)) return undefined;
    const path = resolve(target instanceof URL ? fileURLToPath(target) : String(target));
    return prefixes.some((prefix) => path.startsWith(prefix)) ? undefined : path;
  };
  const note = (reader: string, args: unknown[]): void => {
    if (isOwnRead) return;
    const [target, options] = args;
    const isWriting = reader === "open" && !opensToRead(options);
    const written = pathOf(isWriting ? target : args[WRITERS[reader] ?? -1]);
    const kind = READERS[reader] === "names" && Object(options).recursive ? "tree" : READERS[reader];
    const read = kind && !isWriting ? pathOf(target) : undefined;
    if (kind && read) noteRead(kind, read);
    const amended = amends(reader, args) ? pathOf(target) : undefined;
    if (amended) amendFile(amended);
    if (written) touchFile("written", written);
    const changed = written ?? amended ?? (CHANGERS.includes(reader) ? pathOf(target) : undefined);
    if (changed) noteUnknown(`changes ${changed}, which a hit would not`);
    if (reader === "readFile" && typeof target === "number") {
      noteUnknown("reads an open file, which cannot be compared");
    }
  };
  for (const reader of new Set([...Object.keys({ ...READERS, ...WRITERS }), ...AMENDERS, ...CHANGERS])) {
    for (const [owner, name] of [
      [fs, reader],
      [fs, `${reader}Sync`],
      [fs.promises, reader],
    ] as const) {
      const original: unknown = Reflect.get(owner, name);
      if (typeof original !== "function") continue;
      const apply = (read: typeof original, self: unknown, args: unknown[]): unknown => {
        try {
          note(reader, args);
        } catch {
          // A bad path, or a working folder that is gone. Node's own error follows.
        }
        return Reflect.apply(read, self, args);
      };
      Reflect.set(owner, name, new Proxy(original, { apply }));
    }
  }
}

function amends(reader: string, [, flags, options]: unknown[]): boolean {
  if (reader === "open") return opensToAmend(flags);
  return AMENDERS.includes(reader) || (reader === "writeFile" && opensToAmend(Object(options).flag));
}

/** As with `"a"`, `"r+"` and `O_RDWR`, which write to a file and keep what it has. */
function opensToAmend(flags: unknown): boolean {
  const { O_WRONLY, O_RDWR, O_TRUNC } = fs.constants;
  if (typeof flags === "number") return (flags & (O_WRONLY | O_RDWR)) !== 0 && (flags & O_TRUNC) === 0;
  return typeof flags === "string" && /a|r.?\+/.test(flags);
}

function opensToRead(flags: unknown): boolean {
  if (typeof flags === "number") return (flags & (fs.constants.O_WRONLY | fs.constants.O_TRUNC)) === 0;
  return typeof flags !== "string" || flags.includes("r") || flags.includes("a+");
}

async function readUnwatched<T>(read: () => T): Promise<T> {
  isOwnRead = true;
  try {
    return read();
  } finally {
    isOwnRead = false;
  }
}

export const ownFiles: FileReader = {
  stat: (path) => readUnwatched(() => toInfo(path, fs.statSync(path))),
  list: (folder) =>
    readUnwatched(() => fs.readdirSync(folder).map((name) => toInfo(name, fs.lstatSync(join(folder, name))))),
  read: (path) =>
    readUnwatched(() => {
      const stats = fs.statSync(path);
      // Reading a pipe or a device would take what the cell is waiting for, or never end.
      if (!stats.isFile() && !stats.isDirectory()) throw new Error("it is no ordinary file");
      return fs.readFileSync(path);
    }),
};
