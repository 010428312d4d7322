import type { FileRead } from "../../common/contract.ts";
import type { Files } from "../../common/files.ts";
import { amendFile, touchFile } from "../changes/touched-files.ts";

interface Listener {
  read(kind: FileRead["kind"], path: string): void;
  unknown(unrepeatableAction: string): void;
}

let listener: Listener | undefined;

/** Has each look at a file told to `next`, until this is called without one. */
export function listenForReads(next?: Listener): void {
  listener = next;
}

/** Every way of reading a file calls this first, so that a cached cell knows what it depends on. */
export function noteRead(kind: FileRead["kind"], path: string): void {
  if (kind === "bytes") touchFile("read", path);
  else if (kind === "stat" || kind === "size") touchFile("probed", path);
  // A package is known by its version.
  if (!path.includes("/node_modules/")) listener?.read(kind, path);
}

/** For what a cached cell cannot compare or do again, as in "starts a program". */
export function noteUnknown(unrepeatableAction: string): void {
  listener?.unknown(unrepeatableAction);
}

const KINDS: Partial<Record<keyof Files, FileRead["kind"]>> = { read: "bytes", list: "names", stat: "stat" };

export function notingReads(files: Files): Files {
  const method =
    (name: keyof Files) =>
    (path: string, ...rest: unknown[]) => {
      if (KINDS[name]) noteRead(KINDS[name], path);
      else noteUnknown(`changes ${path}, which a hit would not`);
      const appends = name === "write" && Boolean(rest[1]);
      if (appends || name === "remove" || name === "rename") amendFile(path);
      if (name === "write" || name === "rename") touchFile("written", name === "write" ? path : String(rest[0]));
      return Reflect.apply(files[name], files, [path, ...rest]);
    };
  return new Proxy(files, { get: (_, name) => method(name as keyof Files) });
}
