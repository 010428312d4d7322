/**
 * Stands in for the `typescript` package in the Node build. Compiling it would be most of a kernel's start, so
 * V8's bytecode for it is kept in tsnb's folder.
 */
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
import type TypeScript from "typescript";
import { cacheFolder } from "./disk/folders.ts";
import { makeFolder } from "./disk/make-folder.ts";

const require = createRequire(import.meta.url);
// This module ends up in dist/node/chunks.
const filename = fileURLToPath(new URL("../compiler.cjs", import.meta.url));
const source = readFileSync(filename, "latin1");
// V8 checks cached bytecode only by lengths. So the name has a checksum of the source, and the file one of the
// bytecode.
const cachePath = join(cacheFolder(), `compiler-${process.versions.v8}-${process.arch}-${crc32(source)}.bin`);

function readBytecode(): Buffer | undefined {
  try {
    const stored = readFileSync(cachePath);
    return stored.readUInt32LE() === crc32(stored.subarray(8)) ? stored.subarray(8) : undefined;
  } catch {
    return undefined;
  }
}

const script = new Script(`(function (module, require, __filename, __dirname) {${source}\n})`, {
  filename,
  cachedData: readBytecode(),
});
const loaded = { exports: {} as { default: typeof TypeScript } };
script.runInThisContext()(loaded, require, filename, dirname(filename));

export default loaded.exports.default;

/** Call once the compiler has done some work, since the bytecode only has the functions that have run. */
export function saveBytecode(): void {
  if (script.cachedDataRejected === false) return;
  const bytecode = script.createCachedData();
  const header = Buffer.alloc(8);
  header.writeUInt32LE(crc32(bytecode));
  try {
    makeFolder(cacheFolder(), 0o700);
    // Not `writeAside`, which is asynchronous: a kernel that exits meanwhile would leave the draft behind.
    writeFileSync(`${cachePath}.${process.pid}`, Buffer.concat([header, bytecode]));
    renameSync(`${cachePath}.${process.pid}`, cachePath);
  } catch {
    // Kernels then start more slowly, and that is all.
  }
}

/** By then the first cells are usually done, and their bytecode is kept too. */
const SAVE_DELAY_MS = 2000;

/** For a kernel that has just warmed up. */
export function saveBytecodeSoon(): void {
  setTimeout(saveBytecode, SAVE_DELAY_MS);
}
