import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { appendFile, mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, join, normalize } from "pathe";
import type { FileInfo, Files, Sources } from "../../../common/files.ts";

export function toInfo(path: string, stats: Stats): FileInfo {
  return {
    name: basename(path),
    kind: stats.isDirectory() ? "directory" : "file",
    size: stats.size,
    modified: stats.mtimeMs,
  };
}

export const files: Files = {
  read: (path) => readFile(path),
  write: (path, bytes, append) => (append ? appendFile : writeFile)(path, bytes),
  stat: async (path) => toInfo(path, await stat(path)),
  list: async (path) => Promise.all((await readdir(path)).map((name) => files.stat(join(path, name)))),
  makeDirectory: (path) => mkdir(path),
  rename,
  remove: (path) => rm(path, { recursive: true }),
};

/** A compiler looks in many places, and takes one that it may not read for empty. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Windows gives a mapped drive's share as the real path, which `pathe` would spoil. Node's own way keeps the drive. */
export function realPath(
  path: string,
  find: { (path: string): string; native(path: string): string } = realpathSync,
): string {
  const native = attempt(() => find.native(path));
  return normalize((native?.startsWith("\\\\") ? attempt(() => find(path)) : native) ?? path);
}

export const sources: Sources = {
  kind(path) {
    const stats = attempt(() => statSync(path, { throwIfNoEntry: false }));
    return stats && (stats.isDirectory() ? "directory" : "file");
  },
  read: (path) => (sources.kind(path) === "file" ? attempt(() => readFileSync(path)) : undefined),
  stamp(path) {
    const stats = attempt(() => statSync(path));
    // `cp -p` can replace a file and keep its mtime, but not its ctime.
    return stats?.isFile() ? { size: stats.size, stamp: `${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs}` } : undefined;
  },
  list: (path) => attempt(() => readdirSync(path)) ?? [],
  realpath: (path) => realPath(path),
  fetchMissing: () => undefined,
  refresh() {},
};
