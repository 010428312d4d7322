import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { dirname, join, resolve } from "pathe";
import { codeOf } from "../../../common/errors.ts";
import { fileError, type FileInfo, type Files, fromFileUrl } from "../../../common/files.ts";
import { encodeText, fromBase64, toBase64 } from "../../../common/text.ts";

type Path = string | URL;
type Options = { encoding?: string | null; flag?: string } | string | null;

interface Codec {
  decode(bytes: Uint8Array): string;
  encode(text: string): Uint8Array;
}

// As in Node, a byte-order mark stays in the text.
const CODECS: Record<string, Codec> = {
  utf8: { decode: (bytes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes), encode: encodeText },
  utf16le: {
    decode: (bytes) => new TextDecoder("utf-16le", { ignoreBOM: true }).decode(bytes),
    encode: (text) => new Uint8Array(Uint16Array.from(text.split(""), (unit) => unit.charCodeAt(0)).buffer),
  },
  latin1: {
    decode: (bytes) => atob(toBase64(bytes)),
    encode: (text) => Uint8Array.from(text.split(""), (unit) => unit.charCodeAt(0)),
  },
  base64: { decode: toBase64, encode: fromBase64 },
  hex: { decode: bytesToHex, encode: hexToBytes },
};

function codecFor(options: Options | undefined): Codec | undefined {
  const encoding = typeof options === "string" ? options : options?.encoding;
  const codec = encoding ? CODECS[encoding.toLowerCase().replace("-", "")] : undefined;
  if (encoding && !codec) {
    throw new TypeError(`Unknown encoding '${encoding}'. A browser has ${Object.keys(CODECS).join(", ")}`);
  }
  return codec;
}

function toBytes(data: unknown, options: Options | undefined): Uint8Array {
  if (typeof data === "string") return codecFor(options)?.encode(data) ?? encodeText(data);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  throw Object.assign(new TypeError("The data must be a string, a typed array or a DataView"), {
    code: "ERR_INVALID_ARG_TYPE",
  });
}

function kindTests({ kind }: FileInfo): object {
  return { isFile: () => kind === "file", isDirectory: () => kind === "directory", isSymbolicLink: () => false };
}

/** `node:fs/promises` over the page's files. `checker/ambient/browser/fs.d.ts` has its types. */
export function createFs(files: Files, Bytes: BufferConstructor): object {
  const absolute = (path: Path): string => (path instanceof URL ? fromFileUrl(path) : resolve(process.cwd(), path));
  const find = (path: string): Promise<FileInfo | undefined> =>
    files.stat(path).catch((error: unknown) => (codeOf(error) === "ENOENT" ? undefined : Promise.reject(error)));

  async function writeFile(path: Path, data: unknown, options?: Options, usualFlag = "w"): Promise<void> {
    const flag = (typeof options === "object" && options?.flag) || usualFlag;
    if (flag.includes("x") && (await find(absolute(path)))) throw fileError("EEXIST", "open", String(path));
    await files.write(absolute(path), toBytes(data, options), flag.includes("a"));
  }

  async function makeAll(path: string): Promise<string | undefined> {
    if ((await find(path))?.kind === "directory") return undefined;
    const first = await makeAll(dirname(path));
    await files.makeDirectory(path).catch(async (error: unknown) => {
      // Another call may have made it meanwhile.
      if ((await find(path))?.kind !== "directory") throw error;
    });
    return first ?? path;
  }

  async function listAll(root: string, below: string, recursive: boolean): Promise<(FileInfo & { below: string })[]> {
    const entries = (await files.list(join(root, below))).sort((a, b) => (a.name < b.name ? -1 : 1));
    const folders = recursive ? entries.filter(({ kind }) => kind === "directory") : [];
    const deeper = await Promise.all(folders.map(({ name }) => listAll(root, join(below, name), true)));
    return [...entries.map((entry) => ({ ...entry, below })), ...deeper.flat()];
  }

  async function rm(path: Path, { recursive = false, force = false } = {}): Promise<void> {
    const info = await (force ? find : files.stat)(absolute(path));
    if (info?.kind === "directory" && !recursive) {
      throw Object.assign(fileError("EISDIR", "rm", String(path)), { code: "ERR_FS_EISDIR" });
    }
    if (info) await files.remove(absolute(path));
  }

  return {
    async readFile(path: Path, options?: Options) {
      const bytes = await files.read(absolute(path));
      return codecFor(options)?.decode(bytes) ?? Bytes.from(bytes.buffer, bytes.byteOffset, bytes.length);
    },
    writeFile: (path: Path, data: unknown, options?: Options) => writeFile(path, data, options),
    appendFile: (path: Path, data: unknown, options?: Options) => writeFile(path, data, options, "a"),
    copyFile: async (from: Path, to: Path) => files.write(absolute(to), await files.read(absolute(from))),
    async readdir(path: Path, { withFileTypes = false, recursive = false } = {}) {
      const entries = await listAll(absolute(path), "", recursive);
      if (!withFileTypes) return entries.map(({ below, name }) => join(below, name));
      return entries.map((entry) => ({
        name: entry.name,
        parentPath: join(String(path), entry.below),
        ...kindTests(entry),
      }));
    },
    mkdir: async (path: Path, { recursive = false } = {}) =>
      (recursive ? makeAll : files.makeDirectory)(absolute(path)),
    async stat(path: Path) {
      const info = await files.stat(absolute(path));
      return { size: info.size, mtimeMs: info.modified, mtime: new Date(info.modified), ...kindTests(info) };
    },
    access: async (path: Path) => void (await files.stat(absolute(path))),
    rename: async (from: Path, to: Path) => files.rename(absolute(from), absolute(to)),
    unlink: (path: Path) => rm(path),
    rm,
  };
}
