import type { FileRead } from "../../common/contract.ts";
import type { Files } from "../../common/files.ts";
import { touchFile } from "../changes/touched-files.ts";

type Listener = (kind: FileRead["kind"], path: string) => void;

let listener: Listener | undefined;

/** Has each look at a file told to `next`, until this is called without one. */
export function listenForReads(next?: Listener): void {
  listener = next;
}

/** Every way of reading a file calls this first, so that a cached cell knows what it depends on. */
export function noteRead(kind: FileRead["kind"], path: string): void {
  if (kind === "bytes") touchFile("read", path);
  // A package is known by its version.
  if (!path.includes("/node_modules/")) listener?.(kind, path);
}

const KINDS: Partial<Record<keyof Files, FileRead["kind"]>> = { read: "bytes", list: "names", stat: "size" };

export function notingReads(files: Files): Files {
  const method =
    (name: keyof Files) =>
    (path: string, ...rest: unknown[]) => {
      if (KINDS[name]) noteRead(KINDS[name], path);
      if (name === "write" || name === "rename") touchFile("written", name === "write" ? path : String(rest[0]));
      return Reflect.apply(files[name], files, [path, ...rest]);
    };
  return new Proxy(files, { get: (_, name) => method(name as keyof Files) });
}
