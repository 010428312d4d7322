import { basename, dirname } from "pathe";
import type { FileInfo } from "../../common/files.ts";
import type { Drive } from "../browser/drive.ts";

/** Files that last as long as the page. */
export function memoryDrive(files: Map<string, Uint8Array>): Drive {
  // A folder has no bytes.
  const entries = new Map<string, { bytes?: Uint8Array; modified: number }>();
  const put = (path: string, bytes?: Uint8Array): void => {
    entries.set(path, { bytes, modified: Date.now() });
    if (!entries.has(dirname(path))) put(dirname(path));
  };
  const within = (path: string): string[] => [...entries.keys()].filter((other) => `${other}/`.startsWith(`${path}/`));
  const info = (path: string): FileInfo => {
    const { bytes, modified = 0 } = entries.get(path) ?? {};
    return { name: basename(path), kind: bytes ? "file" : "directory", size: bytes?.length ?? 0, modified };
  };
  put("/");
  for (const [path, bytes] of files) put(path, bytes);

  return {
    stat: async (path) => (entries.has(path) ? info(path) : undefined),
    list: async (path) => [...entries.keys()].filter((other) => other !== path && dirname(other) === path).map(info),
    read: async (path) => entries.get(path)?.bytes ?? new Uint8Array(),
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
