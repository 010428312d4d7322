import { decodeText } from "./text.ts";

export type FileKind = "file" | "directory";

export interface FileInfo {
  name: string;
  kind: FileKind;
  size: number;
  /** Milliseconds since 1970. */
  modified: number;
}

/** The user's files. Paths are absolute, and failures carry Node's error codes. */
export interface Files {
  read(path: string): Promise<Uint8Array>;
  write(path: string, bytes: Uint8Array, append?: boolean): Promise<void>;
  stat(path: string): Promise<FileInfo>;
  list(path: string): Promise<FileInfo[]>;
  makeDirectory(path: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  /** Removes a folder with all that it holds. */
  remove(path: string): Promise<void>;
}

export type FileReader = Pick<Files, "read" | "stat" | "list">;

/**
 * The user's files and packages as compilers want them: at once. Where they can only be had asynchronously, what has
 * not been fetched yet reads as absent, and is noted for `fetchMissing`.
 */
export interface Sources {
  kind(path: string): FileKind | undefined;
  read(path: string): Uint8Array | undefined;
  /** A file's size, and a text that changes whenever the file does, where those can be had without reading it. */
  stamp?(path: string): { size: number; stamp: string } | undefined;
  list(path: string): string[];
  realpath(path: string): string;
  /** Returns nothing if every answer since the last call was the true one. */
  fetchMissing(): Promise<void> | undefined;
  /** Drops what was fetched of the user's files. */
  refresh(): void;
}

/** Repeats a computation until it has seen the files as they are. */
export async function withSources<T>(sources: Sources, compute: () => T): Promise<T> {
  for (;;) {
    let outcome: () => T;
    try {
      const value = compute();
      outcome = () => value;
    } catch (error) {
      outcome = () => {
        throw error;
      };
    }
    const fetching = sources.fetchMissing();
    if (!fetching) return outcome();
    await fetching;
  }
}

export function readText(sources: Sources, path: string): string | undefined {
  const bytes = sources.read(path);
  return bytes && decodeText(bytes);
}

const DESCRIPTIONS = {
  ENOENT: "no such file or directory",
  EEXIST: "file already exists",
  EISDIR: "illegal operation on a directory",
  ENOTDIR: "not a directory",
  ENOTEMPTY: "directory not empty",
  EINVAL: "invalid argument",
  EROFS: "read-only file system",
};

/** An error worded as Node words it. */
export function fileError(code: keyof typeof DESCRIPTIONS, action: string, path: string): Error {
  return Object.assign(new Error(`${code}: ${DESCRIPTIONS[code]}, ${action} '${path}'`), { code });
}

export function toFileUrl(path: string): string {
  return `file://${path.startsWith("/") ? "" : "/"}${encodeURI(path).replace(/[?#]/g, encodeURIComponent)}`;
}

export function fromFileUrl(url: string | URL): string {
  return decodeURIComponent(new URL(url).pathname).replace(/^\/(?=[a-z]:\/)/i, "");
}
