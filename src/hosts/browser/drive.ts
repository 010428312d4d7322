import { dirname } from "pathe";
import { fileError, type FileInfo, type Files } from "../../common/files.ts";
import { createQueue } from "../../common/queue.ts";

/** A page's files, with no checks: those are made here, so that every kind of page fails alike. */
export interface Drive {
  stat(path: string): Promise<FileInfo | undefined>;
  list(path: string): Promise<FileInfo[]>;
  read(path: string): Promise<Uint8Array>;
  write(path: string, bytes: Uint8Array): Promise<void>;
  makeDirectory(path: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  remove(path: string): Promise<void>;
}

/** Gives a drive the behaviour and the errors of Node's file system. */
export function filesOn(drive: Drive, onChange: () => void): Files {
  async function stat(path: string, action: string): Promise<FileInfo> {
    const info = await drive.stat(path);
    if (info) return info;
    throw fileError((await drive.stat(dirname(path)))?.kind === "file" ? "ENOTDIR" : "ENOENT", action, path);
  }

  /** What is at a path that is about to be written. */
  async function target(path: string, action: string): Promise<FileInfo | undefined> {
    const parent = await drive.stat(dirname(path));
    if (parent?.kind !== "directory") throw fileError(parent ? "ENOTDIR" : "ENOENT", action, path);
    return drive.stat(path);
  }

  /** JupyterLite cannot take away a file that came with the site, and does not say so. */
  async function ensureGone(path: string, action: string): Promise<void> {
    if (await drive.stat(path)) throw fileError("EROFS", `${action} of a file that came with the site`, path);
  }

  // Changes go one at a time, since an append is a read and a write.
  const inTurn = createQueue();
  const change = (action: () => Promise<void>): Promise<void> => inTurn(() => action().finally(onChange));

  return {
    stat: (path) => stat(path, "stat"),
    async read(path) {
      if ((await stat(path, "open")).kind === "directory") throw fileError("EISDIR", "read", path);
      return drive.read(path);
    },
    async list(path) {
      if ((await stat(path, "scandir")).kind === "file") throw fileError("ENOTDIR", "scandir", path);
      return drive.list(path);
    },
    write: (path, bytes, append) =>
      change(async () => {
        const existing = await target(path, "open");
        if (existing?.kind === "directory") throw fileError("EISDIR", "open", path);
        const parts = (existing && append ? [await drive.read(path), bytes] : [bytes]) as BlobPart[];
        await drive.write(path, new Uint8Array(await new Blob(parts).arrayBuffer()));
      }),
    makeDirectory: (path) =>
      change(async () => {
        if (await target(path, "mkdir")) throw fileError("EEXIST", "mkdir", path);
        await drive.makeDirectory(path);
      }),
    rename: (from, to) =>
      change(async () => {
        const [source, existing] = [await stat(from, "rename"), await target(to, "rename")];
        if (from === to) return;
        if (to.startsWith(`${from}/`)) throw fileError("EINVAL", "rename", from);
        if (existing && existing.kind !== source.kind) {
          throw fileError(source.kind === "file" ? "EISDIR" : "ENOTDIR", "rename", to);
        }
        if (existing?.kind === "directory" && (await drive.list(to)).length > 0) {
          throw fileError("ENOTEMPTY", "rename", to);
        }
        await drive.rename(from, to);
        await ensureGone(from, "rename");
      }),
    remove: (path) =>
      change(async () => {
        await stat(path, "rm");
        await drive.remove(path);
        await ensureGone(path, "rm");
      }),
  };
}
