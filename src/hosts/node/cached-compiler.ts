/**
 * Stands in for the `typescript` package in the Node build. Compiling its 9 MB would be most of a kernel's start, so
 * V8's bytecode for it is kept in tsnb's folder.
 */
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
import type TypeScript from "typescript";
import { cacheFolder } from "./disk/folders.ts";
import { makeFolder } from "./disk/make-folder.ts";

const require = createRequire(import.meta.url);
const filename = require.resolve("typescript");
const bytes = readFileSync(filename);
// V8 checks neither the source nor the bytecode beyond their lengths.
const cachePath = join(cacheFolder(), `compiler-${process.versions.v8}-${process.arch}-${crc32(bytes)}.bin`);

function readBytecode(): Buffer | undefined {
  try {
    const stored = readFileSync(cachePath);
    return stored.readUInt32LE() === crc32(stored.subarray(8)) ? stored.subarray(8) : undefined;
  } catch {
    return undefined;
  }
}

const cachedData = readBytecode();
const script = new Script(`(function (module, require, __filename, __dirname) {${bytes}\n})`, { filename, cachedData });
const loaded = { exports: {} as typeof TypeScript };
script.runInThisContext()(loaded, require, filename, dirname(filename));

export default loaded.exports;

/** Call once the compiler has done some work, since the bytecode only has the functions that have run. */
export function saveBytecode(): void {
  if (cachedData && !script.cachedDataRejected) return;
  const bytecode = script.createCachedData();
  const header = Buffer.alloc(8);
  header.writeUInt32LE(crc32(bytecode));
  try {
    makeFolder(cacheFolder(), 0o700);
    writeFileSync(`${cachePath}.${process.pid}`, Buffer.concat([header, bytecode]));
    renameSync(`${cachePath}.${process.pid}`, cachePath);
  } catch {
    // Kernels then start more slowly, and that is all.
  }
}
