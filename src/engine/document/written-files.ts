import { basename, dirname } from "pathe";
import type { Sources } from "../../common/files.ts";
import { encodeText } from "../../common/text.ts";

/** The text of the files that `%%writefile` would have written by some cell, by path. */
export type Written = ReadonlyMap<string, string>;

export const NOTHING_WRITTEN: Written = new Map();

/** The files as they would be once some have been written. */
export function withWritten(sources: Sources, written: () => Written): Sources {
  const paths = (): string[] => [...written().keys()];
  return {
    ...sources,
    kind(path) {
      if (written().has(path)) return "file";
      return sources.kind(path) ?? (paths().some((file) => file.startsWith(`${path}/`)) ? "directory" : undefined);
    },
    list: (path) => [
      ...new Set([
        ...sources.list(path),
        ...paths().flatMap((file) => (dirname(file) === path ? [basename(file)] : [])),
      ]),
    ],
    read: (path) => bytesIn(written(), path) ?? sources.read(path),
  };
}

export function bytesIn(written: Written, path: string): Uint8Array | undefined {
  const text = written.get(path);
  return text === undefined ? undefined : encodeText(text);
}

export function isSameWritten(a: Written, b: Written): boolean {
  return a === b || (a.size === b.size && [...a].every(([path, text]) => b.get(path) === text));
}
