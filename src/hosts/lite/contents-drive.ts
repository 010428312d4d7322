import type { Contents } from "@jupyterlab/services";
import { dirname } from "pathe";
import type { FileInfo } from "../../common/files.ts";
import { toBase64 } from "../../common/text.ts";
import type { Drive } from "../browser/drive.ts";
import { listTree, moveByCopy } from "./move-by-copy.ts";

/** JupyterLite takes the paths that it is given for percent-encoded, except for a new name. */
function encode(path: string): string {
  return path.slice(1).replaceAll("%", "%25");
}

/** JupyterLite's rename decodes a path twice, and joins those within a folder as addresses. Only these survive that. */
const PLAIN_PATH = /^[\w ./-]*$/;

function toInfo({ name, type, size = 0, last_modified }: Contents.IModel): FileInfo {
  return { name, kind: type === "directory" ? "directory" : "file", size, modified: Date.parse(last_modified) };
}

/** The files that JupyterLite's file browser shows. */
export function contentsDrive(contents: Contents.IManager): Drive {
  const drive: Drive = {
    stat: (path) => contents.get(encode(path), { content: false }).then(toInfo, () => undefined),
    list: async (path) =>
      ((await contents.get(encode(path), { content: true })).content as Contents.IModel[]).map(toInfo),
    // Not `get`, which decodes text and parses JSON, and so fails on UTF-16 and on a tsconfig.json with comments.
    async read(path) {
      const url = await contents.getDownloadUrl(encode(path));
      const response = await fetch(url);
      if (!response.ok) throw new Error(`Cannot read ${path}: the server answered ${response.status}`);
      const bytes = new Uint8Array(await response.arrayBuffer());
      if (url.startsWith("blob:")) URL.revokeObjectURL(url);
      return bytes;
    },
    write: async (path, bytes) => void (await contents.save(encode(path), { type: "file", ...toModel(bytes) })),
    async makeDirectory(path) {
      const made = await contents.newUntitled({ type: "directory", path: dirname(path).slice(1) });
      if (`/${made.path}` !== path) await contents.rename(encode(`/${made.path}`), path.slice(1));
    },
    async rename(from, to) {
      const tree = await listTree(drive, from);
      const isPlain = [to, ...tree.map(({ path }) => path)].every((path) =>
        tree.length > 1 ? PLAIN_PATH.test(path) : !path.includes("%"),
      );
      // Open editors only follow a real rename.
      if (isPlain) await contents.rename(encode(from), to.slice(1));
      else await moveByCopy(drive, tree, to);
    },
    remove: (path) => contents.delete(encode(path)),
  };
  return drive;
}

function toModel(bytes: Uint8Array): Pick<Contents.IModel, "format" | "content"> {
  try {
    return { format: "text", content: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    return { format: "base64", content: toBase64(bytes) };
  }
}
