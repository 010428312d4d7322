// The part of Node's `fs/promises` that works in a browser, over the page's files.

declare module "fs/promises" {
  type Path = string | URL;
  type Encoding = "utf8" | "utf-8" | "utf16le" | "utf-16le" | "latin1" | "base64" | "hex";
  type WriteOptions = Encoding | { encoding?: Encoding; flag?: "w" | "wx" | "a" | "ax" };

  interface Kind {
    isFile(): boolean;
    isDirectory(): boolean;
    isSymbolicLink(): boolean;
  }

  export function readFile(path: Path, options: Encoding | { encoding: Encoding }): Promise<string>;
  export function readFile(path: Path): Promise<Buffer<ArrayBuffer>>;
  export function writeFile(path: Path, data: string | ArrayBufferView, options?: WriteOptions): Promise<void>;
  export function appendFile(path: Path, data: string | ArrayBufferView, options?: WriteOptions): Promise<void>;
  export function copyFile(from: Path, to: Path): Promise<void>;
  export function readdir(path: Path, options?: { withFileTypes?: false; recursive?: boolean }): Promise<string[]>;
  export function readdir(
    path: Path,
    options: { withFileTypes: true; recursive?: boolean },
  ): Promise<(Kind & { name: string; parentPath: string })[]>;
  export function mkdir(path: Path, options?: { recursive?: boolean }): Promise<string | undefined>;
  export function stat(path: Path): Promise<Kind & { size: number; mtime: Date; mtimeMs: number }>;
  export function access(path: Path): Promise<void>;
  export function rename(from: Path, to: Path): Promise<void>;
  export function unlink(path: Path): Promise<void>;
  export function rm(path: Path, options?: { recursive?: boolean; force?: boolean }): Promise<void>;
}

declare module "node:fs/promises" {
  export * from "fs/promises";
}
