import { basename, dirname } from "pathe";
import type { FileInfo } from "../../common/files.ts";
import type { Drive } from "../browser/drive.ts";

/** A file's bytes, or a way to get them when they are first read. */
type Content = Uint8Array | { size: number; load(): Promise<Uint8Array> };

/** Files that last as long as the page. `folder` is there even if it is empty. */
export function memoryDrive(files: Map<string, Content>, folder = "/"): Drive {
  // A folder has no bytes.
  const entries = new Map<string, { bytes?: Content; modified: number }>();
  const put = (path: string, bytes?: Content): void => {
    entries.set(path, { bytes, modified: Date.now() });
    if (!entries.has(dirname(path))) put(dirname(path));
  };
  const within = (path: string): string[] => [...entries.keys()].filter((other) => `${other}/`.startsWith(`${path}/`));
  const info = (path: string): FileInfo => {
    const { bytes, modified = 0 } = entries.get(path) ?? {};
    const size = bytes && "load" in bytes ? bytes.size : (bytes?.length ?? 0);
    return { name: basename(path), kind: bytes ? "file" : "directory", size, modified };
  };
  put(folder);
  for (const [path, bytes] of files) put(path, bytes);

  return {
    stat: async (path) => (entries.has(path) ? info(path) : undefined),
    list: async (path) => [...entries.keys()].filter((other) => other !== path && dirname(other) === path).map(info),
    async read(path) {
      const entry = entries.get(path);
      if (!entry?.bytes) return new Uint8Array();
      return "load" in entry.bytes ? (entry.bytes = await entry.bytes.load()) : entry.bytes;
    },
    write: async (path, bytes) => put(path, bytes),
    makeDirectory: async (path) => put(path),
    async rename(from, to) {
      for (const path of within(from)) {
        put(to + path.slice(from.length), entries.get(path)?.bytes);
        entries.delete(path);
      }
    },
    remove: async (path) => within(path).forEach((inner) => entries.delete(inner)),
  };
}
